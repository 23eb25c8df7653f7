import { refuseOptions } from '@skep/errors/internal'
import type { ReadOptions } from '@skep/store'
import type { Format, LogConfig, Scope } from '@skep/structure'
import type { EpochUpdate } from '../epoch/chunk.js'
import { type Epoch, LAST_TIME } from '../epoch/grid.js'
import { EpochFeedReader } from '../epoch/reader.js'
import { positionOf, walkUpdates } from '../epoch/walk.js'
import { untilEpoch } from '../epoch/writer.js'
import { EpochLog, type Span } from './epoch-log.js'

/**
 * A feed whose updates are placed by their time, as Erebos's timelines have it. Counting them would take reading them all,
 * so an update's index is its position in time: indexes grow, but with gaps. One update is written at a time.
 */
export class TimelineLog<T> extends EpochLog<T> {
  #reader = this.#newReader()

  constructor(config: LogConfig, format: Format<T>, scope: Scope) {
    super(config, format, scope)
    if (config.feed.topic !== undefined)
      refuseOptions(
        config.feed,
        ['name'],
        "Swarm 0.5 ignored a timeline's name beside a topic, so give the topic alone.",
      )
  }

  override async drop(): Promise<void> {
    await super.drop()
    this.#reader = this.#newReader()
  }

  /** A writer whose clock is ahead must not hide its updates, or have them forked. */
  protected async end(_hint: number, options: ReadOptions): Promise<number> {
    const last = await this.#reader.lookup({ ...options, time: LAST_TIME })
    return last === undefined ? 0 : positionOf(last.epoch) + 1
  }

  protected updates(range: Span, options: ReadOptions): AsyncGenerator<EpochUpdate> {
    return walkUpdates(this.scope.store, this.feed, range, options)
  }

  protected indexOf(epoch: Epoch): number {
    return positionOf(epoch)
  }

  protected async place(_length: number, _offset: number, options: ReadOptions): Promise<Epoch> {
    const epoch = await this.#reader.nextEpoch({ ...options, local: true })
    await untilEpoch(epoch, options.signal)
    return epoch
  }

  /** A lookup goes down from the top of the grid, through every update on the way. */
  protected async keepEnd(_length: number, options: ReadOptions): Promise<void> {
    await this.#newReader().lookup({ ...options, time: LAST_TIME })
  }

  #newReader(): EpochFeedReader {
    return new EpochFeedReader({ store: this.scope.store, feed: this.feed })
  }
}
