/** Swarm 0.5's JSON tries. */
import { SkepError } from '@skep/errors'
import { isHex, normalizeHex } from '@skep/hex'
import type { Codec, Edge } from './codec.js'
import { damaged, isFolderPath, unpackMode, withoutUndefined } from './entry.js'
import { decodeJsonNode, encodeJsonNode, type JsonEntry, MANIFEST_TYPE, NO_TIME, toJsonEntry } from './json.js'
import { sharedBytes, toKey, toPath } from './keys.js'

/** Tells a node, even a damaged one, from other JSON by its first bytes. */
export function beginsAsJsonNode(start: Uint8Array): boolean {
  return /^\s*\{\s*("entries"\s*:|\}\s*$)/.test(new TextDecoder().decode(start))
}

export const swarmCodec: Codec = {
  format: 'swarm-0.5',
  longestPrefix: Infinity,
  largestNode: 5 << 20,
  hasInlineLeaves: true,

  /** Whole characters only: Swarm itself cuts `ä` and `ö` after their first byte, and loses both names. */
  sharedLength(a, b) {
    let length = sharedBytes(a, b)
    while (length > 0 && (a.charCodeAt(length) & 0xc0) === 0x80) length--
    return length
  },

  decode: (bytes) => ({ edges: decodeJsonNode(bytes).map(toEdge) }),

  encode({ value, edges }) {
    const entries = edges.map(({ prefix, to: { reference, node } }) => ({
      ...(reference === undefined ? node?.value?.json : { hash: reference, contentType: MANIFEST_TYPE }),
      path: toPath(prefix),
    }))
    return { bytes: encodeJsonNode(value ? [...entries, { ...value.json, path: '' }] : entries) }
  },

  toValue(entry) {
    if (entry.type === 'directory') return { json: toJsonEntry(entry) }
    if (Object.keys(entry.metadata ?? {}).some((key) => key !== 'Filename')) {
      throw new SkepError('INVALID_ARGUMENT', "Swarm 0.5's manifests have no place for metadata.", {
        fix: 'Leave it out, or use the format "bee".',
      })
    }
    return { reference: entry.reference, json: toJsonEntry(entry) }
  },

  toEntry(path, { reference, json = {} }) {
    const { contentType, size = 0, status, mod_time: time = NO_TIME } = json
    const { type, mode } = unpackMode(json.mode)
    const mtime = time === NO_TIME || Number.isNaN(Date.parse(time)) ? undefined : Date.parse(time)
    if (isFolderPath(path)) return withoutUndefined({ type: 'directory', path, mode, mtime })
    if (reference === undefined) return undefined
    // Zero is left out, both where a file is empty and where nobody measured it.
    const known = size > 0 ? size : undefined
    return withoutUndefined({ type, path, reference, contentType, size: known, mode, mtime, status })
  },
}

function toEdge(json: JsonEntry): Edge {
  const edge = { prefix: toKey(json.path ?? ''), isSlashed: false }
  // With `access`, the hash is a wrapped reference.
  const reference = json.hash === undefined || json.access ? undefined : normalizeHex(json.hash)
  if (json.contentType !== MANIFEST_TYPE || json.access)
    return { ...edge, to: { node: { value: { reference, json }, edges: [] } } }
  if (!isHex(reference, 32) && !isHex(reference, 64)) throw damaged('a branch has no reference')
  return { ...edge, to: { reference } }
}
