import type { AnyLog } from '@skep/feeds/internal/erebos'
import type { ReadOptions } from '@skep/store'
import { isDistant } from '@skep/store/internal'
import type { Recorded } from '@skep/structure'

/** How many updates a search for a chapter passes at most: of those that are here, and of those that must be fetched. */
const MOST_PASSED = { here: 4096, elsewhere: 64 }

/**
 * A chapter names only the one before it, so a walk back along them would take a round trip for each. But the log names
 * them all, and reading it fetches them ahead. So this goes back through the log beside the walk, for as long as the two
 * agree. It is only a hint: whatever fails is left for the walk to meet.
 */
export class ReadAhead {
  readonly #log: AnyLog<string>
  readonly #options: ReadOptions
  #updates: AsyncGenerator<Recorded<string>> | undefined
  #isLost = false

  constructor(log: AnyLog<string>, options: ReadOptions) {
    this.#log = log
    this.#options = options
  }

  /** Call before reading the chapter `id`. */
  async reach(id: string): Promise<void> {
    const { store } = this.#log.scope
    if (this.#isLost || this.#options.local || !isDistant(store)) return
    if (this.#updates === undefined && (await store.has(id.slice(0, 64)))) return
    try {
      this.#updates ??= this.#log.iterate({ ...this.#options, to: await this.#passKnown(id), reverse: true })
      for (let passed = 0; passed < MOST_PASSED.elsewhere; passed++) {
        const { done, value: update } = await this.#updates.next()
        if (done) break
        if (update.value === id) return
      }
    } catch {}
    this.#isLost = true
  }

  /** Gives up what is still being fetched. */
  async stop(): Promise<void> {
    await this.#updates?.return(undefined)
  }

  /** Where to go back from: just above `id`, or above the first update that is not here, as after earlier pages. */
  async #passKnown(id: string): Promise<number> {
    const length = await this.#log.length({ local: true })
    let to = length
    try {
      const from = Math.max(0, length - MOST_PASSED.here)
      for await (const { index, value } of this.#log.iterate({ from, to, reverse: true, local: true })) {
        if (value === id) break
        to = index + 1
      }
    } catch {}
    return to
  }
}
