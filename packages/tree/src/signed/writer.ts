import type { FeedWriterConfig } from '@skep/feeds'
import type { ReadOptions } from '@skep/store'
import type { AppendOptions } from '@skep/structure'
import { opened, writerConfig } from '@skep/structure/internal'
import { readBatch, SignedMap } from './map.js'
import { SignedMapReader } from './reader.js'
import type { Snapshot } from './snapshot.js'
import type { Batch, BatchOptions } from './types.js'

/**
 * Writes a signed map. A small write is one chunk in a log; every 32nd, and any large one, brings a tree up to date.
 * Any number of writers, in any number of tabs, can share one map.
 */
export class SignedMapWriter extends SignedMapReader {
  constructor(config: FeedWriterConfig) {
    super(config, new SignedMap(writerConfig(config)))
  }

  /** A writer that has caught up with what its key wrote on other devices, and can go on from that offline. */
  static override open(config: FeedWriterConfig, options?: ReadOptions): Promise<SignedMapWriter> {
    return opened(new SignedMapWriter(config), (map) => map.version(options))
  }

  /**
   * Makes all the changes as one new version, or none, and resolves to the map after them. No changes make no version.
   * @param batch - Or a function that makes it from the latest version, with nothing written in between. That is
   * called again if another tab writes first, and must not write to this map itself.
   */
  async batch(
    batch: Batch | ((latest: Snapshot) => Batch | Promise<Batch>),
    options: BatchOptions = {},
  ): Promise<Snapshot> {
    if (typeof batch === 'function') return this.map.write((latest) => batch(latest), options)
    const copy = readBatch(batch)
    return this.map.write(() => copy, options)
  }

  /**
   * The way to go on after a fork: it writes a version with what every device changed. Where several changed a key, the
   * write with the highest index wins. Any of the devices may call it, in any order. Resolves to the number of forks.
   */
  resolveForks(options: AppendOptions = {}): Promise<number> {
    return this.map.log.resolveForks(options)
  }
}
