import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'

const SKEP = fileURLToPath(new URL('../../cli/bin/skep.js', import.meta.url))

export interface LocalNode {
  /** Its WebSocket URL. */
  address: string
  /** Resolves when it has exited, to what it wrote to standard error. */
  ended: Promise<string>
  stop(): Promise<void>
}

/** Runs an ordinary `skep node`, which knows nothing of the demo, and waits until it is ready. */
export async function runNode(port: number, datadir: string): Promise<LocalNode> {
  const flags = ['--datadir', datadir, '--wsport', `${port}`, '--port', '0', '--bzzport', '0', '--json']
  const child = spawn(process.execPath, [SKEP, 'node', ...flags], { stdio: ['ignore', 'pipe', 'pipe'] })
  const kill = (): void => void child.kill()
  process.once('exit', kill)
  let errors = ''
  child.stderr.setEncoding('utf8').on('data', (text) => {
    errors = (errors + text).slice(-4000)
  })
  const ended = once(child, 'close').then(() => {
    process.off('exit', kill)
    return errors.trim()
  })

  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), ended.then(() => [])])
  if (line === undefined) throw new Error(`The node did not start. ${await ended}`)
  const { addresses } = JSON.parse(line) as { addresses: string[] }
  return {
    address: `ws://127.0.0.1:${/\/tcp\/(\d+)\/ws/.exec(addresses.join())?.[1]}`,
    ended,
    async stop() {
      kill()
      await ended
    },
  }
}
