import { readFileSync } from 'node:fs'
import { isSkepError, messageOf } from '@skep/errors'
import { Context, type Invocation, printable } from './context.js'
import { runOnNode } from './daemon/client.js'
import { parse } from './parse.js'

const EXIT = { failed: 1, usage: 2, interrupted: 130 }
/** These never go to a running node: they have no use for its store. */
const ALWAYS_HERE = /^((hash|key|secret|completion)( .*)?|node)$/

/** Runs one command line, and resolves to its exit code. It never rejects. */
export async function run(invocation: Invocation): Promise<number> {
  const { argv, stdout, stderr, signal } = invocation
  // A failed write also rejects the call that made it.
  for (const stream of [stdout, stderr]) stream.on('error', () => {})
  try {
    return await dispatch(invocation)
  } catch (error) {
    // The reader of a pipe has seen enough, as `head` does.
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') return 0
    if (signal.aborted && (error === signal.reason || (error as Error)?.name === 'AbortError')) return EXIT.interrupted
    const [code, message] = [isSkepError(error) ? error.code : 'FAILED', messageOf(error)]
    stderr.write(
      `${argv.includes('--json') ? JSON.stringify({ error: { code, message } }) : `skep: ${printable(message)}`}\n`,
    )
    return code === 'USAGE' ? EXIT.usage : EXIT.failed
  }
}

async function dispatch(invocation: Invocation): Promise<number> {
  const parsed = await parse(invocation.argv)
  if (parsed.kind === 'run') {
    const { datadir, json, 'store-password': passwordFile } = parsed.flags
    const context = new Context(invocation, {
      datadir,
      json,
      openStore: async (context) =>
        invocation.served?.store ?? (await import('./open-store.js')).openFolderStore(context, passwordFile),
    })
    if (!invocation.served && !ALWAYS_HERE.test(parsed.command.name)) {
      const code = await runOnNode(invocation, context.datadir)
      if (code !== undefined) return code
    }
    try {
      const code = await parsed.command.run(context, parsed.args, parsed.flags)
      await context.finish()
      return code ?? 0
    } finally {
      await context.close()
    }
  }
  if (parsed.kind === 'version') {
    invocation.stdout.write(
      `${JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version}\n`,
    )
  } else {
    const { describe, everything, overview } = await import('./help.js')
    const text = parsed.commands ? describe(parsed.commands) : parsed.all ? await everything() : overview()
    invocation.stdout.write(`${text}\n`)
  }
  return 0
}
