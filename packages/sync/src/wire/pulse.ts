import { SkepError } from '@skep/errors'
import { BehaviorSubject } from 'rxjs'
import type { Framing } from './framing.js'

/** Silence is counted in these ticks and not by the clock, so time in which this side was frozen does not count. */
const TICK = 500
const IDLE = 15_000
/** After so many milliseconds of silence that follow a ping, or so many round trips if that is longer. */
const STALLED = { milliseconds: 2000, roundTrips: 4 }
const DEAD = { milliseconds: 30_000, roundTrips: 10 }
/** So much acknowledged data is more than the chatter of an idle session. */
const PROGRESS = 4096

interface Pinged {
  /** Resolves when the peer has answered, in whatever way. */
  ping(): Promise<void>
  /** Whether a request is open that should be answered soon. */
  isExpecting(): boolean
  close(reason: SkepError): void
}

/** Pings the peer: behind data, to learn how fast that moves, and in silence, to learn whether it is still there. */
export class Pulse {
  /** Whether the peer has been silent for a few seconds, though it was asked. It may yet come back. */
  readonly stalled: BehaviorSubject<boolean> = new BehaviorSubject(false)
  /** When data last moved in either direction, by `performance.now()`. */
  movedAt: number = -Infinity
  readonly #framing: Framing
  readonly #session: Pinged
  readonly #timer: ReturnType<typeof setInterval>
  #pings = 0
  #pingedAt = 0
  #silence = 0
  #unanswered = 0

  constructor(framing: Framing, session: Pinged) {
    this.#framing = framing
    this.#session = session
    this.#timer = setInterval(() => this.#tick(), TICK)
    // The stream keeps a program running, if anything does.
    ;(this.#timer as { unref?(): void }).unref?.()
    framing.onSent = () => this.#pingBehindData()
    framing.onHeard = () => {
      this.#silence = 0
      this.#unanswered = 0
      if (this.stalled.value) this.stalled.next(false)
    }
  }

  /** @param ask - Sends the request that serves as the ping. */
  ping(ask: () => Promise<void> = () => this.#session.ping()): void {
    const { window, traffic } = this.#framing
    const isData = traffic.sent - this.#pingedAt >= PROGRESS
    const onAnswer = window.measure(traffic.sent, this.#silence >= IDLE)
    this.#pingedAt = traffic.sent
    this.#pings++
    void ask().then(() => {
      this.#pings--
      if (isData) this.movedAt = performance.now()
      onAnswer()
      this.#pingBehindData()
      this.#framing.resume()
    })
  }

  stop(): void {
    clearInterval(this.#timer)
    this.stalled.complete()
  }

  #pingBehindData(): void {
    const { traffic, window } = this.#framing
    if (traffic.sent - this.#pingedAt >= window.size / 4) this.ping()
  }

  #tick(): void {
    this.#silence += TICK
    if (this.#pings === 0) {
      this.#unanswered = 0
      if (this.#silence >= (this.#session.isExpecting() ? 2 * TICK : IDLE)) this.ping()
      return
    }
    this.#unanswered += TICK
    const isPast = ({ milliseconds, roundTrips }: typeof DEAD): boolean =>
      this.#unanswered >= Math.max(milliseconds, roundTrips * this.#framing.window.roundTrip)
    if (isPast(DEAD)) {
      this.#session.close(new SkepError('TIMEOUT', `The peer has been silent for ${this.#unanswered / 1000} seconds.`))
    } else if (isPast(STALLED) && !this.stalled.value) this.stalled.next(true)
  }
}
