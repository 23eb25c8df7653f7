import { deriveKey } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { fromHex, type HexInput, toHex } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { type Cut, feedTopic, type Keyring, Scope, type SpaceAccess, type Writers } from '@skep/structure'
import {
  Alarm,
  briefly,
  decodeRow,
  locatorOf,
  type Names,
  readOptions,
  unlessUnavailable,
} from '@skep/structure/internal'
import { type Pin, pinnedCut } from '@skep/structure/internal/pins'
import type { Entry } from '@skep/tree'
import { SignedMap } from '@skep/tree/internal'
import type { Snapshot } from '@skep/tree/signed'
import { toEntryJson } from './content.js'
import { KEY_SIZE, LATEST_TIME, TAG_SIZE, timeOf, toId } from './ids.js'
import { Registry } from './registry.js'
import { type Roster, readRoster, rosterOf, writersOf } from './roster.js'
import type { ChannelName, ObjectData } from './types.js'

export interface ChannelContext {
  store: Store
  /** The manager's. */
  scope: Scope
  readonly signer: Signer | undefined
  /** The signer's address, in the form that `parseUser` gives. */
  readonly self: string | undefined
  space?: SpaceAccess
  /** The ids of the space's channels. */
  names?: Names
}

const NOBODY: Roster = { members: /* @__PURE__ */ new Map(), maxSize: undefined }

/** The signed maps of one channel: the owner's roster, and one of entries for each writer. */
export class Channel implements ChannelName {
  readonly channelId: string
  readonly owner: string | null
  /** Names the channel in ids, holds and the registry. For a private one it is derived from the secret. */
  readonly tag: string
  readonly hold: string
  readonly context: ChannelContext
  readonly registry: Registry
  /** What its maps report here goes on to the manager, with the channel's name. */
  readonly scope: Scope
  readonly #topic: string
  readonly #secret: HexInput | Keyring | undefined
  readonly #maps = new Map<string, SignedMap>()
  readonly #cuts = new WeakMap<Pin, Cut>()
  #hasAsked = false
  #roster: { snapshot: Snapshot; roster: Roster } | undefined

