/** A feed manifest names a feed by a reference, which is how Bee's `/bzz` route and ENS point at one. */
import { type ChunkSource, splitBlob } from '@skep/blobs'
import {
  decodeMantarayNode,
  encodeMantarayNode,
  getRecord,
  isMantarayNode,
  type MantarayFork,
} from '@skep/blobs/internal'
import { SkepError } from '@skep/errors'
import { decodeUtf8, encodeUtf8, type HexInput, isHex, normalizeHex } from '@skep/hex'
import { parseUser } from '@skep/secp256k1'
import type { PutOptions, ReadOptions, Store } from '@skep/store'
import { type FeedParams, feedTopic } from '@skep/structure'

const LARGEST_MANIFEST = 64 << 10
const HAS_VALUE = 2

/** Stores the manifest that Bee would make for a feed, in the feed's own hold by default, and resolves to its reference. */
export async function createFeedManifest(
  store: Store,
  feed: FeedParams,
  options: Pick<PutOptions, 'hold' | 'tag'> = {},
): Promise<string> {
  const [owner, topic] = [parseUser(feed.user).slice(2), feedTopic(feed)]
  const node = (forks: MantarayFork[]): ReturnType<typeof splitBlob> =>
    splitBlob(encodeMantarayNode({ obfuscationKey: new Uint8Array(32), referenceSize: 32, entry: undefined, forks }))
  const leaf = node([])
  const metadata = { 'swarm-feed-owner': owner, 'swarm-feed-topic': topic, 'swarm-feed-type': 'Sequence' }
  const root = node([{ flags: HAS_VALUE, prefix: encodeUtf8('/'), reference: leaf.reference, metadata }])
  const { hold = `feed/${owner}/${topic}`, tag } = options
  await store.putMany([...leaf.chunks, ...root.chunks], { hold, tag })
  return root.reference
}

/**
 * The feed that a manifest of Bee's or of Swarm 0.5's names.
 * @throws {@link SkepError} `MALFORMED` if the reference is to something else.
 */
export async function readFeedManifest(
  store: ChunkSource,
  reference: HexInput,
  options: ReadOptions = {},
): Promise<{ user: string; topic: string }> {
  const bytes = await getRecord(store, reference, { ...options, maxSize: LARGEST_MANIFEST })
  const { user, topic } = (isMantarayNode(bytes) ? fromMantaray(bytes) : fromJson(bytes)) ?? {}
  if (isHex(user, 20) && isHex(topic, 32)) return { user: parseUser(user), topic: normalizeHex(topic) }
  throw new SkepError('MALFORMED', 'The reference given as a feed is not that of a feed manifest.', {
    fix: 'Give the feed as { user, name } instead.',
  })
}

type Named = { user?: unknown; topic?: unknown } | undefined

function fromMantaray(bytes: Uint8Array): Named {
  const root = decodeMantarayNode(bytes).forks.find(({ prefix }) => prefix.length === 1 && prefix[0] === 0x2f)
  return { user: root?.metadata?.['swarm-feed-owner'], topic: root?.metadata?.['swarm-feed-topic'] }
}

function fromJson(bytes: Uint8Array): Named {
  try {
    return JSON.parse(decodeUtf8(bytes)).entries[0].feed
  } catch {
    return undefined
  }
}
