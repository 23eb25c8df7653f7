/** Allows so many events a second, and saves up two seconds' worth for a burst. */
export class Rate {
  readonly #perSecond: number
  #left = Infinity
  #countedAt = 0

  constructor(perSecond: number) {
    this.#perSecond = perSecond
  }

  /** Counts an event, unless it is one too many. */
  admits(): boolean {
    const now = performance.now()
    this.#left = Math.min(2 * this.#perSecond, this.#left + ((now - this.#countedAt) * this.#perSecond) / 1000)
    this.#countedAt = now
    if (this.#left < 1) return false
    this.#left--
    return true
  }
}
