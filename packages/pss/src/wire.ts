/** Envelopes on a stream, each after its length. A stream carries them one way. */
import { checkLimit } from '@skep/errors/internal'
import { concatBytes } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { ByteReader } from '@skep/internal/streams'
import type { Contact, SkepNode } from '@skep/network/node'
import type { ByteStream } from '@skep/sync'
import { type Envelope, parseEnvelope } from './envelope.js'
import { LARGEST_ENVELOPE, QUEUE_SIZE } from './limits.js'

export const PROTOCOL = '/skep/pss/1'
const LENGTH_SIZE = 4
/** Roughly what a waiting message costs besides its bytes. */
const OVERHEAD = 512
const OPEN_TIMEOUT = 10_000
/** Most clients are apps that take no messages. One that refused a stream is left alone for this long. */
const CLIENT_REST = 5000

/** Ends with the stream, or when `signal` aborts. */
export async function* readEnvelopes({ readable }: ByteStream, signal: AbortSignal): AsyncGenerator<Envelope> {
  const reader = new ByteReader(readable.pipeThrough(new TransformStream<Uint8Array, Uint8Array>(), { signal }))
  try {
    for (;;) {
      const prefix = await reader.read(LENGTH_SIZE)
      if (prefix.length < LENGTH_SIZE) return
      const length = viewOf(prefix).getUint32(0)
      checkLimit('size of a pss envelope', length, LARGEST_ENVELOPE)
      const bytes = await reader.read(length)
      if (bytes.length < length) return
      // A copy, or a small message in a queue would keep all that arrived with it in memory.
      yield parseEnvelope(Uint8Array.from(bytes))
    }
  } finally {
    await reader.close()
  }
}

interface Waiting {
  envelope: Envelope
  settle(isSent: boolean): void
}

/** The messages on their way to one peer, over a stream that is opened on first use. */
export class Outlet {
  readonly #node: SkepNode
  readonly #peer: Contact
  readonly #queue: Waiting[] = []
  #size = 0
  #writer: WritableStreamDefaultWriter<Uint8Array> | undefined
  #restsUntil = 0

  constructor(node: SkepNode, peer: Contact) {
    this.#node = node
    this.#peer = peer
  }

  /** Resolves to whether the envelope was written. A peer that has fallen too far behind misses it. */
  send(envelope: Envelope): Promise<boolean> {
    if (this.#size + costOf(envelope) > QUEUE_SIZE || Date.now() < this.#restsUntil) return Promise.resolve(false)
    return new Promise((settle) => {
      const isIdle = this.#size === 0
      this.#size += costOf(envelope)
      this.#queue.push({ envelope, settle })
      if (isIdle) void this.#drain()
    })
  }

  close(): void {
    this.#restsUntil = Infinity
    this.#writer?.close().catch(() => {})
    this.#writer = undefined
  }

  async #drain(): Promise<void> {
    while (this.#size > 0) {
      const batch = this.#queue.splice(0)
      const frames = concatBytes(batch.flatMap(({ envelope }) => [lengthPrefix(envelope), envelope.bytes]))
      // A stream may have been reset since it was last used. Sending twice is harmless, since duplicates are dropped.
      const isSent = (this.#writer !== undefined && (await this.#write(frames))) || (await this.#write(frames))
      for (const { envelope, settle } of batch) {
        this.#size -= costOf(envelope)
        settle(isSent)
      }
    }
    if (this.#restsUntil === Infinity) this.close()
  }

  async #write(frames: Uint8Array): Promise<boolean> {
    if (Date.now() < this.#restsUntil) return false
    try {
      this.#writer ??= await this.#open()
      await this.#writer.write(frames)
      return true
    } catch {
      const isRefused = this.#writer === undefined && this.#peer.remote.identity.light
      if (isRefused) this.#restsUntil = Math.max(this.#restsUntil, Date.now() + CLIENT_REST)
      this.#writer = undefined
      return false
    }
  }

  async #open(): Promise<WritableStreamDefaultWriter<Uint8Array>> {
    const options = { signal: this.#peer.signal, timeout: OPEN_TIMEOUT }
    const { readable, writable } = await this.#node.openStream(this.#peer, PROTOCOL, options)
    // Nothing may come back, so whatever does ends the stream and is not left to pile up.
    const reader = readable.getReader()
    reader
      .read()
      .then(() => reader.cancel())
      .catch(() => {})
    return writable.getWriter()
  }
}

function costOf({ bytes }: Envelope): number {
  return bytes.length + OVERHEAD
}

function lengthPrefix({ bytes }: Envelope): Uint8Array {
  const prefix = new Uint8Array(LENGTH_SIZE)
  viewOf(prefix).setUint32(0, bytes.length)
  return prefix
}
