import { compareBytes } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { mergePages, type Pages } from '@skep/structure/internal'
import type { Difference } from '@skep/tree'
import type { Snapshot } from '@skep/tree/signed'
import type { Channel } from './channel.js'
import { byId, splitId, stampOf, versionOf } from './ids.js'
import type { Roster } from './roster.js'
import type { ChannelDifference, ChannelInfo, ObjectData } from './types.js'
import { cut, EVERYTHING, findWindow, type IdRange, isWithin, keysOf } from './window.js'

/** One version of a channel: a version of each writer's map, merged as it is read. It never changes. */
export class View {
  readonly channel: Channel
  readonly roster: Roster
  readonly snapshots: ReadonlyMap<string, Snapshot>
  #window: IdRange[] | undefined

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
    const snapshots = new Map<string, Snapshot>()
    const view = new View(channel, roster, snapshots)
    const loading = [...(heads ?? roster.members)].map(async ([writer, version]) => {
      // A key's removal from a space may have taken back the version that was asked for.
      const isExact = heads && roster.keys?.get(writer)?.revision === undefined
      const snapshot = await channel
        .entriesOf(writer)
        .snapshot({ ...options, ...(isExact ? { version } : { cut: version }) })
        .catch((error) => view.#excuse(writer, error, options))
      if (snapshot) snapshots.set(writer, snapshot)
    })
    await Promise.all(loading)
    return view
  }

  get info(): ChannelInfo {
    const { channelId, owner } = this.channel
    const { members, maxSize, keys } = this.roster
    const headOf = (writer: string): number => this.snapshots.get(writer)?.version ?? 0
    const all = [...members.keys()].filter((writer) => !keys || headOf(writer) > 0).sort()
    const present = all.filter((writer) => members.get(writer) === Infinity && !keys?.get(writer)?.revision)
    const writers = [...new Set(present.map((writer) => keys?.get(writer)?.member ?? writer))].sort()
    const heads = Object.fromEntries(all.map((writer) => [writer, headOf(writer)]))
    return { channelId, owner, writers, heads, ...(maxSize === undefined ? {} : { maxSize }) }
  }

  async *pages(wanted: readonly IdRange[], reverse: boolean, options: ReadOptions): Pages<ObjectData> {
    const { channel } = this
    const ranges = cut(wanted, await this.#visible(options), true)
    for (const range of reverse ? ranges.reverse() : ranges) {
      const sources = [...this.snapshots].map(([author, snapshot]) => {
        const pages = snapshot.pages({ ...options, ...keysOf(range, author, channel.tag), reverse })
        return this.#decoded(author, pages, (page) => channel.decode(author, page), options)
      })
      for await (const page of mergePages(sources, byId(reverse))) yield await this.#seen(page)
    }
  }

  /** The entries that have these ids, oldest first, by one path each. */
  async find(ids: readonly string[], options: ReadOptions): Promise<ObjectData[]> {
    const { channel } = this
    const visible = await this.#visible(options)
    const wanted = ids
      .filter((id) => isWithin(id, visible))
      .map(splitId)
      .filter(({ tag }) => tag === channel.tag)
    const found = [...this.snapshots].map(async ([author, snapshot]) => {
      const keys = wanted.filter((id) => id.author === author).map(({ key }) => key)
      const values =
        (await snapshot.getMany(keys, options).catch((error) => this.#excuse(author, error, options))) ?? []
      return channel.decode(
        author,
        values.flatMap((value, i) => (value ? [{ key: keys[i] as Uint8Array, value }] : [])),
      )
    })
    return this.#seen((await Promise.all(found)).flat().sort(byId(false)))
  }

  /** The entries that only one of this and `next` has. The cost follows their number. */
  async *differences(next: View, reverse: boolean, options: ReadOptions): Pages<ChannelDifference> {
    const [ours, theirs] = await Promise.all([this.#visible(options), next.#visible(options)])
    const both = cut(ours, theirs, true)
    const side = (
      author: string,
      key: Uint8Array,
      value: Uint8Array | undefined,
      isNew: boolean,
    ): ChannelDifference[] =>
      this.channel
        .decode(author, value ? [{ key, value }] : [])
        .flatMap((object) => (isWithin(object.id, both) ? { ...object, isNew } : []))
    const sources = [...new Set([...this.snapshots.keys(), ...next.snapshots.keys()])].map((author) =>
      next.#decoded(
        author,
        this.#changesBy(author, next, reverse, options),
        ({ key, before, after }) => [...side(author, key, before, false), ...side(author, key, after, true)],
        options,
      ),
    )
    // Where only one of the versions has its window, all that it has there differs.
    for (const [view, only] of [
      [this, cut(ours, theirs, false)],
      [next, cut(theirs, ours, false)],
    ] as const) {
      const marked = (page: ObjectData[]): ChannelDifference[] =>
        page.map((object) => ({ ...object, isNew: view === next }))
      if (only.length > 0) sources.push(this.#decoded('', view.pages(only, reverse, options), marked, options))
    }
    for await (const page of mergePages(sources, byId(reverse))) yield await this.#seen(page)
  }

  /** If nobody has the earlier tree any more, what is new is told by the number of the write that each key has. */
  async *#changesBy(author: string, next: View, reverse: boolean, options: ReadOptions): AsyncGenerator<Difference> {
    const { empty } = this.channel.entriesOf(author)
    const [before, after] = [this.snapshots.get(author) ?? empty, next.snapshots.get(author) ?? empty]
    let last: Uint8Array | undefined
    try {
      for await (const difference of before === after ? [] : before.diff(after, { ...options, reverse })) {
        last = difference.key
        yield difference
      }
    } catch (error) {
      if (before === empty || !(await this.channel.scope.isLost(error, options))) throw error
      for await (const { key, value } of after.entries({ ...options, reverse })) {
        const isAhead = last === undefined || compareBytes(key, last) * (reverse ? -1 : 1) > 0
        if (isAhead && versionOf(key) >= before.version) yield { key, before: undefined, after: value }
      }
    }
  }

  /** A writer's sequence ends at a node that the writer got wrong, or that nobody has. */
  async *#decoded<S, T>(
    author: string,
    source: AsyncIterable<S>,
    decode: (item: S) => T[],
    options: ReadOptions,
  ): Pages<T> {
    try {
      for await (const item of source) {
        const page = decode(item)
        if (page.length > 0) yield page
      }
    } catch (error) {
      await this.#excuse(author, error, options)
    }
  }

  #excuse(user: string, error: unknown, options: ReadOptions): Promise<undefined> {
    return this.channel.scope.excuse(error, { user, hasOthers: this.roster.members.size > 1 }, options)
  }

  async #seen<T extends ObjectData>(objects: T[]): Promise<T[]> {
    const { registry, tag } = this.channel
    for (const end of [objects[0], objects.at(-1)]) registry.noteLatest(tag, end && stampOf(end))
    const hasProfiles = objects.some(({ senderProfile }) => senderProfile !== undefined)
    if (hasProfiles && (await registry.get(tag))?.registerSenderProfile) await registry.noteProfiles(objects)
    return objects
  }

  async #visible(options: ReadOptions): Promise<IdRange[]> {
    const [{ maxSize }, { tag }] = [this.roster, this.channel]
    if (maxSize === undefined) return EVERYTHING
    const excuse = (author: string, error: unknown): Promise<undefined> => this.#excuse(author, error, options)
    this.#window ??= await findWindow(this.snapshots, { maxSize, tag }, excuse, options)
    return this.#window
  }
}
