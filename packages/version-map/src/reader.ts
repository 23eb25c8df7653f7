import { getBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import type { FeedParams, FeedReaderConfig } from '@skep/feeds'
import type { HexInput } from '@skep/hex'
import { collect } from '@skep/internal/async'
import { isUnavailable, observe, type ReadOptions, untilAvailable } from '@skep/store'
import { canonicalJson, type LogConfig, type SpaceConfig, Structure, spaceOf } from '@skep/structure'
import { lateData, opened, readerConfig, unlessUnavailable, whenClosed } from '@skep/structure/internal'
import { distinctUntilChanged, merge, type Observable, Subject, switchMap, takeUntil } from 'rxjs'
import { formatCsv } from './csv.js'
import { History, toEntry, type VersionMapEntry } from './history.js'
import { ListedMembers, type Members, SpaceMembers } from './members.js'
import {
  type AnyObject,
  BLOB,
  calculateIdHash,
  checkType,
  checkTypes,
  decodeObject,
  hashOf,
  type IdProperties,
  LARGEST_OBJECT,
  type OneObject,
  parseHash,
  type TypedObject,
} from './objects.js'
import {
  decodeId,
  decodeObjectEntry,
  decodeReferrer,
  decodeTimestampEntry,
  keyOf,
  type Referrer,
  referrerPrefix,
} from './records.js'

/** Names a version map, and the other writers to read with it. */
export interface VersionMapReaderConfig extends FeedReaderConfig {
  /** Other writers, whose maps are read as one with that of `feed`. An address stands for its feed of the same name. */
  sources?: readonly (FeedParams | string)[]
  /** Each versioned type's ID properties, as in `{ note: ['title'] }`. Reading by ID hash needs none. */
  types?: IdProperties
}

/** Names a version map in a space. It has the versions of all the space's writers. */
export interface SpaceVersionMapConfig extends SpaceConfig, Pick<VersionMapReaderConfig, 'types'> {}

/** An ID hash, or an object with a type and its ID properties. */
export type ObjectId<T extends TypedObject = AnyObject> = HexInput | (Partial<T> & (TypedObject | OneObject))

/** One version of an object. */
export interface Version<T extends TypedObject = AnyObject> extends VersionMapEntry {
  /** `undefined` if no map has its object, as after an import, or if nobody has its bytes. */
  object: T | undefined
}

/** Which part of an object's history to read. */
export interface HistoryOptions extends ReadOptions {
  /** Newest first. */
  reverse?: boolean
  /** The most versions to give. */
  limit?: number
}

/**
 * Reads the versioned objects of one writer, or of several as if they were one.
 * It needs no key and holds nothing open unless it is followed or kept offline.
 */
export class VersionMapReader<T extends TypedObject = AnyObject> extends Structure {
  /** @internal */
  protected readonly members: Members
  /** @internal */
  protected readonly types: IdProperties
  /** @internal Tells watchers of a write through this object, which they must see even while no remote answers. */
  protected readonly written: Subject<void> = new Subject()

  constructor(config: VersionMapReaderConfig | SpaceVersionMapConfig)
  /** @internal */
  constructor(config: (VersionMapReaderConfig & LogConfig) | SpaceVersionMapConfig, writes: true)
  constructor(config: VersionMapReaderConfig | SpaceVersionMapConfig, writes = false) {
    const members = spaceOf(config)
      ? new SpaceMembers(config as SpaceConfig)
      : new ListedMembers((writes ? config : readerConfig(config)) as VersionMapReaderConfig)
    super(members.foundation)
    this.types = checkTypes(config.types ?? {})
    this.members = members
  }

  /** A reader that has found the latest version of each writer's map. */
  static open<T extends TypedObject = AnyObject>(
    config: VersionMapReaderConfig | SpaceVersionMapConfig,
    options: ReadOptions = {},
  ): Promise<VersionMapReader<T>> {
    return opened(new VersionMapReader<T>(config), ({ members }) => members.views(options))
  }

  /** The latest version of an object, or `undefined` if it has none. */
  get(id: ObjectId<T>, options: ReadOptions = {}): Promise<Version<T> | undefined> {
    return this.getVersion(id, -1, options)
  }

  /** An object's versions, oldest first. It fetches only as far as it is read. */
  iterate(id: ObjectId<T>, options: HistoryOptions = {}): AsyncGenerator<VersionMapEntry> {
    return this.iterateVersions(id, options)
  }

  /** {@link observeVersions}, under the name that all structures use. */
  live(id: ObjectId<T>, options: HistoryOptions = {}): Observable<VersionMapEntry[]> {
    return this.observeVersions(id, options)
  }

  /** The hash that all versions of an object share. */
  idHash(id: ObjectId<T>): string {
    const isHash = typeof id === 'string' || id instanceof Uint8Array
    return isHash ? parseHash(id, 'The ID hash') : calculateIdHash(id, this.types)
  }

  /** A version with its object, or `undefined` if there is none at `index`. 0 is the first and -1 the latest. */
  async getVersion(id: ObjectId<T>, index = -1, options: ReadOptions = {}): Promise<Version<T> | undefined> {
    const entry = await this.#at(id, index, options)
    return entry && { ...entry, object: await this.getObject(entry.hash, options) }
  }

  /**
   * The entry at an index, found without a scan. 0 is the first and -1 the latest.
   * @throws {@link SkepError} `NOT_FOUND`
   */
  async getNthVersionMapEntry(id: ObjectId<T>, index = -1, options: ReadOptions = {}): Promise<VersionMapEntry> {
    const entry = await this.#at(id, index, options)
    if (entry !== undefined) return entry
    const [idHash, count] = [this.idHash(id), await this.countVersions(id, options)]
    throw new SkepError('NOT_FOUND', `The object ${idHash} has no version ${index}.`, {
      fix: count === 0 ? 'It has none at all: check the ID and the writers.' : `Ask for ${-count} to ${count - 1}.`,
      details: { idHash, count },
    })
  }

  /** The hash of {@link getNthVersionMapEntry}. */
  async getNthVersionMapHash(id: ObjectId<T>, index = -1, options: ReadOptions = {}): Promise<string> {
    return (await this.getNthVersionMapEntry(id, index, options)).hash
  }

  /** Oldest first. An ID that is not known has none. */
  async getAllVersionMapEntries(id: ObjectId<T>, options: HistoryOptions = {}): Promise<VersionMapEntry[]> {
    return collect(this.iterateVersions(id, options))
  }

  /** {@link getAllVersionMapEntries} for any version of the object, or for just its type and ID properties. */
  async listVersionsByIdObj(
    object: Partial<T> & (TypedObject | OneObject),
    options: HistoryOptions = {},
  ): Promise<VersionMapEntry[]> {
    return this.getAllVersionMapEntries(calculateIdHash(object, this.types), options)
  }

  /** When `hash` first became a version of the object, found without a scan; `undefined` if it never did. */
  async getTimestampForHash(id: ObjectId<T>, hash: HexInput, options: ReadOptions = {}): Promise<number | undefined> {
    const range = { ...options, prefix: keyOf('timestamps', this.idHash(id), parseHash(hash)) }
    const firsts = (await this.members.views(options)).map(async (view) => {
      for await (const [first] of this.members.scan(view, range, decodeTimestampEntry))
        return first?.timestamp ?? Infinity
      return Infinity
    })
    const first = Math.min(...(await Promise.all(firsts)))
    return first === Infinity ? undefined : first
  }

  /** How many versions an object has, without a scan. */
  async countVersions(id: ObjectId<T>, options: ReadOptions = {}): Promise<number> {
    return (await this.#history(id, options)).count()
  }

  /** The same as {@link iterate}. */
  async *iterateVersions(id: ObjectId<T>, options: HistoryOptions = {}): AsyncGenerator<VersionMapEntry> {
    let rest = options.limit === undefined ? Infinity : checkInteger('limit', options.limit)
    if (rest === 0) return
    for await (const version of (await this.#history(id, options)).iterate(options.reverse ?? false)) {
      yield toEntry(version, this.members)
      if (--rest === 0) return
    }
  }

  /**
   * Emits an object's entries, and again whenever any writer changes them. What this store has comes first, if it has
   * any, and then what the remotes add. It outlasts outages, and completes when the map or its store closes.
   */
  observeVersions(id: ObjectId<T>, options: HistoryOptions = {}): Observable<VersionMapEntry[]> {
    const [idHash, store] = [this.idHash(id), this.members.scope.store]
    const read = (more: ReadOptions): Promise<VersionMapEntry[]> =>
      this.getAllVersionMapEntries(idHash, { ...options, ...more })
    async function* readings(signal: AbortSignal): AsyncGenerator<VersionMapEntry[]> {
      const here = await read({ signal, local: true }).catch(unlessUnavailable)
      if (here?.length) yield here
      yield await untilAvailable(store, () => read({ signal }), signal)
    }
    const { signal, timeout, local, hold } = options
    const changes = this.members.changes({ signal, timeout, local, hold })
    return merge(lateData(this.members.scope, options), this.written, changes).pipe(
      switchMap(() => observe(readings)),
      distinctUntilChanged((a, b) => canonicalJson(a) === canonicalJson(b)),
      takeUntil(whenClosed(this.members.scope)),
    )
  }

  /** An object's history as lines of `timestamp,hash`, oldest first. */
  async exportCsv(id: ObjectId<T>, options: ReadOptions = {}): Promise<string> {
    return formatCsv(await this.getAllVersionMapEntries(id, { ...options, reverse: false, limit: undefined }))
  }

  /** The object with this hash, checked against it. `undefined` if no map has it, or if it is a blob. */
  getObject(hash: HexInput, options: ReadOptions = {}): Promise<T | undefined> {
    return this.#load(hash, options, (bytes, { type, hash }) =>
      type === BLOB ? undefined : (decodeObject(bytes, hash) as T),
    )
  }

  /** The bytes of a blob, or the canonical JSON of an object, checked against the hash. */
  getBlob(hash: HexInput, options: ReadOptions = {}): Promise<Uint8Array | undefined> {
    return this.#load(hash, options, (bytes) => bytes)
  }

  /** An object's type, or `BLOB`, without fetching it. `undefined` if no map has it. */
  async getFileType(hash: HexInput, options: ReadOptions = {}): Promise<string | undefined> {
    const records = await this.members.list(keyOf('objects', parseHash(hash)), options, decodeObjectEntry)
    return (records.find(({ type }) => type !== BLOB) ?? records[0])?.type
  }

  /** The hashes of all objects and blobs, or of those of one `type`, sorted. */
  async listAllObjectHashes(options: ReadOptions & { type?: string } = {}): Promise<string[]> {
    const records = await this.members.list(keyOf('objects'), options, decodeObjectEntry)
    return sortedSet(records.filter(ofType(options.type)).map(({ hash }) => hash))
  }

  /** The ID hashes of all versioned objects, or of those of one `type`, sorted. */
  async listAllIdHashes(options: ReadOptions & { type?: string } = {}): Promise<string[]> {
    const records = await this.members.list(keyOf('ids'), options, decodeId)
    return sortedSet(records.filter(ofType(options.type)).map(({ idHash }) => idHash))
  }

  /** The objects, of any age, that have `target` in them: the hash of an object or a blob, or an ID hash. */
  async getReferrers(target: HexInput, options: ReadOptions & { type?: string } = {}): Promise<Referrer[]> {
    const prefix = referrerPrefix(parseHash(target), options.type === undefined ? undefined : checkType(options.type))
    const records = await this.members.list(prefix, options, decodeReferrer)
    const referrers = new Map(records.map(({ hash, type, idHash }) => [hash, { hash, type, idHash }]))
    return sortedSet(referrers.keys()).map((hash) => referrers.get(hash) as Referrer)
  }

  /** `<target>.<type>` for each hash that objects of a type refer to, sorted; or those that start with `prefix`. */
  async listAllReverseMapNames(prefix = '', options: ReadOptions = {}): Promise<string[]> {
    const wholeBytes = /^(?:[0-9a-f]{2}){0,32}/.exec(prefix)?.[0] ?? ''
    const records = await this.members.list(keyOf('referrers', wholeBytes), options, decodeReferrer)
    return sortedSet(records.map(({ target, type }) => `${target}.${type}`)).filter((name) => name.startsWith(prefix))
  }

  async #history(id: ObjectId<T>, options: ReadOptions): Promise<History> {
    const idHash = this.idHash(id)
    return new History(this.members, await this.members.views(options), idHash, options)
  }

  async #at(id: ObjectId<T>, index: number, options: ReadOptions): Promise<VersionMapEntry | undefined> {
    checkInteger('index', index, { min: Number.MIN_SAFE_INTEGER })
    const version = await (await this.#history(id, options)).at(index)
    return version && toEntry(version, this.members)
  }

  /** Tries each writer that claims to have the hash, since a false claim must not hide a true one. */
  async #load<R>(
    input: HexInput,
    options: ReadOptions,
    decode: (bytes: Uint8Array, record: { type: string; hash: string }) => R | undefined,
  ): Promise<R | undefined> {
    const hash = parseHash(input)
    let outage: unknown
    const claims = await this.members.list(keyOf('objects', hash), options, decodeObjectEntry)
    for (const { author, type, reference } of claims) {
      try {
        const bytes = await getBlob(this.members.scope.store, reference, { ...options, maxSize: LARGEST_OBJECT })
        if (hashOf(bytes) !== hash) throw new SkepError('MALFORMED', `Its bytes for ${hash} have another hash.`)
        const result = decode(bytes, { type, hash })
        if (result !== undefined) return result
      } catch (error) {
        if (isUnavailable(error) && !(await this.members.scope.isLost(error, options))) outage = error
        else await this.members.excuse(author, error, options)
      }
    }
    if (outage !== undefined) throw outage
    return undefined
  }
}

function ofType(wanted: string | undefined): (record: { type: string }) => boolean {
  return ({ type }) => wanted === undefined || type === wanted
}

function sortedSet(values: Iterable<string>): string[] {
  return [...new Set(values)].sort()
}
