import { checkInteger, checkLimit, invalidArgument, refuseOptions } from '@skep/errors/internal'
import { type HexInput, normalizeHex } from '@skep/hex'
import { parseUser, type Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { Scope, type SpaceAccess, spaceOf } from '@skep/structure'
import { checkSigner, Names, refusePrivacy } from '@skep/structure/internal'
import { Channel, type ChannelContext } from './channel.js'
import { refuseInSpace } from './membership.js'
import { listOf } from './query.js'
import { Registry } from './registry.js'
import { checkWriterCount } from './roster.js'
import type { ChannelInfo, ChannelName, ChannelSelection } from './types.js'
import { View } from './view.js'

/** Where to read channels from. */
export interface ChannelSource {
  store: Store
  /** 32 bytes that make every channel private, or a function that gives each channel's, if it has one. */
  secret?: HexInput | ((channel: ChannelName) => HexInput | undefined)
}

/** The space whose channels are meant. It stands for the store, the signer, the secret and the writers. */
export interface SpaceChannelSource {
  space: SpaceAccess
}

/** A channel that was selected, with what the selection says about reading it. */
export interface Target {
  channel: Channel
  info?: ChannelInfo
  writers?: readonly string[]
}

/** An open channel is only a cache, so beyond this many the one used longest ago is let go. */
const MOST_OPEN = 256
const LONGEST_ID = 1024
/** To ignore one of these would select more than was asked for. */
const ONE_SELECTORS = ['channelInfoHash', 'channelInfoHashes', 'channelInfoIdHash', 'channelInfoIdHashes']

/** Opens channels by name, and finds those that a selection means. */
export class Directory {
  readonly context: ChannelContext
  readonly registry: Registry
  readonly #secretOf: (channel: ChannelName) => string | undefined
  readonly #open = new Map<string, Channel>()
  /** The newest of those, which a run of posts asks for each time. */
  #last: { channel: Channel; secret: string | undefined } | undefined

  constructor(source: ChannelSource | SpaceChannelSource, signer?: Signer) {
    const space = spaceOf(source)
    const { store = space?.store as Store, secret } = source as Partial<ChannelSource>
    const scope = new Scope(space ? { ...source, store } : (source as ChannelSource))
    this.context = space ? contextIn(space, scope) : { store, scope, signer, self: signer && checkSigner(signer) }
    this.registry = Registry.of(store)
    const fixed = typeof secret === 'function' ? undefined : parseSecret(secret)
    this.#secretOf = typeof secret === 'function' ? (channel) => parseSecret(secret(channel)) : () => fixed
  }

  open(channelId: string, owner: string | null): Channel {
    this.context.scope.checkOpen()
    const name = { channelId: checkChannelId(channelId), owner: parseOwner(owner) }
    if (owner !== null) refuseInSpace(this.context, 'owner')
    const secret = this.#secretOf({ ...name })
    const last = this.#last
    if (last?.channel.channelId === channelId && last.channel.owner === name.owner && last.secret === secret)
      return last.channel
    const key = `${secret}/${name.owner}/${channelId}`
    const channel = this.#open.get(key) ?? new Channel(this.context, name, this.context.space?.keyring ?? secret)
    this.#open.delete(key)
    this.#open.set(key, channel)
    if (this.#open.size > MOST_OPEN) this.#open.delete(this.#open.keys().next().value as string)
    this.#last = { channel, secret }
    return channel
  }

  /** The channels that have been used lately. */
  recent(): Channel[] {
    return [...this.#open.values()]
  }

  /** Leaves out those that were registered with another secret than they have here. In a space, it gives all of its. */
  async registered(options: ReadOptions): Promise<Channel[]> {
    const { names } = this.context
    if (names) return (await names.list(options)).map((channelId) => this.open(channelId, null))
    const channels: Channel[] = []
    for await (const [tag, [{ channelId, owner }]] of this.registry.list()) {
      const channel = this.open(channelId, owner)
      if (channel.tag === tag) channels.push(channel)
    }
    return channels.sort((a, b) => (`${a.channelId}\0${a.owner}` < `${b.channelId}\0${b.owner}` ? -1 : 1))
  }

  /** @param defaultOwner - Whose channel an id alone stands for, besides those that are registered with it. */
  async select(selection: ChannelSelection, defaultOwner?: string | null): Promise<Target[]> {
    refuseOptions(
      selection,
      ONE_SELECTORS,
      'Name the channel by its id and owner, or a version of it by a channelInfo.',
    )
    refusePrivacy(selection, false)
    const ids = listOf('channelIds', selection.channelId, selection.channelIds)?.map(checkChannelId)
    const owners = listOf('owners', selection.owner, selection.owners)?.map(parseOwner)
    const infos = listOf('channelInfos', selection.channelInfo, selection.channelInfos)
    const writers = selection.writers && parseWriters(selection.writers)
    if (writers) refuseInSpace(this.context, 'writers')
    if (owners?.some((owner) => owner !== null)) refuseInSpace(this.context, 'owner')
    const matches = ({ channelId, owner }: ChannelName): boolean =>
      (ids?.includes(channelId) ?? true) && (owners?.includes(owner) ?? true)
    if (infos !== undefined)
      return infos.map((info) => ({ ...this.version(info), writers })).filter(({ channel }) => matches(channel))

    const named = (ids ?? []).flatMap((id) =>
      (owners ?? (defaultOwner === undefined ? [] : [defaultOwner])).map((owner) => this.open(id, owner)),
    )
    const isExact = ids && (owners || this.context.space)
    const channels = isExact ? named : [...named, ...(await this.registered(selection)).filter(matches)]
    return [...new Map(channels.map((channel) => [channel.tag, { channel, writers }])).values()]
  }

  version(info: ChannelInfo): Target {
    if (typeof info?.heads !== 'object' || info.heads === null || !Array.isArray(info.writers))
      throw invalidArgument('channelInfo', 'one that getMatchingChannelInfos or an update gave', info)
    return { channel: this.open(info.channelId, info.owner), info }
  }
}

export async function loadView({ channel, info, writers }: Target, options: ReadOptions): Promise<View> {
  if (info === undefined) return View.load(channel, await channel.roster(options, writers), options)
  const heads = new Map(
    Object.entries(info.heads).map(([user, head]) => [parseUser(user), checkInteger('A head', head)]),
  )
  if (channel.context.space) {
    const roster = { ...(await channel.published(options)), maxSize: parseMaxSize(info.maxSize) }
    return View.load(channel, roster, options, new Map([...heads].filter(([user]) => roster.members.has(user))))
  }
  checkWriterCount(heads.size)
  if ([...heads.keys()].some((user) => user !== channel.owner)) await channel.learnPins(options)
  const members = new Map([...heads, ...parseWriters(info.writers).map((writer) => [writer, Infinity] as const)])
  return View.load(channel, { members, maxSize: parseMaxSize(info.maxSize) }, options, heads)
}

export function parseWriters(writers: readonly string[]): string[] {
  if (!Array.isArray(writers)) throw invalidArgument('writers', 'an array of addresses', writers)
  checkWriterCount(writers.length)
  return [...new Set(writers.map((writer) => parseUser(writer)))]
}

export function parseMaxSize(maxSize: number | undefined): number | undefined {
  return maxSize === undefined ? undefined : checkInteger('maxSize', maxSize, { min: 1 })
}

function contextIn(space: SpaceAccess, scope: Scope): ChannelContext {
  return {
    store: space.store,
    scope,
    space,
    names: new Names(space, 'channels', scope),
    get signer() {
      return space.signer
    },
    get self() {
      return space.signer.address
    },
  }
}

function parseOwner(owner: string | null): string | null {
  return owner === null ? null : parseUser(owner)
}

function parseSecret(secret: HexInput | undefined): string | undefined {
  return secret === undefined ? undefined : normalizeHex(secret, { name: 'The secret', length: 32 })
}

function checkChannelId(id: unknown): string {
  if (typeof id !== 'string' || id === '' || /\p{Cs}/u.test(id)) throw invalidArgument('The channel id', 'text', id)
  checkLimit('length of a channel id', id.length, LONGEST_ID)
  return id
}
