import { CHUNKS_PER_FRAME } from '../limits.js'
import { malformed } from './fields.js'
import type { Message, MessageType, WireChunk } from './messages.js'
import type { Allowance } from './requests.js'

/** One side's view of a request and all that follows from it. */
export class Exchange {
  /** Aborts when the other side gives up or fails, or the connection ends. */
  readonly signal: AbortSignal
  readonly #controller = new AbortController()
  readonly #allowance: Allowance
  readonly #send: (message: Message) => Promise<void>
  readonly #inbox: Message[] = []
  #wake: (() => void) | undefined

  constructor(allowance: Allowance, send: (message: Message) => Promise<void>) {
    this.signal = this.#controller.signal
    this.#allowance = allowance
    this.#send = send
  }

  /** Resolves when the connection has taken the message. */
  async send(message: Message): Promise<void> {
    this.signal.throwIfAborted()
    await this.#send(message)
  }

  /** Sends a whole delivery or, with `more`, a part of one. */
  async sendChunks(chunks: readonly WireChunk[], more = false): Promise<void> {
    if (more && chunks.length === 0) return
    for (let at = 0; at === 0 || at < chunks.length; at += CHUNKS_PER_FRAME) {
      const end = at + CHUNKS_PER_FRAME
      await this.send({ type: 'chunkDelivery', more: more || end < chunks.length, chunks: chunks.slice(at, end) })
    }
  }

  /** The next message, which must be of this type. What arrived before the exchange ended can still be read. */
  async receive<Type extends MessageType>(type: Type): Promise<Message<Type>> {
    while (this.#inbox.length === 0) {
      this.signal.throwIfAborted()
      await new Promise<void>((resolve) => {
        this.#wake = resolve
      })
    }
    const message = this.#inbox.shift() as Message
    if (message.type !== type) throw violation(malformed(`it sent ${message.type} where ${type} was due`))
    return message as Message<Type>
  }

  /** A whole delivery, unchecked. */
  async receiveChunks(): Promise<WireChunk[]> {
    const chunks: WireChunk[] = []
    for (let more = true; more; ) {
      const delivery = await this.receive('chunkDelivery')
      more = delivery.more
      chunks.push(...delivery.chunks)
    }
    return chunks
  }

  allowChunks(count: number): void {
    this.#allowance.chunks += count
  }

  /** Takes in a message from the other side. @throws if it had no right to send it. */
  accept(message: Message): void {
    const allowance = this.#allowance
    const place = allowance.messages.indexOf(message.type)
    if (place < 0) throw malformed(`it sent ${message.type} unasked`)
    if (message.type === 'chunkDelivery') {
      allowance.chunks -= message.chunks.length
      if (allowance.chunks < 0) throw malformed('it sent more chunks than were agreed')
      if (message.more && message.chunks.length === 0) throw malformed('it sent an empty part of a delivery')
    }
    if (message.type !== 'chunkDelivery' || !message.more) allowance.messages.splice(place, 1)
    this.#inbox.push(message)
    this.#wake?.()
  }

  end(reason: unknown): void {
    this.#controller.abort(reason)
    this.#wake?.()
  }
}

const violations = /* @__PURE__ */ new WeakSet<object>()

/** Marks an error as this peer's own fault. Thrown within an exchange, it ends the whole connection. */
export function violation<E extends Error>(error: E): E {
  violations.add(error)
  return error
}

/** True once for each mark, so that the error can travel on without being held against anyone else. */
export function takeViolation(error: unknown): boolean {
  return violations.delete(error as object)
}
