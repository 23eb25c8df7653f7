import { isSkepError } from '@skep/errors'
import { abortable } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import { briefly, track } from './follow.js'
import { Keeping } from './keeping.js'
import { readOptions } from './scope.js'
import type { Slots } from './slots.js'

/** How far to look back for a record that can be used. */
export const MOST_SKIPPED = 64

/** Puts one log, and the data that it names, into its hold. */
export class Keeper<T> {
  readonly hold: string
  /** All that the next write needs is held, for the log up to this length. */
  kept = 0
  readonly #source: Slots<T>
  #adopting: Promise<void> | undefined
  readonly #keeping = new Keeping()
  #adoption: AbortController | undefined

  constructor(source: Slots<T>, hold: string) {
    this.#source = source
    this.hold = hold
  }

  /** The index of the first record that the latest needs, or of the latest itself if the format does not say. */
  async startOf(length: number, options: ReadOptions): Promise<number> {
    const from = Math.max(0, length - MOST_SKIPPED - 1)
    for await (const { index, value } of this.#source.records({ ...options, from, to: length, reverse: true }))
      return Math.max(0, index - (this.#source.format.needs?.(value) ?? 0))
    return 0
  }

  async keep(extent: { from: number; to: number; isWhole: boolean }, given: ReadOptions): Promise<void> {
    const options = { ...readOptions(given), hold: given.hold ?? this.hold }
    const { to } = extent
    const { rulings, format } = this.#source
    await format.keep?.(extent, options)
    await this.#source.ruling(options)
    const earlier = Array.from({ length: extent.isWhole ? rulings.count : 0 }, (_, i) => rulings.identity.address(i))
    await this.#source.store.getMany(earlier, options)
    const from = extent.isWhole ? extent.from : await this.startOf(to, readOptions(given))
    for await (const _ of this.#source.records({ ...options, from, to }));
  }

  /** Holds what the next write needs of records that the key wrote on another device. A long fetch goes on by itself. */
  async adopt(length: number, options: ReadOptions): Promise<void> {
    const { store, identity, scope, head } = this.#source
    if (length <= this.kept || head.dropped || this.#adopting) return
    const holds = await store.holds.of(identity.address(length - 1))
    if (holds.some(({ name }) => name === this.hold)) this.kept = length
    if (this.kept === length) return
    const life = scope.link()
    this.#adoption = life
    this.#adopting = this.keep({ from: this.kept, to: length, isWhole: false }, { signal: life.signal })
      .then(() => {
        this.kept = length
      })
      // The write that needs it will say what is wrong.
      .catch(() => {})
      .finally(() => {
        this.#adopting = undefined
        life.abort()
      })
    await briefly(options, ({ signal }) => abortable(this.#adopting ?? Promise.resolve(), signal))
  }

  /** Fetches the whole log, and then each change of it, until `signal` aborts or {@link stop} is called. */
  keepCurrent(options: ReadOptions): Promise<void> {
    return this.#keeping.start(this.#source.scope, options, (options) => this.#keepCurrent(options))
  }

  stop(): void {
    this.#keeping.stop()
    this.#adoption?.abort()
    this.kept = 0
  }

  async #keepCurrent(options: ReadOptions & { signal: AbortSignal }): Promise<void> {
    const source = this.#source
    let [from, ruled] = [0, '']
    const catchUp = async (to: number): Promise<void> => {
      const { id } = await source.ruling(options)
      let isComplete = true
      const reported = source.scope.problems.subscribe(({ code }) => {
        isComplete &&= code !== 'CHUNK_MISSING'
      })
      await this.keep({ from: id === ruled ? from : 0, to, isWhole: true }, options).finally(() =>
        reported.unsubscribe(),
      )
      if (isComplete) [from, ruled] = [to, id]
    }
    const goOn = async (): Promise<void> => {
      for await (const _ of track(source, catchUp, options));
    }
    try {
      await catchUp(await source.end(options))
    } finally {
      goOn().catch((error) => options.signal.aborted || !isSkepError(error) || source.scope.report(error))
    }
  }
}
