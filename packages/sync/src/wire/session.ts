import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { onAbort } from '@skep/internal/async'
import { BUDGETS } from '../limits.js'
import { Budget } from './budget.js'
import { Exchange, type Outlet } from './exchange.js'
import { malformed, takeViolation } from './fields.js'
import { type Framing, PRIORITY, type Priority } from './framing.js'
import { decodeEnvelope, type Envelope, encodeEnvelope, type Message, type Version } from './messages.js'
import { Pulse } from './pulse.js'
import { type Request, type RequestType, termsOf } from './requests.js'

export type Answerer = (request: Request, exchange: Exchange) => Promise<void>

/** Shared, since these end exchanges all the time and a new error would capture a stack for each. */
const CANCELLED = /* @__PURE__ */ new DOMException('The peer no longer waits for an answer.', 'AbortError')
const FINISHED = /* @__PURE__ */ malformed('it ended an exchange without answering')
const LONGEST_MESSAGE = 1000
/** A frame of this size is data on the move, and more than the chatter of an idle session. */
const DATA_FRAME = 4096

/**
 * Many exchanges in both directions over one stream. Reading never waits for the work that a message causes, so no
 * request is stuck behind another; budgets bound that work instead. Every request ends with one `done` or `failed`.
 */
export class Session {
  /** Resolves to the reason once the session has ended. */
  readonly closed: Promise<SkepError>
  readonly pulse: Pulse
  /** What both sides speak. It is settled before anything but a ping is asked. */
  version: Version = 1
  readonly #framing: Framing
  readonly #asked = new Map<number, { exchange: Exchange; release(): void }>()
  readonly #served = new Map<number, Exchange>()
  readonly #ours = budgets()
  readonly #theirs = budgets()
  #expected = 0
  #lastId = 0
  #reason: SkepError | undefined
  #onClosed: (reason: SkepError) => void = () => {}

  constructor(framing: Framing) {
    this.#framing = framing
    this.closed = new Promise((resolve) => {
      this.#onClosed = resolve
    })
    this.pulse = new Pulse(framing, {
      ping: () => this.ping([]),
      isExpecting: () => this.#expected > 0,
      close: (reason) => this.close(reason),
    })
  }

  /** How many of the peer's requests are open, apart from those by which every link waits for losses and forks. */
  get serving(): number {
    if (this.isClosed) return 0
    const open = (type: RequestType): number => BUDGETS[type] - this.#theirs[type].left
    return this.#served.size - open('keeps') - open('forks')
  }

  get isClosed(): boolean {
    return this.#reason !== undefined
  }

  /** About how many bytes the link carries in a round trip. */
  get windowSize(): number {
    return this.#framing.window.size
  }

  hasRoomFor(type: RequestType): boolean {
    return this.#ours[type].left > 0
  }

  /** Asks for the cursors of `streams`, which every version answers at once, and resolves whatever the answer is. */
  async ping(streams: readonly string[]): Promise<void> {
    const request = { type: 'streamInfo', streams } as const
    await this.ask(request, undefined, (exchange) => exchange.receive('streamDescriptors')).catch(() => {})
  }

