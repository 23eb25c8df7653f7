import { deriveKey } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { feedTopic } from '@skep/feeds'
import { fromHex, type HexInput, toHex } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import { isUnavailable, type ReadOptions, type Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Entry } from '@skep/tree'
import { SignedMapReader, SignedMapWriter, type Snapshot, type SnapshotOptions } from '@skep/tree/signed'
import { checkJson, decodeFields } from './content.js'
import { KEY_SIZE, LATEST_TIME, TAG_SIZE, timeOf, toId } from './ids.js'
import { Registry } from './registry.js'
import { type Roster, readRoster } from './roster.js'
import type { ChannelName, ObjectData } from './types.js'

export interface ChannelContext {
  store: Store
  /** With its address in the form that `parseUser` gives. */
  signer: Signer | undefined
  report(problem: SkepError): void
}

interface RosterOptions extends SnapshotOptions {
  /** The version of the owner's map to read, if the caller has it. */
  snapshot?: Snapshot
}

/** The signed maps of one channel: the owner's roster, and one of entries for each writer. */
export class Channel implements ChannelName {
  readonly channelId: string
  readonly owner: string | null
  /** Names the channel in ids, holds and the registry. For a private one it is derived from the secret. */
  readonly tag: string
  readonly hold: string
  readonly context: ChannelContext
  readonly registry: Registry
  readonly #topic: string
  readonly #secret: HexInput | undefined
  readonly #maps = new Map<string, SignedMapReader>()
  #roster: { snapshot: Snapshot; roster: Roster } | undefined

  constructor(context: ChannelContext, { channelId, owner }: ChannelName, secret: HexInput | undefined) {
    this.channelId = channelId
    this.owner = owner
    this.context = context
    this.registry = Registry.of(context.store)
    this.#topic = feedTopic({ name: `skep/channel/${owner ?? ''}/${channelId}` })
    this.#secret = secret
    const topic = fromHex(this.#topic)
    this.tag = toHex((secret === undefined ? topic : deriveKey(secret, 'skep/channel', topic)).subarray(0, TAG_SIZE))
    this.hold = `channel/${this.tag}`
  }

  /** As messages name it. */
  get title(): string {
    return `channel ${JSON.stringify(this.channelId)}${this.owner === null ? '' : ` of ${this.owner}`}`
  }

  /** What {@link published} last gave, which may be out of date. */
  get lastPublished(): Roster | undefined {
    return this.#roster?.roster
  }

  /** A `SignedMapWriter` if it is the signer's own, as with {@link rosterMap}. */
  entriesOf(writer: string): SignedMapReader {
    return this.#open(writer, 'entries')
  }

  rosterMap(owner: string): SignedMapReader {
    return this.#open(owner, 'roster')
  }

  /** What the owner has published. It has no members if the channel has not been created, or has no owner. */
  async published(options: RosterOptions): Promise<Roster> {
    const { owner } = this
    const none = { members: new Map(), maxSize: undefined }
    if (owner === null) return none
    const read = async (): Promise<Roster> =>
      this.rosterIn(options.snapshot ?? (await this.rosterMap(owner).snapshot(options)), options)
    return (await this.orReport(owner, read)) ?? none
  }

  async rosterIn(snapshot: Snapshot, options: ReadOptions): Promise<Roster> {
    if (this.#roster?.snapshot === snapshot) return this.#roster.roster
    const roster = await readRoster(snapshot, options, (problem) => this.report(this.owner as string, problem))
    this.#roster = { snapshot, roster }
    return roster
  }

  /** The roster as it holds on this device. `writers` replaces the registered ones of a channel without an owner. */
  async roster(options: RosterOptions, writers?: readonly string[]): Promise<Roster> {
    const [published, noted] = await Promise.all([this.published(options), this.registry.get(this.tag)])
    const maxSize = Math.min(published.maxSize ?? Infinity, noted?.maxSize ?? Infinity)
    const listed = (writers ?? noted?.writers ?? []).map((writer) => [writer, Infinity] as const)
    return {
      members: this.owner === null ? new Map(listed) : published.members,
      maxSize: maxSize === Infinity ? undefined : maxSize,
    }
  }

  /** Reports and leaves out the entries that their writer got wrong. */
  decode(author: string, entries: readonly Entry[]): ObjectData[] {
    const objects: ObjectData[] = []
    for (const { key, value } of entries) {
      try {
        if (key.length !== KEY_SIZE || Math.abs(timeOf(key)) > LATEST_TIME)
          throw new SkepError('MALFORMED', 'It has an entry whose key is not a time and a number.')
        const [data, senderProfile] = decodeFields(value, 'channel entry')
        if (senderProfile !== undefined) checkJson('The profile', senderProfile)
        objects.push(this.toObject(toId(key, author, this.tag), author, timeOf(key), data, senderProfile))
      } catch (error) {
        this.report(author, error as SkepError, { key: toHex(key) })
      }
    }
    return objects
  }

  toObject<T>(id: string, author: string, timestamp: number, data: T, senderProfile: unknown): ObjectData<T> {
    const { channelId, owner: channelOwner } = this
    const object = { id, channelId, channelOwner, author, timestamp, creationTime: new Date(timestamp), data }
    return senderProfile === undefined ? object : { ...object, senderProfile }
  }

  /** Reports what `user` got wrong, in place of throwing, so that it does not stop the other writers. */
  async orReport<R>(user: string, read: () => Promise<R>): Promise<R | undefined> {
    try {
      return await read()
    } catch (error) {
      if (!isBadRecord(error)) throw error
      this.report(user, error as SkepError)
      return undefined
    }
  }

  report(user: string, cause: SkepError, details: object = {}): void {
    const { channelId, owner } = this
    this.context.report(
      new SkepError(cause.code, `Part of what ${user} wrote to the ${this.title} cannot be used. ${cause.message}`, {
        cause,
        details: { ...cause.details, ...details, user, channelId, owner },
      }),
    )
  }

  #open(user: string, name: 'entries' | 'roster'): SignedMapReader {
    const path = `${name}/${user}`
    const known = this.#maps.get(path)
    if (known !== undefined) return known
    const { store, signer } = this.context
    const config = { store, feed: { user, topic: this.#topic, name }, secret: this.#secret }
    const map =
      signer?.address === user
        ? new SignedMapWriter({ ...config, signer, hold: `${this.hold}/${path}` })
        : new SignedMapReader(config)
    map.problems.subscribe((problem) => this.report(user, problem))
    this.#maps.set(path, map)
    return map
  }
}

/** Only these, so that a query's other options are not taken for those of the layers below. */
export function readOptions({ signal, timeout, local, hold }: ReadOptions): ReadOptions {
  return { signal, timeout, local, hold }
}

/** Resolves to `undefined` if `reading` fails for want of data. */
export function ifAvailable<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch((error) => (isUnavailable(error) ? undefined : Promise.reject(error)))
}
