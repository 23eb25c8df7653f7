/** With no node, a mount needs a process that stays. It holds the store, so it runs other commands as a node would. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import type { Context } from '../context.js'
import { serveCommands } from '../daemon/command-server.js'
import { Mounts } from './mounts.js'

/** Calls `mount`, and then stays until nothing is mounted or the user interrupts. */
export async function hostMounts(context: Context, mount: (mounts: Mounts) => Promise<void>): Promise<void> {
  const store = await context.store()
  const mounts = Mounts.of(store)
  const stopServing = await serveCommands(context.datadir, Promise.resolve({ store }))
  try {
    await mount(mounts)
    if (!context.signal.aborted) await Promise.race([mounts.idle(), once(context.signal, 'abort')])
  } finally {
    await stopServing({ interrupt: context.signal.aborted })
    await mounts.close()
  }
}

/** Runs this command line again with `--foreground`, detached, and resolves to an exit code once that has mounted or failed. */
export function hostInBackground(context: Context): Promise<number> {
  const { argv, cwd, env, stdout, stderr } = context.invocation
  const main = process.argv[1] as string
  const others = argv.filter((word) => !word.startsWith('--foreground='))
  const host = spawn(process.execPath, [main, '--foreground', ...others], {
    cwd,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  const interrupt = (): void => void host.kill('SIGINT')
  context.signal.addEventListener('abort', interrupt)
  host.stderr.on('data', (bytes) => stderr.write(bytes))
  return new Promise<number>((resolve, reject) => {
    host.on('error', reject).on('close', (code) => resolve(code ?? 1))
    host.stdout.on('data', (bytes: Buffer) => {
      stdout.write(bytes)
      if (!bytes.includes('\n')) return
      host.stdout.destroy()
      host.stderr.destroy()
      host.unref()
      resolve(0)
    })
  }).finally(() => context.signal.removeEventListener('abort', interrupt))
}
