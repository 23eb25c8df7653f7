/** One node of a Swarm 0.5 manifest, as JSON. Listings and access manifests have the same entries. */
import { stringifyLikeGo } from '@skep/blobs/internal'
import { decodeUtf8, encodeUtf8, isHex } from '@skep/hex'
import { damaged, type Entry, type FileEntry, packMode } from './entry.js'

export interface JsonEntry {
  hash?: string | undefined
  path?: string | undefined
  contentType?: string | undefined
  mode?: number | undefined
  size?: number | undefined
  mod_time?: string | undefined
  status?: number | undefined
  access?: Record<string, unknown> | undefined
  feed?: Record<string, unknown> | undefined
}

export const MANIFEST_TYPE = 'application/bzz-manifest+json'
export const NO_TIME = '0001-01-01T00:00:00Z'

/** In the order in which they are written. */
const FIELDS = {
  hash: 'string',
  path: 'string',
  contentType: 'string',
  mode: 'number',
  size: 'number',
  mod_time: 'string',
  status: 'number',
  access: 'object',
  feed: 'object',
} as const
const NAMES = /* @__PURE__ */ Object.keys(FIELDS) as (keyof JsonEntry)[]

export function encodeJsonNode(entries: readonly JsonEntry[]): Uint8Array {
  return encodeUtf8(stringifyLikeGo(entries.length === 0 ? {} : { entries: entries.map(canonical) }))
}

/** @throws {@link SkepError} `MALFORMED` */
export function decodeJsonNode(bytes: Uint8Array): JsonEntry[] {
  let entries: unknown
  try {
    // A node may have been written by hand, in an editor that adds a byte-order mark.
    entries = JSON.parse(decodeUtf8(bytes).trimStart()).entries ?? []
  } catch (cause) {
    throw damaged('a node is not JSON', cause)
  }
  if (!Array.isArray(entries)) throw damaged('the entries of a node are not a list')
  for (const entry of entries) {
    if (typeof entry !== 'object' || entry === null) throw damaged('an entry is not an object')
    const wrong = NAMES.find((name) => (entry[name] ?? null) !== null && typeof entry[name] !== FIELDS[name])
    if (wrong !== undefined) throw damaged(`the ${wrong} of an entry is not of type ${FIELDS[wrong]}`)
    if (entry.hash && !isHex(entry.hash)) throw damaged('the hash of an entry is not hex')
    if (/\p{Cs}/u.test(entry.path ?? '')) throw damaged('the path of an entry is not well-formed text')
  }
  return entries.map(canonical)
}

/** An entry of either format as Swarm 0.5 would write or list it, in UTC. */
export function toJsonEntry(entry: Entry): JsonEntry {
  const { reference: hash, contentType, size, status } = entry as Partial<FileEntry>
  const time = entry.mtime === undefined ? undefined : new Date(entry.mtime).toISOString().replace(/\.?0*Z$/, 'Z')
  return canonical({ hash, path: entry.path, contentType, mode: packMode(entry), size, mod_time: time, status })
}

/** The fields in order, without empty strings and zeros. The time is always there. */
function canonical(entry: JsonEntry): JsonEntry {
  const fields: Record<string, unknown> = {}
  for (const name of NAMES) {
    const value = entry[name] || (name === 'mod_time' && NO_TIME)
    if (value) fields[name] = value
  }
  return fields
}