  /** @param first - The first frame, if that has been read already. */
  async run(answer: Answerer, first?: Promise<Uint8Array>): Promise<void> {
    try {
      for (let next = first; this.#reason === undefined; next = undefined) {
        const frame = await (next ?? this.#framing.read())
        const envelope = decodeEnvelope(frame, this.version)
        if (envelope.message.type === 'chunkDelivery' && frame.length >= DATA_FRAME)
          this.pulse.movedAt = performance.now()
        if (envelope.fromAnswerer) this.#onAnswer(envelope)
        else this.#onRequest(envelope, answer)
      }
    } catch (error) {
      this.close(error as SkepError)
    }
  }

  /** Sends `request` once the budget has room, and lets `converse` take it from there. */
  async ask<T>(
    request: Request,
    signal: AbortSignal | undefined,
    converse: (exchange: Exchange) => Promise<T>,
  ): Promise<T> {
    const { cost, priority, answerer, isStanding } = termsOf(request, this.version)
    const budget = this.#ours[request.type]
    const id = this.#nextId()
    const encode = (message: Message): Uint8Array => encodeEnvelope({ id, fromAnswerer: false, message })
    const opening = encode(request)
    if (this.#reason === undefined) await budget.take(cost, signal)
    if (this.#reason !== undefined) throw this.#reason

    const exchange = new Exchange(answerer, this.#outlet(encode, priority))
    const expected = isStanding ? 0 : 1
    const release = (): void => {
      this.#expected -= expected
      budget.give(cost)
    }
    this.#expected += expected
    this.#asked.set(id, { exchange, release })
    const stopListening = onAbort(signal, (reason) => exchange.end(reason))
    void this.#framing.write(opening, priority)
    try {
      return await converse(exchange)
    } catch (error) {
      if (error === FINISHED || takeViolation(error)) this.close(error as SkepError)
      else if (this.#asked.has(id)) void this.#framing.write(encode({ type: 'cancel' }), priority)
      throw error
    } finally {
      stopListening()
    }
  }

  close(reason: SkepError): void {
    if (this.#reason !== undefined) return
    this.#reason = reason
    this.pulse.stop()
    this.#framing.close()
    for (const budget of Object.values(this.#ours)) budget.refuseAll(reason)
    for (const { exchange } of this.#asked.values()) exchange.end(reason)
    for (const exchange of this.#served.values()) exchange.end(reason)
    this.#asked.clear()
    this.#served.clear()
    this.#onClosed(reason)
  }

  #outlet(encode: (message: Message) => Uint8Array, priority: Priority): Outlet {
    return {
      send: (message, isBulk) =>
        this.#framing.write(encode(message), isBulk && priority < PRIORITY.bulk ? PRIORITY.bulk : priority),
      frameSize: () => this.windowSize / 4,
    }
  }

  #nextId(): number {
    do this.#lastId = (this.#lastId + 1) >>> 0
    while (this.#asked.has(this.#lastId))
    return this.#lastId
  }

  #onAnswer({ id, message }: Envelope): void {
    const asked = this.#asked.get(id)
    if (asked === undefined) throw malformed('it answered a request that was not made')
    if (message.type === 'done' || message.type === 'failed') {
      this.#asked.delete(id)
      asked.release()
      asked.exchange.end(message.type === 'done' ? FINISHED : toError(message))
    } else {
      asked.exchange.accept(message)
    }
  }

  #onRequest({ id, message }: Envelope, answer: Answerer): void {
    // Whatever follows a request may cross its last answer on the way, and is then dropped.
    const exchange = this.#served.get(id)
    if (message.type === 'cancel') exchange?.end(CANCELLED)
    else if (!(message.type in BUDGETS)) exchange?.accept(message)
    else if (exchange === undefined) this.#serve(id, message as Request, answer)
    else throw malformed('it used one number for two requests')
  }

  #serve(id: number, request: Request, answer: Answerer): void {
    const { cost, priority, asker } = termsOf(request, this.version)
    const budget = this.#theirs[request.type]
    if (!budget.tryTake(cost)) {
      const limit = BUDGETS[request.type]
      throw new SkepError('LIMIT_EXCEEDED', `The peer's open ${request.type} requests are above the limit of ${limit}.`)
    }
    const encode = (message: Message): Uint8Array => encodeEnvelope({ id, fromAnswerer: true, message })
    // A request counts until its last answer has left, so a peer that does not read cannot pile answers up here.
    const finish = (message: Message): Promise<void> =>
      this.#framing.write(encode(message), priority, () => {
        this.#served.delete(id)
        budget.give(cost)
      })
    const exchange = new Exchange(asker, this.#outlet(encode, priority))
    this.#served.set(id, exchange)
    answer(request, exchange).then(
      () => finish({ type: 'done' }),
      (error) => (takeViolation(error) ? this.close(error) : finish(toFailure(error))),
    )
  }
}

function budgets(): Record<RequestType, Budget> {
  const entries = Object.entries(BUDGETS).map(([type, size]) => [type, new Budget(size)])
  return Object.fromEntries(entries)
}

export function toFailure(error: unknown): Message<'failed'> {
  if (error === CANCELLED) return { type: 'failed', code: 'CANCELLED', message: '', permanent: false }
  const known = isSkepError(error) ? error : undefined
  return {
    type: 'failed',
    code: String(known?.details.remoteCode ?? known?.code ?? 'FAILED').slice(0, 64),
    message: messageOf(error).slice(0, LONGEST_MESSAGE),
    permanent: Boolean(known?.details.permanent),
  }
}

/** A peer's failure must not pass for a local one, so its code goes into the details. */
function toError({ code, message, permanent }: Message<'failed'>): unknown {
  if (code === 'CANCELLED') return CANCELLED
  return new SkepError('REMOTE_FAILED', `The peer failed: ${message}`, { details: { remoteCode: code, permanent } })
}
