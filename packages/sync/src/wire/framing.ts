import { messageOf, SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { ByteReader } from '@skep/internal/streams'
import { LONGEST_FRAME, SMALL_DELIVERY } from '../limits.js'
import { LENGTH_SIZE } from './fields.js'
import { Window } from './window.js'

/** Any duplex byte stream. `Duplex.toWeb` makes one of a Node socket. Pieces that it gives out must not be reused. */
export interface ByteStream {
  readable: ReadableStream<Uint8Array>
  writable: WritableStream<Uint8Array>
}

/** Lower numbers are sent first. Those from `bulk` on wait for room in the window, and `ping` never waits. */
export const PRIORITY = { ping: 0, read: 1, push: 2, live: 3, bulk: 4, history: 5 } as const
export type Priority = (typeof PRIORITY)[keyof typeof PRIORITY]

/** Small frames are joined into writes of about this size. */
const WRITE_SIZE = 16_384

interface Queued {
  frame: Uint8Array
  onTaken(): void
}

/** Frames over a byte stream. The next to go is chosen only when the link has room, so urgent ones overtake. */
export class Framing {
  readonly traffic = { sent: 0, received: 0 }
  readonly window: Window = new Window()
  onSent: () => void = () => {}
  onHeard: () => void = () => {}
  readonly #reader: ReadableStreamDefaultReader<Uint8Array>
  readonly #writer: WritableStreamDefaultWriter<Uint8Array>
  readonly #bytes: ByteReader
  readonly #queues: Queued[][] = Object.keys(PRIORITY).map(() => [])
  #writing = false
  #closed = false

  constructor(stream: ByteStream) {
    this.#reader = stream.readable.getReader()
    this.#writer = stream.writable.getWriter()
    this.#bytes = new ByteReader(this.#pieces())
  }

  /** @throws {@link SkepError} `REMOTE_FAILED` when the stream ends, `LIMIT_EXCEEDED` before a long frame is read. */
  async read(): Promise<Uint8Array> {
    const length = viewOf(await this.#bytes.read(LENGTH_SIZE)).getUint32(0)
    checkLimit('size of a sync frame', length, LONGEST_FRAME)
    return this.#bytes.read(length)
  }

  /** Resolves when the frame leaves the queue, or is dropped because the stream has closed. */
  write(frame: Uint8Array, priority: Priority, onTaken?: () => void): Promise<void> {
    if (this.#closed) return Promise.resolve()
    return new Promise((resolve) => {
      this.#queues[priority]?.push({ frame, onTaken: () => resolve(onTaken?.()) })
      this.resume()
    })
  }

  /** Call when the window may have room again. */
  resume(): void {
    if (!this.#writing && !this.#closed) void this.#drain()
  }

  close(): void {
    this.#closed = true
    for (const queue of this.#queues) for (const { onTaken } of queue.splice(0)) onTaken()
    this.#writer.abort().catch(() => {})
    this.#reader.cancel().catch(() => {})
  }

  async *#pieces(): AsyncGenerator<Uint8Array> {
    for (;;) {
      const { value } = await this.#reader.read().catch((cause) => {
        throw new SkepError('REMOTE_FAILED', `The connection to the peer broke (${messageOf(cause)}).`, { cause })
      })
      if (value === undefined) throw new SkepError('REMOTE_FAILED', 'The connection to the peer has ended.')
      this.traffic.received += value.length
      this.onHeard()
      yield value
    }
  }

  async #drain(): Promise<void> {
    this.#writing = true
    try {
      await this.#writer.ready
      for (let frames = this.#take(); frames.length > 0; frames = this.#take()) {
        const bytes = frames.length === 1 ? (frames[0] as Uint8Array) : concatBytes(frames)
        this.traffic.sent += bytes.length
        this.onSent()
        await this.#writer.write(bytes)
      }
    } catch {
      // Which ends the reading too, and that is where the failure is reported.
      this.close()
    }
    this.#writing = false
  }

  #take(): Uint8Array[] {
    const frames: Uint8Array[] = []
    let size = 0
    const room = this.window.size - (this.traffic.sent - this.window.acknowledged)
    for (const [priority, queue] of this.#queues.entries()) {
      const limit = priority === PRIORITY.ping ? Infinity : priority < PRIORITY.bulk ? room + SMALL_DELIVERY : room
      while (queue.length > 0 && size < Math.min(limit, WRITE_SIZE)) {
        const { frame, onTaken } = queue.shift() as Queued
        frames.push(frame)
        size += frame.length
        onTaken()
      }
    }
    return frames
  }
}
