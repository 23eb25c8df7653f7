import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeTextFile, encodeUtf8 } from '@skep/hex'
import { canonicalJson } from '@skep/structure'
import { isRecord } from '@skep/structure/internal'
import { normalizeId } from './id.js'

/** A blob that describes other blobs. */
export interface Story {
  /** The version of its type, for the app to interpret. */
  ver: number
  type: string
  /** The IDs of the blobs that it is about, sorted and each once. They need not be in the graph. */
  rel: string[]
  /** Any JSON. */
  body: Record<string, unknown>
}

/** What is left out is 0 or empty. */
export type PartialStory = Partial<Omit<Story, 'rel'>> & { rel?: readonly string[] | ReadonlySet<string> }

export const LARGEST_STORY: number = 1 << 20
const DEEPEST = 64
const LONGEST_TYPE = 128
const MOST_RELATIONS = 10_000

/** The bytes of a story. Equal stories have equal bytes, and so one ID, whatever the order of their keys or relations. */
export function encodeStory(story: PartialStory): Uint8Array {
  const bytes = encodeUtf8(canonicalJson(completeStory(story), 'story', DEEPEST))
  checkLimit('size of a story', bytes.length, LARGEST_STORY)
  return bytes
}

/** The story that `bytes` are, or `undefined` for any other blob. It must be JSON with `ver`, `type` and `rel`. */
export function decodeStory(bytes: Uint8Array): Story | undefined {
  if (bytes.length > LARGEST_STORY) return undefined
  try {
    const { ver = null, type = null, rel = null, body } = JSON.parse(decodeTextFile(bytes))
    return completeStory({ ver, type, rel, body })
  } catch {
    return undefined
  }
}

export function checkType(type: unknown): string {
  if (typeof type !== 'string' || /[\p{Cc}\p{Cs}]/u.test(type))
    throw invalidArgument("A story's type", 'a name such as "comment"', type)
  checkLimit("length of a story's type", encodeUtf8(type).length, LONGEST_TYPE)
  return type
}

function completeStory(story: PartialStory): Story {
  if (!isRecord(story)) throw invalidArgument('The story', '{ type, rel, body }', story)
  const { ver = 0, type = '', rel = [], body = {}, ...rest } = story as PartialStory
  const [stray] = Object.keys(rest)
  if (stray !== undefined) throw invalidArgument("A story's property", 'ver, type, rel or body', stray)
  if (!Array.isArray(rel) && !(rel instanceof Set)) throw invalidArgument("A story's rel", 'an array of IDs', rel)
  if (!isRecord(body)) throw invalidArgument("A story's body", 'a plain object', body)
  const ids = [...new Set([...rel].map(normalizeId))].sort()
  checkLimit('number of relations of a story', ids.length, MOST_RELATIONS)
  return { ver: checkInteger("A story's ver", ver), type: checkType(type), rel: ids, body }
}
