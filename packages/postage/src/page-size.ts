/** The most pages that must succeed before a larger one is tried. */
const LONGEST_WAIT = 64

/**
 * How many blocks to ask an endpoint for. A failure does not tell a page that is too large from a passing outage, so
 * every failure halves the size, and success doubles it again. Each time that the doubled size fails at once, the next
 * try waits twice as long, so an endpoint with a fixed limit is seldom asked for too much.
 */
export class PageSize {
  readonly #largest: number
  #blocks: number
  #isTrial = false
  #successes = 0
  #successesNeeded = 1

  constructor(largest: number) {
    this.#largest = largest
    this.#blocks = largest
  }

  get blocks(): number {
    return this.#blocks
  }

  succeeded(): void {
    if (this.#isTrial) this.#successesNeeded = 1
    this.#isTrial = this.#blocks < this.#largest && ++this.#successes >= this.#successesNeeded
    if (!this.#isTrial) return
    this.#blocks = Math.min(2 * this.#blocks, this.#largest)
    this.#successes = 0
  }

  /** @param asked - The blocks in the page that failed, which are fewer at the end of the chain. */
  failed(asked: number): void {
    if (this.#isTrial) this.#successesNeeded = Math.min(2 * this.#successesNeeded, LONGEST_WAIT)
    this.#isTrial = false
    this.#successes = 0
    this.#blocks = Math.ceil(asked / 2)
  }
}
