import { delay } from '@skep/internal/async'
import type { Random } from '@skep/testing/data'

const FAULTS = ['slowDisk', 'slowMessage', 'lostMessage', 'refusedMessage', 'duplicateMessage'] as const
export type Fault = (typeof FAULTS)[number]

/** Decides when a disk or a wire misbehaves. Each seed has its own rates, some of them zero. */
export class Weather {
  /** Nothing goes wrong while this is set. */
  isCalm = true
  /** How many messages have been sent. */
  messages = 0
  readonly random: Random
  readonly #percentages: Map<Fault, number>

  constructor(random: Random) {
    this.random = random
    this.#percentages = new Map(FAULTS.map((fault) => [fault, random.pick([0, 1, 3, 10])]))
  }

  strikes(fault: Fault): boolean {
    return !this.isCalm && this.random.int(100) < (this.#percentages.get(fault) as number)
  }

  /** Mostly a few milliseconds, and now and then long enough for a timeout. */
  pause(): Promise<void> {
    return delay(this.random.int(this.random.pick([3, 3, 30, 30, 30, 300, 3000, 40_000])))
  }
}
