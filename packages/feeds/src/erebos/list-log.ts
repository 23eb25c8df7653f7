import { checkInteger, refuseOptions } from '@skep/errors/internal'
import type { ReadOptions } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import type { Format, LogConfig, Scope } from '@skep/structure'
import { decodeEpochUpdate, type EpochUpdate } from '../epoch/chunk.js'
import { epochAddress } from '../epoch/feed.js'
import { type Epoch, LAST_TIME } from '../epoch/grid.js'
import { EpochLog, type Span } from './epoch-log.js'

const PAGE = 64
const PROBES_AT_ONCE = 8

/** A list as Erebos keeps it: item n is the update at time n and level 0, and the first that is missing ends it. */
export class ListLog<T> extends EpochLog<T> {
  /** So many items are known to exist. */
  #known = 0
  /** The length that the list's id gives. */
  readonly #claimed: number

  constructor(config: LogConfig, format: Format<T>, scope: Scope) {
    super(config, format, scope)
    // Erebos's own id of a list has these too. Its `time` is the index of the last entry.
    const { time, level } = config.feed as Partial<Epoch>
    refuseOptions({ level: level || undefined }, ['level'], 'A list keeps its entries at level 0.')
    this.#claimed = time === undefined ? 0 : checkInteger("The feed's time", time, { min: -1, max: LAST_TIME }) + 1
  }

  override async drop(): Promise<void> {
    await super.drop()
    this.#known = 0
  }

  /** Steps that double find an index which is missing, and then halving finds the first. */
  protected async end(hint: number, options: ReadOptions): Promise<number> {
    // Erebos begins at index 1 if it is given a FeedID without a time.
    const guesses = [...new Set([hint, this.#claimed, 2])].filter((length) => length > this.#known)
    const lasts = await this.#read(
      guesses.map((length) => length - 1),
      options,
    )
    this.#known = Math.max(this.#known, ...guesses.filter((_, i) => lasts[i] !== undefined))
    let [low, high] = [this.#known, Infinity]
    for (let [step, probes] = [1, 1]; low < high; probes = PROBES_AT_ONCE) {
      const indexes =
        high === Infinity
          ? Array.from({ length: probes }, (_, i) => low - 1 + step * 2 ** i)
          : [Math.floor((low + high) / 2)]
      const found = await this.#read(indexes, options)
      const gap = found.indexOf(undefined)
      if (gap >= 0) high = indexes[gap] as number
      if (gap !== 0) low = (indexes.at(gap < 0 ? -1 : gap - 1) as number) + 1
      step *= 2 ** (probes - 1)
    }
    this.#known = Math.max(this.#known, low)
    return this.#known
  }

  protected async *updates(range: Span, options: ReadOptions): AsyncGenerator<EpochUpdate> {
    const { from, to, reverse } = range
    for (let done = 0; done < to - from; done += PAGE) {
      const length = Math.min(PAGE, to - from - done)
      const indexes = Array.from({ length }, (_, i) => (reverse ? to - 1 - done - i : from + done + i))
      for (const [i, update] of (await this.#read(indexes, options)).entries()) {
        const index = indexes[i] as number
        if (update !== undefined) yield update
        else if (index < this.#known)
          await this.scope.excuse(chunkMissing(this.#address(index)), { user: this.user, index }, options)
      }
    }
  }

  protected indexOf({ time }: Epoch): number {
    return time
  }

  protected async place(length: number, offset: number): Promise<Epoch> {
    return { time: length + offset, level: 0 }
  }

  protected async keepEnd(length: number, options: ReadOptions): Promise<void> {
    await this.#read(length > 0 ? [length - 1] : [], options)
  }

  async #read(indexes: readonly number[], options: ReadOptions): Promise<(EpochUpdate | undefined)[]> {
    const addresses = indexes.map((index) => this.#address(index))
    return (await this.scope.store.getMany(addresses, options)).map((chunk) => chunk && decodeEpochUpdate(chunk.data))
  }

  #address(time: number): string {
    return epochAddress(this.feed, { time, level: 0 })
  }
}
