import { onAbort } from '@skep/internal/async'
import { CHUNKS_PER_FRAME, SMALL_DELIVERY } from '../limits.js'
import { malformed, violation } from './fields.js'
import type { Message, MessageType, WireChunk } from './messages.js'
import type { Allowance } from './requests.js'

/** Where an exchange's messages go. */
export interface Outlet {
  /** Resolves when the connection has taken the message. */
  send(message: Message, isBulk: boolean): Promise<void>
  /** About how many bytes a frame should have, so that nothing waits long behind it. */
  frameSize(): number
}

/** One side's view of a request and all that follows from it. */
export class Exchange {
  /** Aborts when the other side gives up or fails, or the connection ends. */
  readonly signal: AbortSignal
  readonly #controller = new AbortController()
  readonly #allowance: Allowance
  readonly #outlet: Outlet
  readonly #inbox: Message[] = []
  #wake: (() => void) | undefined

  constructor(allowance: Allowance, outlet: Outlet) {
    this.signal = this.#controller.signal
    this.#allowance = allowance
    this.#outlet = outlet
  }

  /** Resolves when the connection has taken the message. */
  async send(message: Message, isBulk = false): Promise<void> {
    this.signal.throwIfAborted()
    await this.#outlet.send(message, isBulk)
  }

  /** Sends a whole delivery or, with `more`, a part of one. */
  async sendChunks(chunks: readonly WireChunk[], more = false): Promise<void> {
    if (more && chunks.length === 0) return
    const isBulk = chunks.reduce((sum, { data }) => sum + data.length, 0) > SMALL_DELIVERY
    let end = 0
    do {
      const start = end
      for (let room = this.#outlet.frameSize(); room > 0 && end < Math.min(chunks.length, start + CHUNKS_PER_FRAME); )
        room -= (chunks[end++] as WireChunk).data.length
      const part = chunks.slice(start, end)
      await this.send({ type: 'chunkDelivery', more: more || end < chunks.length, chunks: part }, isBulk)
    } while (end < chunks.length)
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

  /** Resolves when an exchange in which nothing is to be received has ended, in whatever way. */
  ended(): Promise<void> {
    return new Promise((resolve) => onAbort(this.signal, () => resolve()))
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
    const goesOn = message.type === 'notice' || (message.type === 'chunkDelivery' && message.more)
    if (!goesOn) allowance.messages.splice(place, 1)
    this.#inbox.push(message)
    this.#wake?.()
  }

  end(reason: unknown): void {
    this.#controller.abort(reason)
    this.#wake?.()
  }
}
