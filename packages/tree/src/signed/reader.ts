import type { FeedReaderConfig } from '@skep/feeds'
import { observe, type ReadOptions } from '@skep/store'
import { type FollowOptions, Structure } from '@skep/structure'
import { foundationOf, opened, readerConfig } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import type { Entry } from '../entry.js'
import type { ScanOptions } from '../ordered-map.js'
import { SignedMap } from './map.js'
import type { Snapshot } from './snapshot.js'
import type { MapUpdate, SnapshotOptions } from './types.js'

/** Reads an ordered map that one key writes. It needs no key, and holds nothing open unless it is followed or kept offline. */
export class SignedMapReader extends Structure {
  /** The address of its writer. */
  readonly user: string
  /** @internal */
  protected readonly map: SignedMap

  constructor(config: FeedReaderConfig)
  /** @internal */
  constructor(config: FeedReaderConfig, map: SignedMap)
  constructor(config: FeedReaderConfig, map: SignedMap = new SignedMap(readerConfig(config))) {
    super(foundationOf(map.log, () => map.drop()))
    this.map = map
    this.user = map.log.user
  }

  /** A reader that has found the latest version. */
  static open(config: FeedReaderConfig, options?: ReadOptions): Promise<SignedMapReader> {
    return opened(new SignedMapReader(config), (map) => map.version(options))
  }

  /** The latest version, which is the number of writes. If a remote fails it rejects, and never gives an older one. */
  version(options: ReadOptions = {}): Promise<number> {
    return this.map.log.length(options)
  }

  /**
   * The map as it is, or as it was. That takes at most 31 updates to read, however many there are. If nobody has the
   * tree of the latest version, that is reported, and the latest that can be read is given.
   * @throws {@link SkepError} `NOT_FOUND` for a version that is yet to be written.
   */
  snapshot(options: SnapshotOptions = {}): Promise<Snapshot> {
    return this.map.snapshot(options)
  }

  /** The value of a key in the latest version. */
  async get(key: Uint8Array, options: ReadOptions = {}): Promise<Uint8Array | undefined> {
    return (await this.snapshot(options)).get(key, options)
  }

  /** The entries of the latest version, by key. */
  async *iterate(options: ScanOptions = {}): AsyncGenerator<Entry> {
    yield* (await this.snapshot(options)).entries(options)
  }

  /** Each write after the version `from`, 0 by default, once and in order. It outlasts outages; end it with `signal`. */
  follow(options: FollowOptions = {}): AsyncGenerator<MapUpdate> {
    return this.map.follow(options)
  }

  /** {@link follow} as an observable. It completes when the map or its store closes. */
  live(options: FollowOptions = {}): Observable<MapUpdate> {
    return observe((signal) => this.follow({ ...options, signal }), options.signal)
  }
}
