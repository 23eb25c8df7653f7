import { SkepError } from '@skep/errors'
import type { AppendOptions } from '@skep/feeds'
import { compareBytes, randomBytes } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import { viewOf } from '@skep/internal/bytes'
import type { ReadOptions } from '@skep/store'
import type { Change, Entry } from '@skep/tree'
import type { SignedMapWriter, Snapshot } from '@skep/tree/signed'
import { type Channel, ifAvailable, readOptions } from './channel.js'
import { encodeEntries, toJson } from './content.js'
import { Duplicates } from './duplicates.js'
import { createKeys, toIds } from './ids.js'
import { create, isOwner, notCreated, register } from './membership.js'
import type { Roster } from './roster.js'
import type { ChannelSettings, ObjectData } from './types.js'
import { View } from './view.js'

const posters = /* @__PURE__ */ new WeakMap<Channel, Poster>()

/** Writes the signer's entries to one channel, in the order of the calls. */
export class Poster {
  readonly #channel: Channel
  readonly #author: string
  readonly #map: SignedMapWriter
  readonly #turns = new TaskQueue()
  readonly #duplicates = new Duplicates()
  /** Keeps apart the entries that one key writes on two devices at once, so that a fork loses none. */
  readonly #device = viewOf(randomBytes(4)).getUint32(0)
  #held: Roster | undefined

  static of(channel: Channel): Poster {
    const poster = posters.get(channel) ?? new Poster(channel)
    posters.set(channel, poster)
    return poster
  }

  private constructor(channel: Channel) {
    const { signer } = channel.context
    if (signer === undefined) {
      throw new SkepError('NOT_AUTHORIZED', 'This channel manager can only read.', { fix: 'Give it a signer.' })
    }
    this.#channel = channel
    this.#author = signer.address
    this.#map = channel.entriesOf(signer.address) as SignedMapWriter
  }

  /** With `once`, there is one post, which is left out if the channel has equal data. */
  post<T>(
    objects: readonly T[],
    times: readonly number[],
    { profile, once }: { profile: unknown; once: boolean },
    options: AppendOptions,
  ): Promise<ObjectData<T>[]> {
    const channel = this.#channel
    const author = this.#author
    const read = readOptions(options)
    // Encoded at once, since the caller may change the data before its turn comes.
    const texts = objects.map((data) => toJson('The data', data))
    const profileText = profile === undefined ? undefined : toJson('The profile', profile)
    return this.#turns.run(async () => {
      const { maxSize, appendSenderProfile } = await this.#prepare(read)
      const attached = appendSenderProfile ? profile : undefined
      const values = encodeEntries(texts, appendSenderProfile ? profileText : undefined)
      let keys: Uint8Array[] = []
      const build = async (latest: Snapshot): Promise<Change[]> => {
        const isKnown = once && (await this.#has(texts[0] as string, latest, read))
        keys = isKnown ? [] : createKeys(times, latest.version, this.#device)
        channel.registry.posting.next({ tag: channel.tag, author, version: latest.version })
        const entries = keys.map((key, i) => ({ key, value: values[i] as Uint8Array }))
        return maxSize === undefined ? entries : trim(latest, entries, maxSize, read)
      }
      await this.#map.batch(build, { tag: options.tag, release: maxSize !== undefined, ...read })
      return toIds(keys, author, channel.tag).map((id, i) =>
        channel.toObject(id, author, times[i] as number, objects[i] as T, attached),
      )
    })
  }

  async #prepare(options: ReadOptions): Promise<Partial<ChannelSettings>> {
    const channel = this.#channel
    const noted = await channel.registry.get(channel.tag)
    // An owner cannot be removed, and to miss a new limit only puts off deleting. One that was lifted must not be missed.
    const last = noted && isOwner(channel) ? channel.lastPublished : undefined
    // The channel may have been dropped, with its hold.
    if (noted === undefined) this.#held = undefined
    const roster = last && last.maxSize === undefined && this.#isAdmitted(last) ? last : await this.#authorize(options)
    // Creating the owner's channel, which is known to exist, holds its roster again.
    if (noted === undefined) await (isOwner(channel) ? create(channel, [], { local: true }) : register(channel))
    // Where there is an owner, anybody else's limit only hides entries on that device.
    const maxSize = channel.owner === null ? noted?.maxSize : roster.maxSize
    return { maxSize, appendSenderProfile: noted?.appendSenderProfile }
  }

  /** A writer that this store knows to be admitted does not wait for the network. */
  async #authorize(options: ReadOptions): Promise<Roster> {
    const channel = this.#channel
    const here = await ifAvailable(channel.published({ local: true }))
    const roster = here && this.#isAdmitted(here) ? here : await channel.published(options)
    if (!this.#isAdmitted(roster)) {
      if (roster.members.size === 0) throw notCreated(channel)
      throw new SkepError('NOT_AUTHORIZED', `${this.#author} is not a writer of the ${channel.title}.`, {
        fix: 'Ask the owner to add it.',
      })
    }
    // Held, so that the writer can go on posting offline whatever becomes of the cache.
    if (roster !== this.#held && channel.owner !== null && !isOwner(channel))
      this.#held = await channel.published({ local: true, hold: channel.hold })
    return roster
  }

  #isAdmitted({ members }: Roster): boolean {
    return this.#channel.owner === null || members.get(this.#author) === Infinity
  }

  async #has(text: string, latest: Snapshot, options: ReadOptions): Promise<boolean> {
    const channel = this.#channel
    const { roster, snapshots } = await View.load(channel, await channel.roster(options), options)
    const view = new View(channel, roster, new Map([...snapshots, [this.#author, latest]]))
    return this.#duplicates.has(view, JSON.parse(text), options)
  }
}

/** Adds deletes for all but the writer's `maxSize` latest entries. No other writer can bring those back into view. */
async function trim(latest: Snapshot, entries: Entry[], maxSize: number, options: ReadOptions): Promise<Change[]> {
  const excess = (await latest.count(options)) + entries.length - maxSize
  if (excess <= 0) return entries
  const keys = entries.map(({ key }) => key)
  for await (const { key } of latest.entries({ ...options, limit: excess })) keys.push(key)
  const oldest = keys.sort(compareBytes).slice(0, excess)
  return [...entries, ...oldest.map((key) => ({ key }))]
}
