import { splitBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import type { AppendOptions, FeedWriterConfig } from '@skep/feeds'
import { encodeUtf8, type HexInput } from '@skep/hex'
import type { Chunk, ReadOptions } from '@skep/store'
import { type Keyring, nextTimestamp } from '@skep/structure'
import { checkText, opened, unlessUnavailable, writerConfig } from '@skep/structure/internal'
import type { Change } from '@skep/tree'
import type { Snapshot } from '@skep/tree/signed'
import { parseCsv } from './csv.js'
import { History, isBefore, type PlacedVersion, toEntry, type VersionMapEntry } from './history.js'
import type { View } from './members.js'
import {
  type AnyObject,
  BLOB,
  calculateIdHash,
  type EncodedObject,
  encodeObject,
  hashOf,
  LARGEST_OBJECT,
  type ObjectInput,
  type OneObject,
  type TypedObject,
} from './objects.js'
import { type ObjectId, type SpaceVersionMapConfig, VersionMapReader, type VersionMapReaderConfig } from './reader.js'
import {
  decodeObjectEntry,
  idEntry,
  keyOf,
  objectEntry,
  positionAfter,
  positionAt,
  positionKey,
  referrerEntry,
  timestampKey,
  versionEntries,
} from './records.js'

/** Names a version map, with the key to write it. */
export interface VersionMapWriterConfig extends VersionMapReaderConfig, FeedWriterConfig {}

/** How to add a version. */
export interface PutOptions extends AppendOptions {
  /** Puts the version at this time in the history, in milliseconds since 1970. Otherwise it becomes the latest. */
  timestamp?: number
}

/** The version that an object has become. */
export interface PutResult extends VersionMapEntry {
  idHash: string
  /** `exists` if this writer had already put the same object last, in which case no version is added. */
  status: 'new' | 'exists'
}

/** What one write adds to the map, and the blobs that go with it. */
interface Draft {
  changes: Change[]
  chunks: Chunk[]
}

/**
 * Stores versioned objects in a signed map. Any number of writers, in any number of tabs, can share one key.
 *
 * @example
 * ```ts
 * const notes = await VersionMapWriter.open({ store, signer, feed: { user: signer.address }, types: { note: ['title'] } })
 * await notes.put({ type: 'note', title: 'Hive 3', text: 'Needs a new frame' })
 * const latest = await notes.get({ type: 'note', title: 'Hive 3' })
 * ```
 */
export class VersionMapWriter<T extends TypedObject = AnyObject> extends VersionMapReader<T> {
  readonly #secret: HexInput | Keyring | undefined

  constructor(config: VersionMapWriterConfig | SpaceVersionMapConfig) {
    super(writerConfig(config), true)
    this.#secret = 'space' in config && config.space ? config.space.keyring : (config as VersionMapWriterConfig).secret
  }

  /** A writer that has caught up with what its key wrote on other devices, and can go on from that offline. */
  static override open<T extends TypedObject = AnyObject>(
    config: VersionMapWriterConfig | SpaceVersionMapConfig,
    options: ReadOptions = {},
  ): Promise<VersionMapWriter<T>> {
    return opened(new VersionMapWriter<T>(config), ({ members }) => members.views(options))
  }

  /**
   * Adds a version of an object whose type is in `types`. It comes after every version that this store has read, also
   * those of `sources` whose clocks are ahead. It never waits for other writers' maps.
   */
  async put(object: ObjectInput<T>, options: PutOptions = {}): Promise<PutResult> {
    return (await this.putMany([object], options))[0] as PutResult
  }

  /** {@link put} for all of the objects, in order, or for none. */
  async putMany(objects: readonly ObjectInput<T>[], options: PutOptions = {}): Promise<PutResult[]> {
    if (!Array.isArray(objects)) throw invalidArgument('objects', 'an array', objects)
    const encoded = objects.map((object) => ({
      ...encodeObject(object, this.types),
      idHash: calculateIdHash(object, this.types),
    }))
    const given = options.timestamp === undefined ? undefined : checkInteger('timestamp', options.timestamp)
    const author = this.members.own().log.user
    return this.#write(options, async (draft, snapshot, read) => {
      const others = await this.members.sourcesHere(read.signal)
      const lasts = new Map<string, PlacedVersion>()
      const results: PutResult[] = []
      for (const object of encoded) {
        const { idHash, hash, type } = object
        const last = lasts.get(idHash) ?? (await this.#last({ author, snapshot }, others, idHash, given, read))
        await this.#addObject(draft, snapshot, object, read)
        if (last?.hash === hash && last.author === author) {
          results.push({ ...toEntry(last, this.members), idHash, status: 'exists' })
          continue
        }
        const timestamp = given ?? nextTimestamp(last?.timestamp)
        const version = { idHash, hash, timestamp, author, position: positionAfter(last?.position, timestamp) }
        draft.changes.push(...versionEntries(version))
        if (last?.author !== author) draft.changes.push(idEntry(idHash, type))
        lasts.set(idHash, version)
        results.push({ ...toEntry(version, this.members), idHash, status: 'new' })
      }
      return results
    })
  }

  /**
   * Stores an object without making it a version, and resolves to its hash.
   * This is for types that have no ID properties, and for the objects of an imported history.
   */
  async putObject<Other extends TypedObject | OneObject>(object: Other, options: AppendOptions = {}): Promise<string> {
    const encoded = encodeObject(object, this.types)
    const idHash = Object.hasOwn(this.types, encoded.type) ? calculateIdHash(object, this.types) : undefined
    await this.#write(options, (draft, snapshot, read) =>
      this.#addObject(draft, snapshot, { ...encoded, idHash }, read),
    )
    return encoded.hash
  }

  /** Stores up to 16 MiB, such as an attachment, and resolves to its SHA-256, by which objects can refer to it. */
  async putBlob(content: Uint8Array | string, options: AppendOptions = {}): Promise<string> {
    if (typeof content !== 'string' && !(content instanceof Uint8Array))
      throw invalidArgument('The blob', 'bytes or text', content)
    const bytes = typeof content === 'string' ? encodeUtf8(checkText(content, 'The blob')) : new Uint8Array(content)
    checkLimit('size of an object in a version map', bytes.length, LARGEST_OBJECT)
    const blob = { type: BLOB, hash: hashOf(bytes), bytes, references: [], idHash: undefined }
    await this.#write(options, (draft, snapshot, read) => this.#addObject(draft, snapshot, blob, read))
    return blob.hash
  }

  /**
   * Adds lines of `timestamp,hash` to an object's history: all of them, or none. They keep their order, and fall among
   * the versions that are there by time. Lines that this writer's map has already are skipped.
   * @param options - `name` is what errors call the text, such as the name of its file.
   * @throws {@link SkepError} `MALFORMED`, with `details.line`.
   */
  async importCsv(
    id: ObjectId<T>,
    csv: string | Uint8Array,
    options: AppendOptions & { name?: string } = {},
  ): Promise<{ added: number; skipped: number }> {
    const idHash = this.idHash(id)
    let position: bigint | undefined
    const versions = parseCsv(csv, options.name).map((line) => {
      position = positionAfter(position, line.timestamp)
      return { ...line, idHash, position }
    })
    return this.#write(options, async (draft, snapshot, read) => {
      const keys = [...new Set(versions.map(({ hash }) => hash))].map((hash) => keyOf('objects', hash))
      const objects = (await snapshot.getMany(keys, read)).flatMap((value, i) =>
        value ? [decodeObjectEntry({ key: keys[i] as Uint8Array, value })] : [],
      )
      const stranger = objects.find((object) => object.idHash !== undefined && object.idHash !== idHash)
      if (stranger !== undefined) {
        const { line } = versions.find(({ hash }) => hash === stranger.hash) as { line: number }
        const problem = `Line ${line} of ${options.name ?? 'the CSV'} has a version of ${stranger.idHash}, not of ${idHash}.`
        throw new SkepError('INVALID_ARGUMENT', problem, { fix: 'Nothing was imported.', details: { line } })
      }
      const present = await snapshot.getMany(versions.map(timestampKey), read)
      const fresh = versions.filter((_, i) => present[i] === undefined)
      draft.changes = fresh.flatMap(versionEntries)
      if (fresh.length > 0 && (await snapshot.get(keyOf('ids', idHash), read)) === undefined) {
        const known = objects.find((object) => object.idHash === idHash)
        draft.changes.push(
          idEntry(idHash, known?.type ?? (id as Partial<TypedObject>).type ?? (id as Partial<OneObject>).$type$ ?? ''),
        )
      }
      return { added: fresh.length, skipped: versions.length - fresh.length }
    })
  }

  /** Goes on after a fork, with the versions of every device. Any of them may call it. Resolves to the number of forks. */
  resolveForks(options: AppendOptions = {}): Promise<number> {
    return this.members.own().log.resolveForks(options)
  }

  /** `build` runs again, on a new draft, if another tab writes first. */
  async #write<R>(
    options: AppendOptions,
    build: (draft: Draft, latest: Snapshot, read: ReadOptions) => Promise<R>,
  ): Promise<R> {
    let result: R | undefined
    // The latest tree has the whole history, so the nodes that only earlier ones use can go.
    await this.members.own().write(
      async (latest, read) => {
        const draft: Draft = { changes: [], chunks: [] }
        result = await build(draft, latest, read)
        return draft
      },
      { ...options, release: true },
    )
    this.written.next()
    return result as R
  }

  async #addObject(
    draft: Draft,
    latest: Snapshot,
    { hash, type, idHash, bytes, references }: EncodedObject & { idHash: string | undefined },
    read: ReadOptions,
  ): Promise<void> {
    const key = keyOf('objects', hash)
    const value = await latest.get(key, read)
    const known = value && decodeObjectEntry({ key, value })
    if (known && (type === BLOB || (known.type === type && (known.idHash === idHash || idHash === undefined)))) return
    const { reference, chunks } = splitBlob(bytes, { secret: this.#secret })
    for (const chunk of chunks) draft.chunks.push(chunk)
    draft.changes.push(objectEntry(hash, { type, reference, idHash }))
    for (const target of references) draft.changes.push(referrerEntry(target, { hash, type, idHash }))
    // An imported history learns its type from the first of its objects.
    if (idHash !== undefined && (await latest.get(keyOf('ids', idHash), read))?.length === 0)
      draft.changes.push(idEntry(idHash, type))
  }

  /** The version that a new one must follow: the last by `timestamp`, or of all, as far as this store knows. */
  async #last(
    own: View,
    others: readonly View[],
    idHash: string,
    timestamp: number | undefined,
    read: ReadOptions,
  ): Promise<PlacedVersion | undefined> {
    const end = timestamp === undefined ? undefined : positionKey(idHash, positionAt(timestamp + 1))
    const lastIn = async (view: View, options: ReadOptions): Promise<PlacedVersion | undefined> => {
      for await (const version of new History(this.members, [view], idHash, options).iterate(true, end)) return version
      return undefined
    }
    const lasts = await Promise.all([
      lastIn(own, read),
      ...others.map((view) => lastIn(view, { signal: read.signal, local: true }).catch(unlessUnavailable)),
    ])
    return lasts.reduce((a, b) => (a === undefined || (b !== undefined && isBefore(a, b)) ? b : a))
  }
}
