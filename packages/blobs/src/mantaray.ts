/**
 * The bytes of one node of Bee's mantaray trie. They are here, below `@skep/manifest`, because a feed is named by such
 * a node too. To work with folders, use that package.
 */
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { allocateBytes, viewOf } from '@skep/internal/bytes'

export interface MantarayNode {
  /** All that follows it is XORed with these 32 bytes. Zeros, except in encrypted manifests. */
  obfuscationKey: Uint8Array
  /** 32, 64, or 0 in a node that has neither entry nor forks. */
  referenceSize: number
  /** The file that this node stands for. */
  entry: string | undefined
  /** By rising first byte. */
  forks: MantarayFork[]
}

export interface MantarayFork {
  /** Of the child: 2 has a value, 4 has forks, 8 has a path separator. 16, has metadata, is set when writing. */
  flags: number
  /** 1 to 30 bytes. */
  prefix: Uint8Array
  reference: string
  metadata?: Record<string, string>
}

/** The first 31 bytes of the Keccak-256 of `mantaray:0.2`, and of `mantaray:0.1`, which has no metadata. */
const VERSIONS = [
  '5768b3b6a7db56d21d1abff40d41cebfc83448fed8d7e9b06ec0d3b073f28f',
  '025184789d63635766d78c41900196b57d7400875ebe4d9b5d1e76bd9652a9',
] as const
const VERSION = /* @__PURE__ */ fromHex(VERSIONS[0])
const KEY_SIZE = 32
const HEADER_SIZE = 64
const LONGEST_PREFIX = 30
const HAS_METADATA = 16

export function isMantarayNode(bytes: Uint8Array): boolean {
  const version = toHex(obfuscate(bytes.subarray(0, HEADER_SIZE - 1)).subarray(KEY_SIZE))
  return VERSIONS.some((known) => known === version)
}

/** The result may be a view of a shared buffer: copy it into chunks, and do not keep it. */
export function encodeMantarayNode({ obfuscationKey, referenceSize, entry, forks }: MantarayNode): Uint8Array {
  const metadatas = forks.map(({ metadata }) => metadata && encodeMetadata(metadata))
  const bitmapAt = HEADER_SIZE + referenceSize
  const forkSize = 2 + LONGEST_PREFIX + referenceSize
  const bytes = allocateBytes(metadatas.reduce((sum, extra) => sum + forkSize + (extra?.length ?? 0), bitmapAt + 32))
  const setReference = (hex: string, at: number): void =>
    bytes.set(fromHex(hex, { name: 'A reference in a manifest', length: referenceSize }), at)

  bytes.set(obfuscationKey)
  bytes.set(VERSION, KEY_SIZE)
  bytes[HEADER_SIZE - 1] = referenceSize
  if (entry !== undefined) setReference(entry, HEADER_SIZE)
  let at = bitmapAt + 32
  forks.forEach(({ flags, prefix, reference }, i) => {
    const [first, metadata] = [prefix[0] as number, metadatas[i]]
    bytes[bitmapAt + (first >> 3)] = (bytes[bitmapAt + (first >> 3)] as number) | (1 << (first & 7))
    bytes[at] = metadata ? flags | HAS_METADATA : flags & ~HAS_METADATA
    bytes[at + 1] = prefix.length
    bytes.set(prefix, at + 2)
    setReference(reference, at + 2 + LONGEST_PREFIX)
    if (metadata) bytes.set(metadata, at + forkSize)
    at += forkSize + (metadata?.length ?? 0)
  })
  return obfuscationKey.some(Boolean) ? obfuscate(bytes) : bytes
}

/** @throws {@link SkepError} `MALFORMED` */
export function decodeMantarayNode(stored: Uint8Array): MantarayNode {
  if (!isMantarayNode(stored)) throw malformed('does not begin with a known version')
  const bytes = obfuscate(stored)
  let at = HEADER_SIZE - 1
  const take = (length: number): Uint8Array => {
    if (at + length > bytes.length) throw malformed(`ends at byte ${bytes.length}, in the middle of a field`)
    at += length
    return bytes.subarray(at - length, at)
  }

  const referenceSize = take(1)[0] as number
  if (![0, 32, 64].includes(referenceSize)) throw malformed(`has references of ${referenceSize} bytes`)
  const [entry, bitmap] = [take(referenceSize), take(32)]
  const forks: MantarayFork[] = []
  for (let first = 0; first < 256 && referenceSize > 0; first++) {
    if (((bitmap[first >> 3] as number) & (1 << (first & 7))) === 0) continue
    const [flags = 0, length = 0] = take(2)
    const prefix = take(LONGEST_PREFIX).slice(0, length)
    if (length > LONGEST_PREFIX || prefix[0] !== first)
      throw malformed(`has a bad prefix in its fork for byte ${first}`)
    const fork: MantarayFork = { flags, prefix, reference: toHex(take(referenceSize)) }
    if (flags & HAS_METADATA) fork.metadata = decodeMetadata(take(viewOf(take(2)).getUint16(0)))
    forks.push(fork)
  }
  return {
    obfuscationKey: bytes.slice(0, KEY_SIZE),
    referenceSize,
    entry: entry.some(Boolean) ? toHex(entry) : undefined,
    forks,
  }
}

/** JSON as Go writes it, which both Swarm's manifests and Bee's hash: markup and line separators are escaped. */
export function stringifyLikeGo(value: unknown): string {
  return escapeLikeGo(JSON.stringify(value))
}

function escapeLikeGo(json: string): string {
  return json.replace(/[<>&\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** `length ‖ JSON with sorted keys ‖ newlines`, padded as Bee does it: a multiple of 32 above 32 gains 32 more. */
function encodeMetadata(metadata: Record<string, string>): Uint8Array {
  const pairs = Object.keys(metadata)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${JSON.stringify(metadata[key])}`)
  const json = encodeUtf8(escapeLikeGo(`{${pairs.join(',')}}`))
  const used = json.length + 2
  const encoded = allocateBytes(used <= 32 ? 32 : used + 32 - (used % 32)).fill(0x0a)
  checkLimit("size of a manifest entry's metadata", encoded.length - 2, 0xffff)
  viewOf(encoded).setUint16(0, encoded.length - 2)
  encoded.set(json, 2)
  return encoded
}

function decodeMetadata(bytes: Uint8Array): Record<string, string> {
  let parsed: unknown
  try {
    parsed = bytes.length === 0 ? {} : JSON.parse(decodeUtf8(bytes))
  } catch {}
  const isMap = typeof parsed === 'object' && parsed !== null && !Array.isArray(parsed)
  if (isMap && Object.values(parsed as object).every((value) => typeof value === 'string'))
    return parsed as Record<string, string>
  throw malformed('has metadata that is not a JSON object of strings')
}

/** Its own inverse. */
function obfuscate(bytes: Uint8Array): Uint8Array {
  const result = new Uint8Array(bytes)
  for (let i = KEY_SIZE; i < bytes.length; i++) result[i] = (bytes[i] as number) ^ (bytes[i % KEY_SIZE] as number)
  return result
}

function malformed(problem: string): SkepError {
  return new SkepError('MALFORMED', `The manifest is damaged: a mantaray node ${problem}.`)
}
