import type { AppendOptions } from '@skep/feeds'
import type { ReadOptions } from '@skep/store'

/** A date, or milliseconds since 1970. */
export type Time = Date | number

/** What names a channel. */
export interface ChannelName {
  channelId: string
  /** The address of whoever decides who may write, or `null` if each reader does, or a space. */
  owner: string | null
}

/** One version of a channel. It is plain JSON, so it can be stored or sent, and be read again later. */
export interface ChannelInfo extends ChannelName {
  /** Who may post, sorted; empty if the owner has not created the channel. In a space, those of them who have posted. */
  writers: string[]
  /** For each key that writes or once wrote, how many of its writes count. */
  heads: Record<string, number>
  maxSize?: number
}

/** An entry of a channel. */
export interface ObjectData<T = unknown> {
  /** The same on every device. As text, ids sort in the order of the entries. */
  id: string
  channelId: string
  channelOwner: string | null
  /** The address that signed it, or in a space the id of its author's account. */
  author: string
  /** Milliseconds since 1970, by the author's word. */
  timestamp: number
  creationTime: Date
  data: T
  /** What the author said of itself, if it has `appendSenderProfile` on. */
  senderProfile?: unknown
}

/** An entry that only one of two versions has. */
export interface ChannelDifference<T = unknown> extends ObjectData<T> {
  /** True if only the next version has it, and false if only the current one does. */
  isNew: boolean
}

/** What has changed in one channel. */
export interface ChannelUpdate<T = unknown> {
  /** The channel after the update. */
  info: ChannelInfo
  /** Oldest first. A backdated entry belongs before some that came earlier: place entries by `id`. */
  added: ObjectData<T>[]
  /** Entries that fell out of `maxSize`, or that count no longer because their writer was removed. */
  removed: ObjectData<T>[]
}

/** How a channel behaves. */
export interface ChannelSettings {
  /**
   * The channel has only this many entries, the latest. The owner's setting holds for everyone, and anybody else's
   * for that device. Each writer deletes its own excess when it next posts.
   */
  maxSize: number | undefined
  /** Attaches the manager's `profile` to what this device posts. */
  appendSenderProfile: boolean
  /** Remembers the profiles on the entries that this device reads, for `getSenderProfile`. */
  registerSenderProfile: boolean
}

/** Whose channel a call is about, and how it waits. */
export interface ChannelOptions extends AppendOptions {
  /** The manager's `defaultOwner` by default, and `null` for a channel that has none. */
  owner?: string | null
}

/** How to post. */
export interface PostOptions extends ChannelOptions {
  /** By default now, or just after the latest entry that has been seen. Any time will do: a backdated entry costs no more than another. */
  timestamp?: Time
}

/** With both ids and owners, exactly those channels. With less, whichever match among those registered here. */
export interface ChannelSelection extends ReadOptions {
  channelId?: string
  channelIds?: readonly string[]
  owner?: string | null
  owners?: readonly (string | null)[]
  /** Whose entries make up a channel without an owner, in place of the list that is registered here. */
  writers?: readonly string[]
  /** An earlier version to read, in place of the latest. */
  channelInfo?: ChannelInfo
  channelInfos?: readonly ChannelInfo[]
}

/** Which entries of the selected channels to read. */
export interface ObjectFilter {
  /** The earliest time. */
  from?: Time
  /** The latest time, which is included. */
  to?: Time
  /** Only entries before the one with this id: the page above it. */
  before?: string
  after?: string
  id?: string
  ids?: readonly string[]
  /** Only objects whose `$type$`, or else `type`, is this. */
  type?: string
  types?: readonly string[]
}

/** Which entries to read, and in what order. */
export interface QueryOptions extends ChannelSelection, ObjectFilter {
  /** The most entries to give. */
  count?: number
  /** By time. Arrays are ascending by default, and iterators descending. */
  orderBy?: 'ascending' | 'descending'
}