  constructor(context: ChannelContext, { channelId, owner }: ChannelName, secret: HexInput | Keyring | undefined) {
    this.channelId = channelId
    this.owner = owner
    this.context = context
    this.registry = Registry.of(context.store)
    this.#topic = feedTopic({ name: `skep/channel/${owner ?? ''}/${channelId}` })
    this.#secret = secret
    const topic = fromHex(this.#topic)
    const hidden = secret === undefined ? topic : deriveKey(locatorOf(secret), 'skep/channel', topic)
    this.tag = toHex(hidden.subarray(0, TAG_SIZE))
    this.hold = `${context.space ? `${context.space.hold}/` : ''}channel/${this.tag}`
    this.scope = new Scope({ store: context.store })
    this.scope.problems.subscribe((cause) => {
      const details = { ...cause.details, channelId, owner }
      context.scope.report(new SkepError(cause.code, `In the ${this.title}: ${cause.message}`, { cause, details }))
    })
  }

  /** As messages name it. */
  get title(): string {
    return `channel ${JSON.stringify(this.channelId)}${this.owner === null ? '' : ` of ${this.owner}`}`
  }

  /** What {@link published} last gave, which may be out of date. */
  get lastPublished(): Roster | undefined {
    return this.#roster?.roster
  }

  /** It can be written if it is the signer's own, as with {@link rosterMap}. */
  entriesOf(writer: string): SignedMap {
    return this.#open(writer, 'entries')
  }

  rosterMap(owner: string): SignedMap {
    return this.#open(owner, 'roster')
  }

  /** The maps that the signer writes. */
  ownMaps(): SignedMap[] {
    const { self } = this.context
    return self === undefined ? [] : [this.entriesOf(self), ...(self === this.owner ? [this.rosterMap(self)] : [])]
  }

  /** What the owner has published. It has no members if the channel has not been created, or has no owner. */
  async published(options: ReadOptions): Promise<Roster> {
    const { owner } = this
    if (this.context.space) return rosterOf(await this.context.space.writers.list(readOptions(options)))
    if (owner === null) return NOBODY
    const read = async (): Promise<Roster> =>
      this.rosterIn(await this.rosterMap(owner).snapshot(readOptions(options)), options)
    const roster = await read().catch((error) => this.scope.excuse(error, { user: owner }, options))
    this.#hasAsked ||= !options.local && this.context.store.connected
    return roster ?? NOBODY
  }

  /** For a read that does not go by the roster: it must still heed the pins in it, as far as they can be had. */
  async learnPins(options: ReadOptions): Promise<void> {
    if (this.#hasAsked || (await briefly(options, (options) => this.published(options)))) return
    await this.published({ local: true }).catch(unlessUnavailable)
  }

  async rosterIn(snapshot: Snapshot, options: ReadOptions): Promise<Roster> {
    if (this.#roster?.snapshot === snapshot) return this.#roster.roster
    const roster = await readRoster(snapshot, options, (problem) =>
      this.scope.report(problem, { user: this.owner as string }),
    )
    this.#roster = { snapshot, roster }
    return roster
  }

  /** The roster as it holds on this device. `writers` replaces the registered ones of a channel without an owner. */
  async roster(options: ReadOptions, writers?: readonly string[], given?: Roster): Promise<Roster> {
    const [published, noted] = await Promise.all([given ?? this.published(options), this.registry.get(this.tag)])
    const maxSize = Math.min(published.maxSize ?? Infinity, noted?.maxSize ?? Infinity)
    const listed = (writers ?? noted?.writers ?? []).map((writer) => [writer, Infinity] as const)
    return {
      ...published,
      members: this.owner === null && !this.context.space ? new Map(listed) : published.members,
      maxSize: maxSize === Infinity ? undefined : maxSize,
    }
  }

  /**
   * The roster's members as they change.
   * @param start - What to go by until this store has heard from the owner.
   * @param onRoster - Is told of each roster before its members are given.
   */
  writers(listed?: readonly string[], start: Roster = NOBODY, onRoster?: (roster: Roster) => void): Writers {
    const channel = this
    const { space } = this.context
    return {
      list: async (options) => writersOf(await channel.roster(options, listed)),
      async *follow(given) {
        const life = channel.scope.link(given.signal)
        const [options, alarm] = [{ ...given, signal: life.signal }, new Alarm(channel.scope.store, life)]
        const noting = channel.registry.changed.subscribe((tag) => tag === channel.tag && alarm.ring())
        let published = channel.owner === null && !space ? NOBODY : start
        const followOwner = async (owner: string): Promise<void> => {
          const rosters = channel
            .rosterMap(owner)
            .track((map, read) => (map.isBlank ? published : channel.rosterIn(map, read)), options)
          for await (published of rosters) alarm.ring()
        }
        const followSpace = async ({ writers }: SpaceAccess): Promise<void> => {
          for await (const keys of writers.follow(options)) {
            published = rosterOf(keys)
            alarm.ring()
          }
        }
        if (space) followSpace(space).catch((error) => alarm.fail(error))
        else if (channel.owner !== null) followOwner(channel.owner).catch((error) => alarm.fail(error))
        try {
          for (; ; await alarm.wait()) {
            const roster = await channel.roster(options, listed, published)
            onRoster?.(roster)
            yield writersOf(roster)
          }
        } finally {
          noting.unsubscribe()
          life.abort()
        }
      },
    }
  }

  /** Reports and leaves out the entries that their writer got wrong. */
  decode(author: string, entries: readonly Entry[]): ObjectData[] {
    const objects: ObjectData[] = []
    for (const { key, value } of entries) {
      try {
        if (key.length !== KEY_SIZE || Math.abs(timeOf(key)) > LATEST_TIME)
          throw new SkepError('MALFORMED', 'It has an entry whose key is not a time and a number.')
        const [data, senderProfile] = decodeRow(value, 'channel entry')
        if (senderProfile !== undefined) toEntryJson(senderProfile, 'profile')
        objects.push(this.toObject(toId(key, author, this.tag), author, timeOf(key), data, senderProfile))
      } catch (error) {
        const { code, message } = error as SkepError
        this.scope.report(new SkepError(code, message, { cause: error, details: { key: toHex(key) } }), {
          user: author,
        })
      }
    }
    return objects
  }

  toObject<T>(id: string, user: string, timestamp: number, data: T, senderProfile: unknown): ObjectData<T> {
    const author = this.context.space?.memberOf(user) ?? user
    const { channelId, owner: channelOwner } = this
    const object = { id, channelId, channelOwner, author, timestamp, creationTime: new Date(timestamp), data }
    return senderProfile === undefined ? object : { ...object, senderProfile }
  }

  #cutOf(writer: string): Cut | undefined {
    const pin = this.lastPublished?.pins?.get(writer)
    if (pin && !this.#cuts.has(pin)) this.#cuts.set(pin, pinnedCut(this.context.store, [pin]))
    return pin && this.#cuts.get(pin)
  }

  #open(user: string, name: 'entries' | 'roster'): SignedMap {
    const { store, signer, self } = this.context
    const path = `${name}/${user}`
    const key = self === user ? `own ${path}` : path
    const known = this.#maps.get(key)
    if (known) return known
    const config = {
      store,
      feed: { user, topic: this.#topic, name },
      secret: this.#secret,
      hold: `${this.hold}/${path}`,
      signer: self === user ? signer : undefined,
      cut: this.owner === null || this.owner === user ? undefined : this.#cutOf.bind(this, user),
    }
    const map = new SignedMap(config, {}, this.scope)
    this.#maps.set(key, map)
    return map
  }
}
