import { getRecord } from '@skep/blobs/internal'
import { isSkepError, SkepError, unsupportedVersion } from '@skep/errors'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import { DataListReader } from '@skep/feed-list'
import { type EpochFeedParams, EpochFeedReader, epochTopic } from '@skep/feeds/epoch'
import { decodeUtf8, isHex } from '@skep/hex'
import type { ReadOptions, Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { parseJson } from '@skep/structure'
import { isRecord, readOptions } from '@skep/structure/internal'
import { type Change, checkChanges, malformed } from './changes.js'
import { contentOf } from './content.js'
import { parseSaved } from './saved.js'

/** Names a document that Erebos wrote. */
export interface ErebosDocParams extends ReadOptions {
  /** Opened with `epochValidator`. It must have the document, or be connected to a remote that has. */
  store: Store
  /** The document's `metaFeed`, or the `{ user, topic }` that it was created with. */
  feed: EpochFeedParams
  /** The feeds of its other writers, whose edits are merged in. */
  sources?: readonly EpochFeedParams[]
}

interface Meta {
  dataFeed: EpochFeedParams & { time: number }
  snapshot?: { hash: string; time: number }
}

const VERSION = '1.0.0'
const LARGEST_RECORD = 256 << 20

/**
 * The content of a document that `@erebos/doc-sync` wrote, to give to a new document as its `doc`. A `Text` becomes a
 * string and a `Table` becomes `{ columns, rows }`; dates and counters stay what they are. Its history is not kept.
 * @throws {@link SkepError} `NOT_FOUND` if a feed has no document; `CHUNK_MISSING` or `MALFORMED` if a part of one cannot
 * be read. It never gives less than was written.
 */
export async function readErebosDoc<T = Record<string, unknown>>(params: ErebosDocParams): Promise<T> {
  const { store, feed, sources = [] } = params ?? {}
  refuseOptions(params, ['bzz', 'secret'], 'Give it a store that has the document. Erebos did not encrypt them.')
  if (!Array.isArray(sources)) throw invalidArgument('sources', 'a list of feeds', sources)
  const histories = await Promise.all([feed, ...sources].map((one) => readChanges(store, one, readOptions(params))))
  return contentOf(histories.flat()) as T
}

/**
 * {@link readErebosDoc} for what an Erebos document's `toJSON` gave, or for the `docString` in that.
 * @throws {@link SkepError} `MALFORMED`
 */
export function parseErebosDoc<T = Record<string, unknown>>(
  saved: string | { docString: string; sources?: readonly { docString: string }[] },
): T {
  const parts = typeof saved === 'string' ? [{ docString: saved }] : [saved, ...[saved?.sources ?? []].flat()]
  const histories = parts.map((part) => {
    if (typeof part?.docString === 'string') return parseSaved(part.docString)
    throw invalidArgument('docString', "the text that an Erebos document's toJSON() has", part?.docString)
  })
  return contentOf(histories.flat()) as T
}

/** The latest snapshot, and the list's entries after it. The list alone has everything too. */
async function readChanges(store: Store, feed: EpochFeedParams, options: ReadOptions): Promise<Change[]> {
  const { dataFeed, snapshot } = await readMeta(store, feed, options)
  const saved = snapshot && (await readSnapshot(store, snapshot.hash, options))
  const histories = [saved ?? []]
  const from = saved && snapshot ? snapshot.time + 1 : 0
  const list = new DataListReader({ store, feed: dataFeed, format: 'swarm-0.5' })
  const problems: SkepError[] = []
  list.problems.subscribe((problem) => problems.push(problem))
  for await (const { value } of list.iterate({ ...options, from }))
    histories.push(checkChanges(checkProtocol(value).changes))
  if (problems.length > 0) throw problems[0]
  const found = from + histories.length - 1
  if (found > dataFeed.time) return histories.flat()
  throw new SkepError('CHUNK_MISSING', `The document has ${dataFeed.time + 1} updates, but only ${found} were found.`, {
    fix: 'Connect to a node that has all of it.',
  })
}

async function readMeta(store: Store, feed: EpochFeedParams, options: ReadOptions): Promise<Meta> {
  const given = new EpochFeedReader({ store, feed })
  const below = { user: given.user, topic: epochTopic({ topic: given.topic, name: 'docsync/meta' }) }
  // The feed that a document was created with may hold something else, so the one below that is tried first.
  const update = (await new EpochFeedReader({ store, feed: below }).lookup(options)) ?? (await given.lookup(options))
  if (update === undefined) {
    throw new SkepError('NOT_FOUND', `No Erebos document by ${given.user} was found at the topic 0x${given.topic}.`, {
      fix: 'Check the feed, and connect the store to a node that has it.',
    })
  }
  if (update.data.length !== 32) throw malformed('its feed does not name a record')
  const meta = checkProtocol(parseJson(await getRecord(store, update.data, { ...options, maxSize: LARGEST_RECORD })))
  const { dataFeed, snapshot } = meta as Partial<Meta>
  if (!isHex(dataFeed?.user, 20) || !isHex(dataFeed?.topic, 32) || !isIndex(dataFeed?.time))
    throw malformed('it does not name its list of changes')
  const hasSnapshot = isHex(snapshot?.hash, 32) && isIndex(snapshot?.time)
  return { dataFeed: dataFeed as Meta['dataFeed'], snapshot: hasSnapshot ? snapshot : undefined }
}

/** `undefined` if it is lost or damaged. */
async function readSnapshot(store: Store, hash: string, options: ReadOptions): Promise<Change[] | undefined> {
  try {
    return parseSaved(decodeUtf8(await getRecord(store, hash, { ...options, maxSize: LARGEST_RECORD })))
  } catch (error) {
    if (isBadRecord(error) || isSkepError(error, 'CHUNK_MISSING')) return undefined
    throw error
  }
}

function checkProtocol(record: unknown): Record<string, unknown> {
  if (!isRecord(record) || record.protocol !== 'docsync') throw malformed('a record lacks "protocol": "docsync"')
  if (record.version !== VERSION) throw unsupportedVersion('Erebos document', record.version, VERSION)
  return record
}

function isIndex(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) >= 0
}
