/** Chapters in the JSON form of Erebos's timeline protocol. */
import { parseReference } from '@skep/blobs'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { encodeUtf8, fromHex, isHex, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { type Signer, verify, verifyDigest } from '@skep/secp256k1'
import { nextTimestamp, parseJson, toJson } from '@skep/structure'

/** A chapter before it is stored, which is what gives it an id. */
export interface PartialChapter<T = unknown> {
  protocol: string
  version: string
  /** Milliseconds since 1970. */
  timestamp: number
  /** An Ethereum address. Without a `signature`, this is only the word of the timeline's owner. */
  author: string
  /** The MIME type of `content`. */
  type: string
  content: T
  /** The id of the chapter before this one. */
  previous?: string | null
  /** The ids of related chapters. */
  references?: string[]
  /** Set by `resolveForks`: the id of the chapter, cut off by a fork, that this one repeats. */
  copyOf?: string
  /** Set once a clock has gone back: the index of the update since which timestamps have not, for searching by time. */
  sortedFrom?: number
  /** The author's signature of the JSON of all other fields. */
  signature?: string
  /** In Erebos's format: a signature that Skep cannot verify. It proves nothing here, so the chapter has no `signature`. */
  unverifiedSignature?: unknown
}

/** One entry of a timeline. */
export interface Chapter<T = unknown> extends PartialChapter<T> {
  /** The reference of its JSON. */
  id: string
}

const PROTOCOL = 'timeline'
const VERSION = '1.0.0'
export const LARGEST_CHAPTER: number = 16 << 20

/** Fills in `protocol`, `version`, `type` and `timestamp`. The argument is not changed. */
export function createChapter<T>(chapter: Partial<PartialChapter<T>>): PartialChapter<T> {
  const given = Object.fromEntries(Object.entries(chapter).filter(([, value]) => value !== undefined))
  return {
    protocol: PROTOCOL,
    version: VERSION,
    type: 'application/json',
    timestamp: nextTimestamp(),
    ...given,
  } as PartialChapter<T>
}

/**
 * Returns its argument if that is of this protocol and version.
 * @throws {@link SkepError} `MALFORMED` or `UNSUPPORTED_VERSION`
 */
export function validateChapter<T>(maybeChapter: T): T {
  const { protocol, version } = (maybeChapter ?? {}) as Partial<PartialChapter>
  if (protocol !== PROTOCOL || version == null) {
    throw new SkepError('MALFORMED', `This is not a chapter: it needs "protocol": "${PROTOCOL}" and a "version".`)
  }
  if (version !== VERSION) throw unsupportedVersion('chapter', version, VERSION)
  return maybeChapter
}

/** A copy of a finished chapter with its author's signature, which anyone can check without trusting the timeline. */
export async function signChapter<T>(chapter: PartialChapter<T>, signer: Signer): Promise<PartialChapter<T>> {
  toJson(chapter, 'chapter')
  return { ...chapter, signature: `0x${toHex(await signer.sign(signedBytes(chapter)))}` }
}

/** Refuses what a reader would refuse, so that a timeline never gets a chapter that it cannot show. */
export function encodeChapter<T>({ id: _, ...chapter }: PartialChapter<T> & { id?: string }): Uint8Array {
  const bytes = encodeUtf8(toJson(chapter, 'chapter'))
  checkLimit('size of a chapter', bytes.length, LARGEST_CHAPTER)
  decodeChapter(bytes, '')
  return bytes
}

/** @param isErebos - Erebos left it to each app how to sign, so a signature that fails is no sign of forgery there. */
export function decodeChapter<T>(bytes: Uint8Array, id: string, isErebos = false): Chapter<T> {
  const parsed = parseJson(bytes, 'The chapter') as PartialChapter<T>
  const { timestamp, author, previous, signature } = validateChapter(parsed)
  if (!Number.isFinite(timestamp)) throw badField('timestamp', 'a number of milliseconds')
  if (author !== undefined && typeof author !== 'string') throw badField('author', 'an address')
  if (previous != null && !isHex(previous, 32) && !isHex(previous, 64)) throw badField('previous', "a chapter's id")
  if (signature == null || isSignedByAuthor(parsed)) return { ...parsed, id }
  if (!isErebos)
    throw new SkepError('INVALID_SIGNATURE', `The chapter's signature is not that of its author, ${author}.`)
  delete parsed.signature
  return { ...parsed, unverifiedSignature: signature, id }
}

export function previousOf({ previous }: PartialChapter): string | undefined {
  return previous == null ? undefined : parseReference(previous)
}

/** The same for a chapter and for all its copies. */
export function originalOf({ id, copyOf }: Chapter): string {
  return typeof copyOf === 'string' ? copyOf : id
}

/** Skep signs as wallets do; Erebos's signer takes the bare Keccak-256 of the same bytes. */
function isSignedByAuthor(chapter: PartialChapter): boolean {
  if (!isHex(chapter.signature, 65) || !isHex(chapter.author, 20)) return false
  try {
    const [bytes, signature] = [signedBytes(chapter), fromHex(chapter.signature)]
    return verify(bytes, signature, chapter.author) || verifyDigest(keccak256(bytes), signature, chapter.author)
  } catch {
    // Nested too deeply to write out again.
    return false
  }
}

function signedBytes({ signature: _, id: __, ...fields }: PartialChapter & { id?: string }): Uint8Array {
  return encodeUtf8(JSON.stringify(fields))
}

function badField(name: string, expected: string): SkepError {
  return new SkepError('MALFORMED', `The chapter's "${name}" must be ${expected}.`)
}
