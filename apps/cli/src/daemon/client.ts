import type { Socket } from 'node:net'
import type { Readable, Writable } from 'node:stream'
import { isatty } from 'node:tty'
import { SkepError } from '@skep/errors'
import type { Invocation } from '../context.js'
import { COMMAND_SOCKET, FRAME, receive, type Start, send, VERSION } from './frames.js'
import { connectLocally } from './local-socket.js'

/** Has the node that holds `datadir` run the command. Resolves to its exit code, or to `undefined` if there is no node. */
export async function runOnNode(invocation: Invocation, datadir: string): Promise<number | undefined> {
  const socket = await connectLocally(datadir, COMMAND_SOCKET)
  if (socket === undefined) return undefined
  const { argv, cwd, env, stdout, stderr, signal } = invocation
  const isTTY = { stdin: isatty(0), stdout: !!stdout.isTTY, stderr: !!stderr.isTTY }
  // The node has another home folder, perhaps, but must arrive at the same data folder.
  const start: Start = { version: VERSION, argv, cwd, env: { ...env, SKEP_DATADIR: datadir }, pid: process.pid, isTTY }
  const input = new Input(invocation, socket)
  const interrupt = (): void => void send(socket, FRAME.interrupt).catch(() => {})
  socket.on('error', () => {})
  try {
    send(socket, FRAME.start, Buffer.from(JSON.stringify(start))).catch(() => {})
    if (signal.aborted) interrupt()
    signal.addEventListener('abort', interrupt)
    for await (const { type, payload } of receive(socket)) {
      if (type === FRAME.stdout) await write(stdout, payload)
      else if (type === FRAME.stderr) await write(stderr, payload).catch(() => {})
      else if (type === FRAME.wantInput) input.sendNext()
      else if (type === FRAME.exit) return payload.readUInt8()
    }
    throw (
      input.failure ??
      new SkepError('CLOSED', `The node for ${datadir} stopped before the command had finished.`, {
        fix: 'Check whether it took effect, and run it again if not.',
      })
    )
  } finally {
    signal.removeEventListener('abort', interrupt)
    socket.destroy()
    input.close()
  }
}

/** Standard input is read only as the command asks for it, so that it is left alone by a command that does not. */
class Input {
  failure: unknown
  readonly #invocation: Invocation
  readonly #socket: Socket
  #stream: Readable | undefined
  #pieces: AsyncIterator<Uint8Array> | undefined

  constructor(invocation: Invocation, socket: Socket) {
    this.#invocation = invocation
    this.#socket = socket
  }

  /** An empty frame is the end. A failure to read drops the connection, so that it cannot pass for that. */
  sendNext(): void {
    this.#stream ??= this.#invocation.stdin()
    this.#pieces ??= this.#stream[Symbol.asyncIterator]()
    this.#pieces.next().then(
      ({ value }) => send(this.#socket, FRAME.input, value).catch(() => {}),
      (error) => {
        this.failure = error
        this.#socket.destroy()
      },
    )
  }

  close(): void {
    this.#stream?.destroy()
  }
}

function write(stream: Writable, bytes: Uint8Array): Promise<void> {
  return new Promise((done, fail) => stream.write(bytes, (error) => (error ? fail(error) : done())))
}
