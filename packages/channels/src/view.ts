import type { SkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Entry } from '@skep/tree'
import type { Snapshot } from '@skep/tree/signed'
import type { Channel } from './channel.js'
import { KEY_SIZE, keyAt, splitId, toId } from './ids.js'
import type { Roster } from './roster.js'
import { byId, mergePages, type Pages, takePages } from './sequences.js'
import type { ChannelDifference, ChannelInfo, ObjectData } from './types.js'
import { findFloor, type Stack } from './window.js'

/** The ids from `start` up to, and without, `end`. */
export interface IdRange {
  start: string
  end?: string
  reverse: boolean
}

/** One version of a channel: a version of each writer's map, merged as it is read. It never changes. */
export class View {
  readonly channel: Channel
  readonly roster: Roster
  readonly snapshots: ReadonlyMap<string, Snapshot>
  #floor: string | undefined

  constructor(channel: Channel, roster: Roster, snapshots: ReadonlyMap<string, Snapshot>) {
    this.channel = channel
    this.roster = roster
    this.snapshots = snapshots
  }

  /** @param heads - The version of each member's map. By default the latest that counts. */
  static async load(
    channel: Channel,
    roster: Roster,
    options: ReadOptions,
    heads?: ReadonlyMap<string, number>,
  ): Promise<View> {
    const loaded = await Promise.all(
      [...(heads ?? roster.members)].map(async ([writer, version]) => {
        const snapshot = await (heads
          ? channel.orReport(writer, () => channel.entriesOf(writer).snapshot({ ...options, version }))
          : loadSnapshot(channel, writer, version, options))
        return snapshot ? [[writer, snapshot] as const] : []
      }),
    )
    return new View(channel, roster, new Map(loaded.flat()))
  }

  get info(): ChannelInfo {
    const { channelId, owner } = this.channel
    const { members, maxSize } = this.roster
    const all = [...members.keys()].sort()
    const writers = all.filter((writer) => members.get(writer) === Infinity)
    const heads = Object.fromEntries(all.map((writer) => [writer, this.snapshots.get(writer)?.version ?? 0]))
    return { channelId, owner, writers, heads, ...(maxSize === undefined ? {} : { maxSize }) }
  }

  async *pages(range: IdRange, options: ReadOptions): Pages<ObjectData> {
    const { channel } = this
    const start = later(range.start, await this.#findFloor(options))
    const { end, reverse } = range
    const sources = [...this.snapshots].map(([author, snapshot]) => {
      const [gte, lt] = [start, end].map((bound) => (bound ? keyAt(bound, author, channel.tag) : undefined))
      const pages = snapshot.pages({ ...options, gte, lt, reverse })
      return this.#decoded(author, pages, (page) => channel.decode(author, page))
    })
    for await (const page of mergePages(sources, reverse)) yield await this.#seen(page)
  }

  /** The entries that have these ids, oldest first, by one path each. */
  async find(ids: readonly string[], options: ReadOptions): Promise<ObjectData[]> {
    const { channel } = this
    const floor = await this.#findFloor(options)
    const wanted = ids
      .filter((id) => id >= floor)
      .map(splitId)
      .filter(({ tag }) => tag === channel.tag)
    const found = [...this.snapshots].map(async ([author, snapshot]) => {
      const keys = wanted.filter((id) => id.author === author).map(({ key }) => key)
      const values = (await channel.orReport(author, () => snapshot.getMany(keys, options))) ?? []
      return channel.decode(
        author,
        values.flatMap((value, i) => (value ? [{ key: keys[i] as Uint8Array, value }] : [])),
      )
    })
    return this.#seen((await Promise.all(found)).flat().sort(byId))
  }

  /** The entries that only one of this and `next` has. The cost follows their number. */
  async *differences(next: View, reverse: boolean, options: ReadOptions): Pages<ChannelDifference> {
    const [ours, theirs] = await Promise.all([this.#findFloor(options), next.#findFloor(options)])
    const floor = later(ours, theirs)
    const writers = new Set([...this.snapshots.keys(), ...next.snapshots.keys()])
    const sources = [...writers].map((author) =>
      takePages(this.#changesBy(author, next, reverse, options), Infinity, ({ id }) => id >= floor),
    )
    if (ours !== theirs) {
      // Below the higher floor, only the other version has anything.
      const isNew = theirs < ours
      const pages = (isNew ? next : this).pages({ start: '', end: floor, reverse }, options)
      sources.push(this.#decoded('', pages, (page) => page.map((object) => ({ ...object, isNew }))))
    }
    for await (const page of mergePages(sources, reverse)) yield await this.#seen(page)
  }

  async *#changesBy(author: string, next: View, reverse: boolean, options: ReadOptions): Pages<ChannelDifference> {
    const empty = (): Promise<Snapshot> => this.channel.entriesOf(author).snapshot({ version: 0 })
    const [before, after] = [
      this.snapshots.get(author) ?? (await empty()),
      next.snapshots.get(author) ?? (await empty()),
    ]
    if (before === after) return
    const side = (key: Uint8Array, value: Uint8Array | undefined, isNew: boolean): ChannelDifference[] =>
      this.channel.decode(author, value ? [{ key, value }] : []).map((object) => ({ ...object, isNew }))
    yield* this.#decoded(author, before.diff(after, { ...options, reverse }), ({ key, before, after }) => [
      ...side(key, before, false),
      ...side(key, after, true),
    ])
  }

  /** A writer's sequence ends at a node that the writer got wrong. */
  async *#decoded<S, T>(author: string, source: AsyncIterable<S>, decode: (item: S) => T[]): Pages<T> {
    try {
      for await (const item of source) {
        const page = decode(item)
        if (page.length > 0) yield page
      }
    } catch (error) {
      if (!isBadRecord(error)) throw error
      this.channel.report(author, error as SkepError)
    }
  }

  async #seen<T extends ObjectData>(objects: T[]): Promise<T[]> {
    const { registry, tag } = this.channel
    const hasProfiles = objects.some(({ senderProfile }) => senderProfile !== undefined)
    if (hasProfiles && (await registry.get(tag))?.registerSenderProfile) await registry.noteProfiles(objects)
    return objects
  }

  /** The id below which entries are beyond `maxSize`. */
  async #findFloor(options: ReadOptions): Promise<string> {
    const { maxSize } = this.roster
    if (maxSize === undefined) return ''
    this.#floor ??= await findFloor(
      await Promise.all([...this.snapshots].map(([author, snapshot]) => this.#stackOf(author, snapshot, options))),
      maxSize,
    )
    return this.#floor
  }

  async #stackOf(author: string, snapshot: Snapshot, options: ReadOptions): Promise<Stack> {
    const { channel } = this
    const idAt = async (depth: number): Promise<string> => {
      const entry: Entry | undefined = await channel.orReport(author, () => snapshot.at(-depth, options))
      return entry?.key.length === KEY_SIZE ? toId(entry.key, author, channel.tag) : ''
    }
    return { count: (await channel.orReport(author, () => snapshot.count(options))) ?? 0, idAt }
  }
}

/** The latest version of a writer's map that is not beyond `until`. */
export async function loadSnapshot(
  channel: Channel,
  writer: string,
  until: number,
  options: ReadOptions,
): Promise<Snapshot | undefined> {
  const map = channel.entriesOf(writer)
  const latest = async (): Promise<number> =>
    (await map.version({ local: true })) >= until ? until : Math.min(until, await map.version(options))
  const version = until === Infinity ? undefined : await latest()
  return channel.orReport(writer, () => map.snapshot({ ...options, version }))
}

function later(a: string, b: string): string {
  return a > b ? a : b
}
