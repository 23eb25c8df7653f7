/** The chunk of an update. docs/formats/epoch-feeds.md describes the bytes. */
import type { Chunk } from '@skep/chunk'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { concatBytes, encodeUtf8, fromHex, type HexInput, isHex, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { verifyDigest } from '@skep/secp256k1'
import { decodeSlot, type EpochFeedParams, encodeSlot, epochAddress, parseFeed, SLOT_SIZE } from './feed.js'
import { checkEpoch, type Epoch } from './grid.js'

/** An update before it is signed. */
export interface EpochDraft {
  feed: EpochFeedParams
  epoch: Epoch
  /** 1 to 3,963 bytes. Text counts as UTF-8. */
  data: Uint8Array | string
}

/** A signed update of one of Swarm 0.5's feeds. */
export interface EpochUpdate {
  feed: { user: string; topic: string }
  /** Its `time` is when the writer says that the update was made. */
  epoch: Epoch
  data: Uint8Array
  /** r‖s‖v, with v 0 or 1. */
  signature: Uint8Array
  /** Of its chunk. */
  address: string
}

const VERSION = 0
const HEADER_SIZE = 8
const DATA_OFFSET = HEADER_SIZE + SLOT_SIZE
const SIGNATURE_SIZE = 65
const LARGEST_DATA = 4096 - DATA_OFFSET - SIGNATURE_SIZE

/** Whether a chunk is an update that belongs at its address, and was signed by the feed's user. */
export function isValidEpochChunk(chunk: Chunk): boolean {
  try {
    const { address, signature, feed } = decodeEpochUpdate(chunk.data)
    return address === chunk.address && isSignedBy(feed.user, digestOf(chunk), signature)
  } catch {
    return false
  }
}

/** What tells rival updates apart. It is not the signature, since anyone can make a second valid one from the first. */
export function identityOf(chunk: Chunk): string {
  return toHex(digestOf(chunk))
}

/** The 32 bytes that the feed's user signs, with no message prefix. */
export function epochDigest(draft: EpochDraft): Uint8Array {
  return keccak256(encodeBody(draft))
}

/**
 * Takes the bytes of an update's chunk apart. The signature is not checked: a store has done that for its chunks.
 * @throws {@link SkepError} `MALFORMED` or `UNSUPPORTED_VERSION`
 */
export function decodeEpochUpdate(bytes: Uint8Array): EpochUpdate {
  const size = bytes.length - DATA_OFFSET - SIGNATURE_SIZE
  if (size < 1 || size > LARGEST_DATA) throw malformed(`it has ${bytes.length} bytes`)
  if (bytes[0] !== VERSION) throw unsupportedVersion('epoch feed update', bytes[0], VERSION)
  if (bytes.subarray(1, HEADER_SIZE).some((byte) => byte !== 0)) throw malformed('its header is not zeros')
  const { feed, epoch } = decodeSlot(bytes.subarray(HEADER_SIZE, DATA_OFFSET))
  try {
    checkEpoch(epoch)
  } catch {
    throw malformed(`it has the time ${epoch.time} and the level ${epoch.level}`)
  }
  const data = Uint8Array.from(bytes.subarray(DATA_OFFSET, -SIGNATURE_SIZE))
  const signature = Uint8Array.from(bytes.subarray(-SIGNATURE_SIZE))
  return { feed, epoch, data, signature, address: epochAddress(feed, epoch) }
}

/** @throws {@link SkepError} `INVALID_SIGNATURE` unless the feed's user signed exactly this. */
export function toSignedChunk(draft: EpochDraft, signature: HexInput): Chunk {
  const [body, { user }] = [encodeBody(draft), parseFeed(draft.feed)]
  const bytes = isHex(signature) ? fromHex(signature) : signature
  if (!(bytes instanceof Uint8Array && isSignedBy(user, keccak256(body), bytes))) {
    throw new SkepError('INVALID_SIGNATURE', `The update is not signed by ${user}, whose feed it is.`, {
      fix: "Sign its digest with that user's key and no message prefix, as 65 bytes that end in 0 or 1.",
    })
  }
  return { address: epochAddress(draft.feed, draft.epoch), data: concatBytes([body, bytes]) }
}

/** A copy of `data`, if an update can have it. */
export function checkData(data: Uint8Array | string): Uint8Array {
  const bytes = typeof data === 'string' ? encodeUtf8(data) : data
  if (!(bytes instanceof Uint8Array) || bytes.length === 0)
    throw invalidArgument("An update's data", 'bytes or text, and not empty', data)
  checkLimit("size of an epoch feed update's data", bytes.length, LARGEST_DATA)
  return Uint8Array.from(bytes)
}

function encodeBody({ feed, epoch, data }: EpochDraft): Uint8Array {
  return concatBytes([new Uint8Array(HEADER_SIZE), encodeSlot(parseFeed(feed), checkEpoch(epoch)), checkData(data)])
}

function digestOf(chunk: Chunk): Uint8Array {
  return keccak256(chunk.data.subarray(0, -SIGNATURE_SIZE))
}

/** Swarm 0.5 refuses a v of 27 or 28, so an update with one would not travel. */
function isSignedBy(user: string, digest: Uint8Array, signature: Uint8Array): boolean {
  return (signature.at(-1) as number) <= 1 && verifyDigest(digest, signature, user)
}

function malformed(reason: string): SkepError {
  return new SkepError('MALFORMED', `The chunk is not an update of an epoch feed: ${reason}.`)
}
