/** What a client and a node say to each other to run one command. It is described in docs/formats/sync.md. */
import type { Socket } from 'node:net'
import { checkLimit } from '@skep/errors/internal'
import { viewOf } from '@skep/internal/bytes'
import { ByteReader } from '@skep/internal/streams'

export const COMMAND_SOCKET = 'command.sock'
export const VERSION = 1
export const FRAME = { start: 1, input: 2, interrupt: 3, wantInput: 4, stdout: 5, stderr: 6, exit: 7 } as const

export interface Start {
  version: number
  argv: readonly string[]
  cwd: string
  env: Readonly<Record<string, string | undefined>>
  pid: number
  isTTY: { stdin: boolean; stdout: boolean; stderr: boolean }
}

const HEADER_SIZE = 5
const LONGEST_FRAME = 8 << 20

/** Resolves once the socket has taken it. Long output goes in several frames. */
export async function send(socket: Socket, type: number, payload: Uint8Array = new Uint8Array(0)): Promise<void> {
  for (let at = 0; at === 0 || at < payload.length; at += LONGEST_FRAME) {
    const part = payload.subarray(at, at + LONGEST_FRAME)
    const header = Buffer.alloc(HEADER_SIZE, type)
    header.writeUInt32BE(part.length, 1)
    await new Promise<void>((done, fail) =>
      socket.write(Buffer.concat([header, part]), (error) => (error ? fail(error) : done())),
    )
  }
}

/** Ends when the socket does, in whatever way. A frame that was cut short is left out. */
export async function* receive(socket: Socket): AsyncGenerator<{ type: number; payload: Buffer }> {
  const reader = new ByteReader(socket)
  const read = (length: number): Promise<Uint8Array> => reader.read(length).catch(() => new Uint8Array(0))
  for (let header = await read(HEADER_SIZE); header.length === HEADER_SIZE; header = await read(HEADER_SIZE)) {
    const [type, length] = [header[0] as number, viewOf(header).getUint32(1)]
    checkLimit('size of a frame on the command socket', length, LONGEST_FRAME)
    const payload = await read(length)
    if (payload.length < length) return
    yield { type, payload: Buffer.from(payload.buffer, payload.byteOffset, length) }
  }
}
