import { onAbort } from '@skep/internal/async'

/** Requests that cost more than this leave a quarter of the budget to those that cost less. */
const SMALL_COST = 128

/** A weighted semaphore. It serves its waiters in order, except that small ones never wait behind large ones. */
export class Budget {
  readonly #waiting = new Set<{ cost: number; admit(): void; refuse(reason: unknown): void }>()
  readonly #reserve: number
  #left: number

  constructor(size: number) {
    this.#left = size
    this.#reserve = size / 4
  }

  get left(): number {
    return this.#left
  }

  /** For counting what the other side asks, which may use all of it. */
  tryTake(cost: number): boolean {
    if (cost > this.#left) return false
    this.#left -= cost
    return true
  }

  async take(cost: number, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted()
    if ((cost <= SMALL_COST || this.#waiting.size === 0) && this.#admits(cost)) return
    let stopListening = (): void => {}
    await new Promise<void>((admit, refuse) => {
      const waiter = { cost, admit, refuse }
      this.#waiting.add(waiter)
      stopListening = onAbort(signal, (reason) => {
        this.#waiting.delete(waiter)
        refuse(reason)
      })
    }).finally(() => stopListening())
  }

  give(cost: number): void {
    this.#left += cost
    for (const waiter of this.#waiting) {
      if (this.#admits(waiter.cost)) {
        this.#waiting.delete(waiter)
        waiter.admit()
      } else if (waiter.cost <= SMALL_COST) return
    }
  }

  refuseAll(reason: unknown): void {
    for (const waiter of this.#waiting) waiter.refuse(reason)
    this.#waiting.clear()
  }

  #admits(cost: number): boolean {
    return (cost <= SMALL_COST || cost <= this.#left - this.#reserve) && this.tryTake(cost)
  }
}
