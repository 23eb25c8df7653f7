import { onAbort } from './abort.js'

/** A weighted semaphore that serves its waiters in order. */
export class Budget {
  readonly #waiting = new Set<{ cost: number; admit(): void; refuse(reason: unknown): void }>()
  #left: number

  constructor(size: number) {
    this.#left = size
  }

  tryTake(cost: number): boolean {
    if (cost > this.#left || this.#waiting.size > 0) return false
    this.#left -= cost
    return true
  }

  async take(cost: number, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted()
    if (this.tryTake(cost)) return
    let stopListening = (): void => {}
    await new Promise<void>((admit, refuse) => {
      const waiter = { cost, admit, refuse }
      this.#waiting.add(waiter)
      stopListening = onAbort(signal, () => {
        this.#waiting.delete(waiter)
        refuse(signal?.reason)
        this.give(0)
      })
    }).finally(() => stopListening())
  }

  give(cost: number): void {
    this.#left += cost
    for (const waiter of this.#waiting) {
      if (waiter.cost > this.#left) return
      this.#left -= waiter.cost
      this.#waiting.delete(waiter)
      waiter.admit()
    }
  }

  refuseAll(reason: unknown): void {
    for (const waiter of this.#waiting) waiter.refuse(reason)
    this.#waiting.clear()
  }
}
