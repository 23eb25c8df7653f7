import { parseAddress } from '@skep/chunk'
import { isSkepError, SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { concatBytes, fromHex, type HexInput, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { keccak256 } from '@skep/keccak'
import { parseUser, recoverAddress } from '@skep/secp256k1'
import { type Batch, bucketCapacity, parseBatchId } from './batch.js'
import { bucketOf } from './buckets.js'
import { postageError } from './errors.js'
import { fieldsOf } from './fields.js'

/** A place in a batch, which the owner's signature turns into a stamp. */
export interface Slot {
  batchId: string
  bucket: number
  slot: number
  /** Nanoseconds since 1970. Of two stamps for one slot, the later wins. */
  timestamp: bigint
}

/** The batch owner's word that one chunk has one slot. */
export interface Stamp extends Slot {
  signature: Uint8Array
}

/** The 97-byte stamp of Bee 0.6, which has no slot. It can be read and checked, but no node takes it any more. */
export interface OldStamp {
  old: true
  batchId: string
  signature: Uint8Array
}

/** As Bee writes a stamp: each part in base 64. */
export interface StampJson {
  batchID: string
  index: string
  timestamp: string
  sig: string
}

const STAMP_SIZE = 113
const OLD_STAMP_SIZE = 97
const SIGNATURE_SIZE = 65
const JSON_PARTS = { batchID: 32, index: 8, timestamp: 8, sig: SIGNATURE_SIZE }

/** `batch id[32] ‖ bucket[4] ‖ slot[4] ‖ timestamp[8] ‖ signature[65]` */
export function encodeStamp(stamp: Stamp | OldStamp): Uint8Array {
  return concatBytes([signedPart(stamp), fromHex(stamp.signature, { name: 'The signature', length: SIGNATURE_SIZE })])
}

/**
 * Reads a stamp from bytes or hex; with `old`, also one of 97 bytes.
 * @throws {@link SkepError} `MALFORMED`
 */
export function decodeStamp(input: HexInput): Stamp
export function decodeStamp(input: HexInput, options: { old: true }): Stamp | OldStamp
export function decodeStamp(input: HexInput, options: { old?: true } = {}): Stamp | OldStamp {
  const bytes = fromHex(input, { name: 'The stamp' })
  const isOld = bytes.length === OLD_STAMP_SIZE
  if (bytes.length !== STAMP_SIZE && !(isOld && options.old)) {
    throw new SkepError('MALFORMED', `A stamp has ${STAMP_SIZE} bytes, but this has ${bytes.length}.`, {
      fix: isOld ? 'It may be a stamp of Bee 0.6, which has no slot: stamp the chunk again.' : undefined,
    })
  }
  const batchId = toHex(bytes.subarray(0, 32))
  const signature = Uint8Array.from(bytes.subarray(-SIGNATURE_SIZE))
  if (isOld) return { old: true, batchId, signature }
  const view = viewOf(bytes)
  return { batchId, bucket: view.getUint32(32), slot: view.getUint32(36), timestamp: view.getBigUint64(40), signature }
}

/** A stamp as Bee writes it in JSON, with each field in base 64. */
export function stampToJson(stamp: Stamp): StampJson {
  const bytes = encodeStamp(stamp)
  const part = (from: number, to?: number): string => btoa(String.fromCharCode(...bytes.subarray(from, to)))
  return { batchID: part(0, 32), index: part(32, 40), timestamp: part(40, 48), sig: part(48) }
}

/** @throws {@link SkepError} `MALFORMED`, naming the field. */
export function stampFromJson(json: unknown): Stamp {
  const fields = fieldsOf('A stamp', json)
  const parts = Object.entries(JSON_PARTS).map(([name, size]) => {
    const text = fields[name]
    // Each of the sizes leaves one character of padding.
    if (typeof text === 'string' && text.length === (size + 1) / 0.75 && /^[A-Za-z0-9+/]+=$/.test(text))
      return Uint8Array.from(atob(text), (char) => char.charCodeAt(0))
    throw new SkepError('MALFORMED', `A stamp's "${name}" must be ${size} bytes in base 64.`)
  })
  return decodeStamp(concatBytes(parts))
}

/** The 32 bytes that the owner signs, as a personal message, to stamp the chunk at `address`. */
export function stampDigest(address: string, slot: Slot | OldStamp): Uint8Array {
  return keccak256(concatBytes([fromHex(parseAddress(address)), signedPart(slot)]))
}

/** Who signed a stamp, if it was made for this chunk. For any other chunk the answer is some unrelated account. */
export function recoverStampSigner(address: string, stamp: Stamp | OldStamp): string {
  return recoverAddress(stampDigest(address, stamp), stamp.signature)
}

/**
 * Checks that `stamp` gives the chunk at `address` a slot of `batch`.
 * @throws {@link SkepError} `STAMP_BUCKET_MISMATCH`, `STAMP_INDEX_INVALID` or `STAMP_OWNER_MISMATCH`
 */
export function validateStamp(address: string, stamp: Stamp | OldStamp, batch: Batch): void {
  if (stamp.batchId !== batch.id) throw invalidArgument('The batch', `the stamp's, ${stamp.batchId}`, batch.id)
  const refuse = (code: SkepError['code'], problem: string): SkepError =>
    postageError(code, `The stamp of chunk ${address} ${problem}.`, { details: { address, batchId: batch.id } })

  if (!('old' in stamp)) {
    const bucket = bucketOf(parseAddress(address), batch.bucketDepth)
    if (stamp.bucket !== bucket)
      throw refuse('STAMP_BUCKET_MISMATCH', `is for bucket ${stamp.bucket}, but the chunk is in bucket ${bucket}`)
    if (stamp.slot >= bucketCapacity(batch))
      throw refuse('STAMP_INDEX_INVALID', `has slot ${stamp.slot} of a bucket that has only ${bucketCapacity(batch)}`)
  }
  if (!isSignedBy(parseUser(batch.owner), address, stamp))
    throw refuse('STAMP_OWNER_MISMATCH', `was not signed for it by ${batch.owner}, who owns the batch`)
}

function isSignedBy(owner: string, address: string, stamp: Stamp | OldStamp): boolean {
  try {
    // Bee cannot recover a key from a `v` of 0 or 1.
    return (stamp.signature[64] as number) >= 27 && recoverStampSigner(address, stamp) === owner
  } catch (error) {
    if (isSkepError(error, 'INVALID_SIGNATURE')) return false
    throw error
  }
}

function signedPart(slot: Slot | OldStamp): Uint8Array {
  const id = fromHex(parseBatchId(slot.batchId))
  if ('old' in slot) return id
  const { timestamp } = slot
  if (typeof timestamp !== 'bigint' || BigInt.asUintN(64, timestamp) !== timestamp)
    throw invalidArgument('The timestamp', 'a bigint of nanoseconds since 1970', timestamp)
  const bytes = concatBytes([id, new Uint8Array(16)])
  const view = viewOf(bytes)
  view.setUint32(32, checkInteger('The bucket', slot.bucket, { max: 2 ** 32 - 1 }))
  view.setUint32(36, checkInteger('The slot', slot.slot, { max: 2 ** 32 - 1 }))
  view.setBigUint64(40, timestamp)
  return bytes
}
