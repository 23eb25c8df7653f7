import { SkepError } from '@skep/errors'

export const MOST_CLIENTS = 4096

/** Room for clients. Each session's memory is bounded by the protocol's budgets, and this bounds their sum. */
export class Seats {
  /** How many have been turned away. */
  refusals = 0
  readonly #limit: number
  #taken = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  get isFull(): boolean {
    return this.#taken >= this.#limit
  }

  /**
   * @returns A function that frees the seat, and may be called again.
   * @throws {@link SkepError} `LIMIT_EXCEEDED`, in words for the one who is turned away.
   */
  take(): () => void {
    if (this.isFull) {
      this.refusals++
      throw new SkepError('LIMIT_EXCEEDED', `The node is full: it serves at most ${this.#limit} clients at once.`, {
        fix: 'Wait for room, or ask its operator to allow more.',
        details: { name: 'number of clients of a node', limit: this.#limit, refused: true },
      })
    }
    let isTaken = true
    this.#taken++
    return () => {
      if (isTaken) this.#taken--
      isTaken = false
    }
  }
}
