import { checkInteger, invalidArgument, refuseOptions } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import { parseUser, type Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { type FeedParams, feedTopic, type SpaceConfig } from '@skep/structure'
import { FORMAT_NAME } from './feed/source.js'

/** Which document to open, and where. */
export interface DocReaderParams {
  /** Where the document is kept, and through whose remotes it syncs. */
  store: Store
  /** Names the document and its writer. Give it the same `name` for all its writers. */
  feed: FeedParams
  /** 32 bytes that make the document private. All its writers use the same. */
  secret?: HexInput
  /** The hold that keeps it. `doc/<user>/<topic>` for a writer, and `doc-copy/<user>/<topic>` for a reader. */
  hold?: string
}

/** Which document to keep up to date, and how. */
export interface DocSubscriberParams extends DocReaderParams {
  /** Asks for updates every so many milliseconds. By default feeds are watched instead. */
  pullInterval?: number
}

/** Which document to write, and with which key. */
export interface DocWriterParams extends DocReaderParams {
  /** Must have the key of `feed.user`. */
  signer: Signer
  /** Writes a snapshot at least every so many pushes. By default the size of the document alone decides. */
  snapshotFrequency?: number
  /** How many snapshots stay held: 1 by default, or up to `Infinity`. History does not depend on them. */
  keepSnapshots?: number
}

/** Another writer of a document: its feed, or anything that has that as its `metaFeed`, such as an open document. */
export type DocSource = FeedParams | { metaFeed: FeedParams }

/** Which document to write, and whose edits to merge into it. */
export interface DocSynchronizerParams extends DocWriterParams, DocSubscriberParams {
  /** The other writers. They need not have written yet, and this document's own feed may be among them. */
  sources?: readonly DocSource[]
  /** Gathers edits for this many milliseconds before it pushes them. 0 by default. */
  pushInterval?: number
}

/**
 * The same parameters for a document in a space, which stands for the store, the key, the secret and the sources. All the
 * space's writers write the document, and its authors are the ids of their accounts.
 */
export type InSpace<Params> = SpaceConfig & Omit<Params, 'store' | 'feed' | 'signer' | 'secret' | 'sources' | 'hold'>

/** A document's parameters in either form. */
export type OrInSpace<Params> = Params | InSpace<Params>

/**
 * How long to wait for the remotes, and whether to ask them at all. With `sure`, a document of which nothing is here is
 * not taken to be empty until a remote has said so: the call rejects with `UNREACHABLE` if none can be asked.
 */
export type PullOptions = Omit<ReadOptions, 'hold'>

/** A document as JSON. It is not encrypted, even if the document is private. */
export interface DocSerialized {
  /** A snapshot of the saved changes, in hex. */
  docString: string
  /** The changes that had not been pushed, in hex. Only a writer with the same key takes them. */
  unsaved?: string[]
  /** The `feed` that the document was opened with. */
  metaFeed: FeedParams
  /** The feed below that, which has its records. */
  dataFeed: FeedParams
}

/** A synchronizer as JSON. */
export interface DocSynchronizerSerialized extends DocSerialized {
  /** The feeds of the other writers. */
  sources: FeedParams[]
}

export type FromJSON<Params> = Omit<Params, 'feed'> & DocSerialized

export function checkParams(params: object): void {
  if (typeof params !== 'object' || params === null)
    throw invalidArgument('params', '{ store, feed } or { space, name }', params)
  refuseOptions(
    params,
    ['bzz', 'list', 'time'],
    'A document needs only a store and a feed, and finds the rest from them.',
  )
  refuseOptions(params, ['format'], "Read Erebos's documents with readErebosDoc, from '@skep/doc-sync/erebos'.")
}

export function checkPullInterval({ pullInterval }: { pullInterval?: number }): number | undefined {
  return pullInterval === undefined
    ? undefined
    : checkInteger('pullInterval', pullInterval, { min: 1, max: 2 ** 31 - 1 })
}

/** The parameters that open what `toJSON` gave. */
export function paramsOf<Params extends DocSerialized>(params: Params): Params & { feed: FeedParams } {
  checkParams(params)
  refuseOptions(params, ['space'], 'A space keeps its documents, so open this one by its name.')
  return { ...params, feed: params.metaFeed }
}

export function plainFeed(source: DocSource): FeedParams {
  if (typeof source !== 'object' || source === null) throw invalidArgument('feed', '{ user, name }', source)
  const { user, name, topic } = 'metaFeed' in source ? plainFeed(source.metaFeed) : source
  return {
    user: parseUser(user),
    ...(name !== undefined && { name }),
    ...(topic !== undefined && { topic: feedTopic({ topic }) }),
  }
}

/** The feed that has the records of the document called `feed`, which is thus free for other structures too. */
export function dataFeedOf(feed: FeedParams): FeedParams {
  return { user: feed.user, topic: feedTopic({ topic: feedTopic(feed), name: FORMAT_NAME }) }
}
