import type { Socket } from 'node:net'
import { Readable, Writable } from 'node:stream'
import { finished } from 'node:stream/promises'
import { messageOf, SkepError, unsupportedVersion } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import { run } from '../run.js'
import { COMMAND_SOCKET, FRAME, receive, type Start, send, VERSION } from './frames.js'
import type { Host } from './host.js'
import { listenLocally } from './local-socket.js'

/** How long commands get to wind up when the node stops. */
const LAST_ORDERS = 5000

/**
 * Runs other `skep` processes' commands on this one's store. Those that come before `ready` wait for it.
 * Resolves to a function that stops listening, and interrupts them all or, if told so, waits for them.
 */
export async function serveCommands(
  datadir: string,
  ready: Promise<Host>,
): Promise<(how?: { interrupt: boolean }) => Promise<void>> {
  const clients = new Map<Socket, { stop: AbortController; served: Promise<void> }>()
  const stopListening = await listenLocally(datadir, COMMAND_SOCKET, (socket) => {
    const stop = new AbortController()
    socket.on('error', () => {}).on('close', () => clients.delete(socket))
    clients.set(socket, { stop, served: serve(socket, ready, stop).catch(() => void socket.destroy()) })
  })
  return async ({ interrupt } = { interrupt: true }) => {
    await stopListening()
    if (!interrupt) await Promise.all([...clients.values()].map((client) => client.served))
    for (const { stop } of clients.values()) stop.abort(STOPPING)
    const served = Promise.all([...clients.values()].map((client) => client.served))
    await withDeadline('commands to end', { timeout: LAST_ORDERS }, () => served).catch(() => {})
    for (const socket of clients.keys()) socket.destroy()
  }
}

const STOPPING = new DOMException('The node is stopping.', 'AbortError')
const INTERRUPTED = 130

async function serve(socket: Socket, ready: Promise<Host>, stop: AbortController): Promise<void> {
  const frames = receive(socket)
  const { value: first } = await frames.next()
  if (first?.type !== FRAME.start) return void socket.destroy()
  const { version, argv, cwd, env, pid, isTTY }: Start = JSON.parse(first.payload.toString())
  if (version !== VERSION) {
    const problem = unsupportedVersion('request to the running node', version, VERSION)
    await send(socket, FRAME.stderr, Buffer.from(`skep: ${messageOf(problem)}\n`))
    return finish(socket, 1)
  }

  const stdin = new Readable({ highWaterMark: 0, read: () => void send(socket, FRAME.wantInput).catch(() => {}) })
  const [stdout, stderr] = [output(socket, FRAME.stdout, isTTY.stdout), output(socket, FRAME.stderr, isTTY.stderr)]
  const listen = async (): Promise<void> => {
    for await (const { type, payload } of frames) {
      if (type === FRAME.input) stdin.push(payload.length > 0 ? payload : null)
      else if (type === FRAME.interrupt) stop.abort()
    }
  }
  // Input that is cut off by the client's death must fail, or the part that came would be stored as the whole.
  const onGone = (): void => {
    stop.abort()
    stdin.on('error', () => {}).destroy(new SkepError('CLOSED', 'The client has gone.'))
  }
  listen().then(onGone, onGone)

  const code = await run({
    argv,
    cwd,
    env,
    stdin: () => Object.assign(stdin, { isTTY: isTTY.stdin }),
    stdout,
    stderr,
    signal: stop.signal,
    served: { ...(await ready), clientPid: pid },
  })
  await Promise.allSettled([finished(stdout.end()), finished(stderr.end())])
  // With no exit code, the client says that the node stopped.
  if (code === INTERRUPTED && stop.signal.reason === STOPPING) socket.end()
  else await finish(socket, code)
}

async function finish(socket: Socket, code: number): Promise<void> {
  await send(socket, FRAME.exit, Uint8Array.of(code))
  socket.end()
}

function output(socket: Socket, type: number, isTTY: boolean): Writable & { isTTY: boolean } {
  const stream = new Writable({ write: (bytes, _, done) => void send(socket, type, bytes).then(() => done(), done) })
  return Object.assign(stream, { isTTY })
}
