import { SkepError } from '@skep/errors'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import type { FeedFork } from '@skep/feeds'
import { parseUser, type Signer } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import type { Writer } from '@skep/structure'
import { Keeping, readOptions, refusePrivacy } from '@skep/structure/internal'
import { keepEach } from '@skep/structure/internal/many-writers'
import type { Channel } from './channel.js'
import { type ChannelSource, parseMaxSize, parseWriters, type SpaceChannelSource } from './directory.js'
import { parseTime } from './ids.js'
import { admit, configure, create, expel, refuseInSpace, register } from './membership.js'
import { Poster } from './poster.js'
import { ChannelReader } from './reader.js'
import type { ChannelOptions, ChannelSettings, ObjectData, PostOptions, Time } from './types.js'

/** The store that channels are in, and the key that posts to them. */
export interface ChannelManagerConfig extends ChannelSource {
  /** Signs what is posted. Without one, the manager only reads. */
  signer?: Signer
  /** Whose channel is meant when a call names no owner, with `null` for nobody's. By default the signer's. */
  defaultOwner?: string | null
  /** JSON about the signer, such as its name, for the channels that have `appendSenderProfile` on. */
  profile?: unknown
}

/** The channels of a space. They have no owner, need not be created, and every writer of the space may post. */
export interface SpaceChannelsConfig extends SpaceChannelSource, Pick<ChannelManagerConfig, 'profile'> {}

/**
 * Time-ordered lists that many can write to. Each writer signs its own entries, and every reader merges them into the
 * same order. A manager holds nothing open, and any number, in any number of tabs, can share a store and a key.
 *
 * @example
 * ```ts
 * const channels = await ChannelManager.open({ store, signer })
 * await channels.createChannel('chat', { writers: [friend] })
 * await channels.append('chat', { text: 'Hello' })
 * channels.live({ channelId: 'chat' }).subscribe(({ added }) => console.log(added))
 * ```
 */
export class ChannelManager extends ChannelReader {
  /** See {@link ChannelManagerConfig.profile}. A change shows on later posts. */
  profile: unknown
  /** By tag, the channels that are kept offline. */
  readonly #keeping = new Keeping()

  constructor(config: ChannelManagerConfig | SpaceChannelsConfig) {
    const { signer, defaultOwner } = (config ?? {}) as ChannelManagerConfig
    super(config, signer)
    if (defaultOwner != null) refuseInSpace(this.directory.context, 'owner')
    refuseOptions(config, ['name'], 'A manager has many channels. Name one in each call.')
    this.defaultOwner = defaultOwner
    this.profile = config.profile
  }

  /** A manager. Each channel is opened when it is first used. */
  static async open(config: ChannelManagerConfig | SpaceChannelsConfig): Promise<ChannelManager> {
    return new ChannelManager(config)
  }

