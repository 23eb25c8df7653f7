import { SkepError } from '@skep/errors'
import type { AppendOptions } from '@skep/feeds'
import { compareBytes, randomBytes } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import { viewOf } from '@skep/internal/bytes'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import { readOptions, turnOptions, unlessUnavailable } from '@skep/structure/internal'
import type { Change, Entry } from '@skep/tree'
import type { SignedMap } from '@skep/tree/internal'
import type { Snapshot } from '@skep/tree/signed'
import type { Channel } from './channel.js'
import { defaultTime } from './clock.js'
import { encodeEntries, toEntryJson } from './content.js'
import { Duplicates } from './duplicates.js'
import { createKeys, toIds } from './ids.js'
import { create, isOwner, notCreated, register } from './membership.js'
import type { Roster } from './roster.js'
import type { ChannelSettings, ObjectData } from './types.js'
import { View } from './view.js'
import { eras, keysOf } from './window.js'

const posters = /* @__PURE__ */ new WeakMap<Channel, Poster>()

/** Writes the signer's entries to one channel, in the order of the calls. */
export class Poster {
  readonly #channel: Channel
  readonly #author: string
  readonly #map: SignedMap
  readonly #turns = new TaskQueue()
  readonly #duplicates = new Duplicates()
  /** Keeps apart the entries that one key writes on two devices at once, so that a fork loses none. */
  readonly #device = viewOf(randomBytes(4)).getUint32(0)
  #held: Roster | undefined

  static of(channel: Channel): Poster {
    const known = posters.get(channel)
    // In a space, one who lost the right to write and got it back has a new key.
    const poster = known && known.#author === channel.context.self ? known : new Poster(channel)
    posters.set(channel, poster)
    return poster
  }

  private constructor(channel: Channel) {
    const { self } = channel.context
    if (self === undefined) {
      throw new SkepError('NOT_AUTHORIZED', 'This channel manager can only read.', { fix: 'Give it a signer.' })
    }
    this.#channel = channel
    this.#author = self
    this.#map = channel.entriesOf(self)
  }

  /** With `once`, there is one post, which is left out if the channel has equal data. Without `given` times, all get the default. */
  post<T>(
    objects: readonly T[],
    given: readonly number[] | undefined,
    { profile, once }: { profile: unknown; once: boolean },
    options: AppendOptions,
  ): Promise<ObjectData<T>[]> {
    const channel = this.#channel
    const author = this.#author
    const read = readOptions(options)
    // Encoded at once, since the caller may change the data before its turn comes.
    const texts = objects.map((data) => toEntryJson(data, 'data'))
    const profileText = profile === undefined ? undefined : toEntryJson(profile, 'profile')
    const write = async (): Promise<ObjectData<T>[]> => {
      const { maxSize, appendSenderProfile } = await this.#prepare(read)
      const attached = appendSenderProfile ? profile : undefined
      const values = encodeEntries(texts, appendSenderProfile ? profileText : undefined)
      let keys: Uint8Array[] = []
      const times = given ?? new Array<number>(objects.length).fill(await defaultTime(channel, author, maxSize))
      const build = async (latest: Snapshot): Promise<Change[]> => {
        const isKnown = once && (await this.#has(texts[0] as string, latest, read))
        keys = isKnown ? [] : createKeys(times, latest.version, this.#device)
        channel.registry.posting.next({ tag: channel.tag, author, version: latest.version })
        const entries = keys.map((key, i) => ({ key, value: values[i] as Uint8Array }))
        return maxSize === undefined ? entries : this.#trim(latest, entries, maxSize, read)
      }
      await this.#map.write(build, { ...options, release: maxSize !== undefined })
      if (keys.length > 0)
        channel.registry.noteLatest(channel.tag, { user: author, timestamp: times.reduce((a, b) => Math.max(a, b)) })
      return toIds(keys, author, channel.tag).map((id, i) =>
        channel.toObject(id, author, times[i] as number, objects[i] as T, attached),
      )
    }
    return this.#turns.run(write, turnOptions(channel.context.signer as Signer, options))
  }

  async #prepare(options: ReadOptions): Promise<Partial<ChannelSettings>> {
    const channel = this.#channel
    await channel.context.names?.add(channel.channelId, options)
    const noted = await channel.registry.get(channel.tag)
    // An owner cannot be removed, and to miss a new limit only puts off deleting. One that was lifted must not be missed.
    const last = noted && isOwner(channel) ? channel.lastPublished : undefined
    // The channel may have been dropped, with its hold.
    if (noted === undefined) this.#held = undefined
    const isKnown = channel.owner === null || (last && last.maxSize === undefined && this.#isAdmitted(last))
    const roster = isKnown ? last : await this.#authorize(options)
    // Creating the owner's channel, which is known to exist, holds its roster again.
    if (noted === undefined) await (isOwner(channel) ? create(channel, [], { local: true }) : register(channel))
    // Where there is an owner, anybody else's limit only hides entries on that device.
    const maxSize = channel.owner === null ? noted?.maxSize : roster?.maxSize
    return { maxSize, appendSenderProfile: noted?.appendSenderProfile }
  }

  /** A writer that this store knows to be admitted does not wait for the network. */
  async #authorize(options: ReadOptions): Promise<Roster> {
    const channel = this.#channel
    const here = await channel.published({ local: true }).catch(unlessUnavailable)
    const roster = here && this.#isAdmitted(here) ? here : await channel.published(options)
    if (!this.#isAdmitted(roster)) {
      if (roster.members.size === 0) throw notCreated(channel)
      throw new SkepError('NOT_AUTHORIZED', `${this.#author} is not a writer of the ${channel.title}.`, {
        fix: 'Ask the owner to add it.',
      })
    }
    // Held, so that the writer can go on posting offline whatever becomes of the cache.
    if (roster !== this.#held && !isOwner(channel))
      this.#held = await channel.published({ local: true, hold: channel.hold })
    return roster
  }

  #isAdmitted({ members }: Roster): boolean {
    return members.get(this.#author) === Infinity
  }

  async #has(text: string, latest: Snapshot, options: ReadOptions): Promise<boolean> {
    const channel = this.#channel
    const { roster, snapshots } = await View.load(channel, await channel.roster(options), options)
    const view = new View(channel, roster, new Map([...snapshots, [this.#author, latest]]))
    return this.#duplicates.has(view, JSON.parse(text), options)
  }

  /** Adds deletes for all but the writer's `maxSize` latest entries of each era. No other writer can bring those back. */
  async #trim(latest: Snapshot, entries: Entry[], maxSize: number, options: ReadOptions): Promise<Change[]> {
    const changes: Change[] = [...entries]
    for (const era of eras()) {
      const range = keysOf(era, this.#author, this.#channel.tag)
      const isIn = (key: Uint8Array): boolean =>
        (!range.gte || compareBytes(key, range.gte) >= 0) && (!range.lt || compareBytes(key, range.lt) < 0)
      const keys = entries.map(({ key }) => key).filter(isIn)
      const excess = keys.length > 0 ? (await latest.count({ ...options, ...range })) + keys.length - maxSize : 0
      if (excess <= 0) continue
      for await (const { key } of latest.entries({ ...options, ...range, limit: excess })) keys.push(key)
      for (const key of keys.sort(compareBytes).slice(0, excess)) changes.push({ key })
    }
    return changes
  }
}
