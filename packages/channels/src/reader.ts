import { SkepError } from '@skep/errors'
import { collect } from '@skep/internal/async'
import { parseUser, type Signer } from '@skep/secp256k1'
import { type Pages, readOptions } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import { typeOf } from './content.js'
import { type ChannelSource, Directory, loadView, type SpaceChannelSource, type Target } from './directory.js'
import { splitId } from './ids.js'
import { observeChannels } from './live.js'
import { idsOf, isDescending, runQuery } from './query.js'
import type { ChannelInfo, ChannelName, ChannelSelection, ChannelUpdate, ObjectData, QueryOptions } from './types.js'
import type { View } from './view.js'

/** The half of `ChannelManager` that reads. */
export class ChannelReader {
  /** Whose channel is meant when a call names no owner, with `null` for nobody's. By default the signer's. */
  defaultOwner: string | null | undefined
  /** Emits for each entry, update or node that was left out because it is malformed or nobody has it, with `details.user`. */
  readonly problems: Observable<SkepError>
  /** {@link live} for every channel that is, or will be, registered. */
  readonly onUpdated: Observable<ChannelUpdate>
  /** @internal */
  protected readonly directory: Directory

  /** @internal */
  constructor(source: ChannelSource | SpaceChannelSource, signer: Signer | undefined) {
    this.directory = new Directory(source, signer)
    this.problems = this.directory.context.scope.problems
    this.onUpdated = this.live()
  }

  /**
   * The channels that have been created or posted to on this device, by id. No remote is asked. In a space, those that
   * any of its writers has created or posted to.
   */
  async channels(selection: ChannelSelection = {}): Promise<ChannelName[]> {
    const { registry, context } = this.directory
    const listed = await context.names?.list(selection)
    const names: ChannelName[] = []
    for (const { channel } of await this.directory.select({ ...selection, local: true }, context.space && null)) {
      if (listed?.includes(channel.channelId) ?? (await registry.get(channel.tag)))
        names.push({ channelId: channel.channelId, owner: channel.owner })
    }
    return names
  }

  /** The latest version of each selected channel that exists, or else the versions that the selection names. */
  async getMatchingChannelInfos(selection: ChannelSelection = {}): Promise<ChannelInfo[]> {
    const views = await this.#views(selection)
    return views.filter(({ roster }) => roster.keys || roster.members.size > 0).map(({ info }) => info)
  }

  /** One entry, or `undefined` if there is none. See {@link getObjectById} for how its channel is found. */
  async get<T = unknown>(id: string, selection: ChannelSelection = {}): Promise<ObjectData<T> | undefined> {
    return (await this.getObjects<T>({ ...selection, ids: [id] }))[0]
  }

  /** The entries that match, oldest first or with `reverse` newest first, read as they are needed. */
  iterate<T = unknown>(query: QueryOptions & { reverse?: boolean } = {}): AsyncGenerator<ObjectData<T>, void> {
    return this.objectIterator({ orderBy: query.reverse ? 'descending' : 'ascending', ...query })
  }

  /** Ends all following and keeping; later calls reject with `CLOSED`. What is stored stays. */
  async close(): Promise<void> {
    this.directory.context.scope.close()
    for (const { scope } of this.directory.recent()) scope.close()
  }

  /** The entries that match, oldest first by default. With `count`, the latest that many, in either order. */
  async getObjects<T = unknown>(query: QueryOptions = {}): Promise<ObjectData<T>[]> {
    const descending = isDescending(query, false)
    const objects = (await collect(this.#run<T>(query, true))).flat()
    return descending ? objects : objects.reverse()
  }

  /** {@link getObjects} for the objects of one type. */
  getObjectsWithType<T = unknown>(type: string, query: QueryOptions = {}): Promise<ObjectData<T>[]> {
    return this.getObjects({ ...query, type, types: undefined })
  }

  /**
   * One entry, without a scan. Its channel must be registered, or have been read lately, unless `selection` names it.
   * @throws {@link SkepError} `NOT_FOUND`
   */
  async getObjectById<T = unknown>(id: string, selection: ChannelSelection = {}): Promise<ObjectData<T>> {
    const object = await this.get<T>(id, selection)
    if (object !== undefined) return object
    throw new SkepError('NOT_FOUND', `There is no entry ${id}.`, {
      fix: 'If its channel is new to this device, pass the channelId and the owner too.',
    })
  }

  /** {@link getObjectById}, which also throws `NOT_FOUND` if the object is of another type. */
  async getObjectWithTypeById<T = unknown>(
    id: string,
    type: string,
    selection: ChannelSelection = {},
  ): Promise<ObjectData<T>> {
    const object = await this.getObjectById<T>(id, selection)
    if (typeOf(object.data) === type) return object
    throw new SkepError('NOT_FOUND', `The entry ${id} is not of the type ${JSON.stringify(type)}.`, {
      details: { type: typeOf(object.data) },
    })
  }

  /** The entries that match, newest first by default, read as they are needed. `count` takes the first that many. */
  async *objectIterator<T = unknown>(query: QueryOptions = {}): AsyncGenerator<ObjectData<T>, void> {
    for await (const page of this.#run<T>(query, isDescending(query, true))) for (const object of page) yield object
  }

  /** {@link objectIterator} for the objects of one type. */
  objectIteratorWithType<T = unknown>(type: string, query: QueryOptions = {}): AsyncGenerator<ObjectData<T>, void> {
    return this.objectIterator({ ...query, type, types: undefined })
  }

  /**
   * Emits whenever a selected channel gains or loses entries or writers: from now on, or with `channelInfo` from that
   * version on, so that nothing falls between a query and its updates. It outlasts outages, and completes when the
   * manager or its store closes.
   */
  live<T = unknown>(selection: ChannelSelection = {}): Observable<ChannelUpdate<T>> {
    return observeChannels(this.directory, selection, this.ownerByDefault()) as Observable<ChannelUpdate<T>>
  }

  /** The profile on the latest entry by `author` that was read from a channel with `registerSenderProfile` on. */
  async getSenderProfile(author: string): Promise<unknown> {
    return this.directory.registry.profileOf(parseUser(author))
  }

  /** @internal */
  protected ownerByDefault(): string | null | undefined {
    const { space, self } = this.directory.context
    return this.defaultOwner === undefined ? (space ? null : self) : this.defaultOwner
  }

  #run<T>(query: QueryOptions, reverse: boolean): Pages<ObjectData<T>> {
    return runQuery(() => this.#views(query), query, reverse) as Pages<ObjectData<T>>
  }

  async #views(query: QueryOptions): Promise<View[]> {
    const { directory } = this
    let targets: Target[] = await directory.select(query, this.ownerByDefault())
    const tags = idsOf(query)?.map((id) => splitId(id).tag)
    if (tags !== undefined) {
      // An id tells its channel, so no other is opened.
      const { channelId, channelIds, owner, owners, channelInfo, channelInfos } = query
      if ([channelId, channelIds, owner, owners, channelInfo, channelInfos].every((option) => option === undefined)) {
        const others = directory.recent().filter(({ tag }) => !targets.some(({ channel }) => channel.tag === tag))
        targets.push(...others.map((channel) => ({ channel })))
      }
      targets = targets.filter(({ channel }) => tags.includes(channel.tag))
    }
    return Promise.all(targets.map((target) => loadView(target, readOptions(query))))
  }
}