  /**
   * Creates a channel, with the owner and `writers` as its writers, unless it exists. For a channel of somebody else's,
   * or of nobody's, this only registers it on this device.
   * @param given - The options, or just the owner.
   */
  async createChannel(
    channelId: string,
    given: (ChannelOptions & { writers?: readonly string[] }) | string | null = {},
  ): Promise<void> {
    const options = orOwner(given)
    await create(this.#open(channelId, options), parseWriters(options.writers ?? []), options)
  }

  /**
   * Posts any JSON, of up to 1 MiB.
   * @throws {@link SkepError} `NOT_FOUND` if the channel has not been created; `NOT_AUTHORIZED` for anyone but a writer.
   */
  async append<T>(channelId: string, data: T, options: PostOptions = {}): Promise<ObjectData<T>> {
    return (await this.#post(channelId, [data], options, false))[0] as ObjectData<T>
  }

  /** {@link append}, under ONE's name. It also takes the owner, the timestamp and the author one after the other. */
  postToChannel<T>(channelId: string, data: T, options?: PostOptions): Promise<ObjectData<T>>
  postToChannel<T>(
    channelId: string,
    data: T,
    owner: string | null | undefined,
    timestamp?: Time,
    author?: string,
  ): Promise<ObjectData<T>>
  async postToChannel<T>(
    channelId: string,
    data: T,
    given?: PostOptions | string | null,
    timestamp?: Time,
    author?: string,
  ): Promise<ObjectData<T>> {
    const { space, self } = this.directory.context
    if (author !== undefined && parseUser(author) !== (space?.member ?? self))
      throw invalidArgument('author', "the address of the manager's signer", author)
    return this.append(channelId, data, { ...orOwner(given), ...(timestamp !== undefined && { timestamp }) })
  }

  /** Posts all the objects in one signed write, or none. Those of the same time keep their order. */
  async postManyToChannel<T>(
    channelId: string,
    objects: readonly T[],
    options: PostOptions & { /** One for each object. */ timestamps?: readonly Time[] } = {},
  ): Promise<ObjectData<T>[]> {
    if (!Array.isArray(objects)) throw invalidArgument('The objects', 'an array', objects)
    return this.#post(channelId, objects, options, false)
  }

  /**
   * Posts, unless the channel has equal data from any writer: then it resolves to `undefined`. The order of keys does
   * not matter. The first call reads the whole channel, and later ones only what has changed.
   */
  async postToChannelIfNotExist<T>(
    channelId: string,
    data: T,
    options: PostOptions | string | null = {},
  ): Promise<ObjectData<T> | undefined> {
    return (await this.#post(channelId, [data], orOwner(options), true))[0]
  }

  /** Who may post, sorted. It reads only the owner's list. */
  async getWriters(channelId: string, options: ChannelOptions = {}): Promise<string[]> {
    refuseInSpace(this.directory.context, 'writers')
    const { members } = await this.#open(channelId, options).roster(readOptions(options))
    return [...members.keys()].filter((writer) => members.get(writer) === Infinity).sort()
  }

  /** Lets an address post. In a channel without an owner, this device reads that writer from now on. */
  async addWriter(channelId: string, writer: string, options: ChannelOptions = {}): Promise<void> {
    await admit(this.#open(channelId, options), parseUser(writer), options)
  }

  /**
   * Ends a writer's part. What it has posted so far, as far as this device can tell, stays unless `purge` is set.
   * Whatever it signs later is ignored, however it is dated. It can still read: to end that, use a space.
   */
  async removeWriter(
    channelId: string,
    writer: string,
    options: ChannelOptions & { purge?: boolean } = {},
  ): Promise<void> {
    await expel(this.#open(channelId, options), parseUser(writer), options)
  }

  /** The settings as they hold on this device. */
  async getChannelSettings(channelId: string, options: ChannelOptions = {}): Promise<ChannelSettings> {
    const channel = this.#open(channelId, options)
    const [{ maxSize }, noted] = await Promise.all([
      channel.roster(readOptions(options)),
      channel.registry.get(channel.tag),
    ])
    const { appendSenderProfile = false, registerSenderProfile = false } = noted ?? {}
    return { maxSize, appendSenderProfile, registerSenderProfile }
  }

  /** Changes the settings that are given. `maxSize: undefined` lifts the limit. */
  async setChannelSettings(
    channelId: string,
    settings: Partial<ChannelSettings>,
    options: ChannelOptions = {},
  ): Promise<void> {
    for (const [name, value] of Object.entries(settings)) {
      if (name === 'maxSize') parseMaxSize(settings.maxSize)
      else if (name !== 'appendSenderProfile' && name !== 'registerSenderProfile')
        throw invalidArgument('A setting', 'maxSize, appendSenderProfile or registerSenderProfile', name)
      else if (typeof (value ?? false) !== 'boolean') throw invalidArgument(name, 'true or false', value)
    }
    await configure(this.#open(channelId, options), { ...settings }, options)
  }

  /** The hold that keeps what this device writes to a channel: for exporting it, or to see whether it has been sent. */
  getHold(channelId: string, options: Pick<ChannelOptions, 'owner'> = {}): string {
    return this.#open(channelId, options).hold
  }

  /** Where this store has seen the signer's writes to a channel fork, because its key wrote on two devices. */
  async forks(channelId: string, options: ChannelOptions = {}): Promise<FeedFork[]> {
    const maps = this.#open(channelId, options).ownMaps()
    return (await Promise.all(maps.map((map) => map.log.forks(readOptions(options))))).flat()
  }

  /**
   * The way to go on after the signer's key has written to a channel on several devices: the entries of all are kept.
   * Any of them may call it, in any order. Resolves to the number of writes that clashed, which is 0 if all is well.
   */
  async resolveForks(channelId: string, options: ChannelOptions = {}): Promise<number> {
    let forks = 0
    for (const map of this.#open(channelId, options).ownMaps()) forks += await map.log.resolveForks(options)
    return forks
  }

  /**
   * Fetches all of a channel and registers it. It is then kept current, with the writers who join, until `signal` aborts,
   * the channel is dropped or the manager closed.
   */
  async keepOffline(channelId: string, options: ReadOptions & Pick<ChannelOptions, 'owner'> = {}): Promise<void> {
    const channel = this.#open(channelId, options)
    const keep = ({ user }: Writer, options: ReadOptions): Promise<void> =>
      channel.entriesOf(user).log.keepOffline(options)
    const keepAll = async (options: ReadOptions): Promise<void> => {
      await register(channel)
      const roster = channel.owner === null ? undefined : channel.rosterMap(channel.owner).log.keepOffline(options)
      await Promise.all([roster, keepEach(channel.scope, channel.writers(), keep, options)])
    }
    await this.#keeping.start(channel.context.scope, options, keepAll, channel.tag)
  }

  /** {@link drop}, under its first name. */
  dropChannel(channelId: string, options: Pick<ChannelOptions, 'owner'> = {}): Promise<void> {
    return this.drop(channelId, options)
  }

  /** Lets go of a channel on this device. Copies elsewhere stay, and a later post continues from those. */
  async drop(channelId: string, options: Pick<ChannelOptions, 'owner'> = {}): Promise<void> {
    const channel = this.#open(channelId, options)
    this.#keeping.stop(channel.tag)
    for (const map of channel.ownMaps()) await map.drop()
    await channel.context.store.holds.drop(channel.hold)
    await channel.registry.update(channel.tag, () => undefined)
  }

  #post<T>(
    channelId: string,
    objects: readonly T[],
    options: PostOptions & { timestamps?: readonly Time[] },
    once: boolean,
  ): Promise<ObjectData<T>[]> {
    const poster = Poster.of(this.#open(channelId, options))
    const { timestamp, timestamps } = options
    if (timestamps !== undefined && timestamps?.length !== objects.length)
      throw invalidArgument('The number of timestamps', `that of the objects, ${objects.length}`, timestamps?.length)
    const times = timestamps
      ? Array.from(timestamps, (time) => parseTime('timestamp', time))
      : timestamp === undefined
        ? undefined
        : new Array<number>(objects.length).fill(parseTime('timestamp', timestamp))
    return poster.post([...objects], times, { profile: this.profile, once }, options)
  }

  #open(channelId: string, options: Pick<ChannelOptions, 'owner'>): Channel {
    if (typeof options !== 'object' || options === null)
      throw invalidArgument('The options', 'an object such as { owner }', options)
    refusePrivacy(options, false)
    const { owner = this.ownerByDefault() } = options
    if (owner !== undefined) return this.directory.open(channelId, owner)
    throw new SkepError('INVALID_ARGUMENT', 'It is not clear whose channel is meant.', {
      fix: 'Pass an owner, or give the manager a signer or a defaultOwner.',
    })
  }
}

function orOwner<T extends ChannelOptions>(given: T | string | null | undefined): Partial<T> {
  if (typeof given === 'string' || given === null) return { owner: given } as Partial<T>
  if (typeof given === 'object' || given === undefined) return given ?? {}
  throw invalidArgument('The options', 'an object such as { owner }', given)
}
