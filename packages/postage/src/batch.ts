import { SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { concatBytes, fromHex, type HexInput, normalizeHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { parseUser } from '@skep/secp256k1'
import { checkAmount, fieldsOf, parseAmount } from './fields.js'

/** Paid-for room for `2^depth` chunks, in `2^bucketDepth` equal buckets. Amounts are PLUR: 1 BZZ is 10^16. */
export interface Batch {
  id: string
  /** `0x` and 40 hex digits. Only this account's signature makes a stamp. */
  owner: string
  /** The batch expires when the chain's `totalAmount` reaches this. */
  value: bigint
  /** The block in which it was bought. */
  start: number
  depth: number
  bucketDepth: number
  /** Whether a full bucket refuses further chunks, instead of giving them the slots of its oldest. */
  immutable: boolean
}

/** As Bee's `/batches` writes a batch. */
export interface BatchJson extends Omit<Batch, 'id' | 'value'> {
  batchID: string
  value: string
}

/** What the chain charges for storage, as of one block. */
export interface ChainState {
  block: number
  /** What has been charged for one chunk since the chain began. */
  totalAmount: bigint
  /** What is charged for one chunk in each block. */
  currentPrice: bigint
}

/** The bucket depth that Bee buys with. */
export const BUCKET_DEPTH = 16
const BATCH_SIZE = 95
/** Bee 0.6 had neither a bucket depth nor the immutable flag. */
const OLD_BATCH_SIZE = 93

export function parseBatchId(id: HexInput): string {
  return normalizeHex(id, { name: 'The batch id', length: 32 })
}

/** The chunks that each bucket has room for. */
export function bucketCapacity({ depth, bucketDepth }: Pick<Batch, 'depth' | 'bucketDepth'>): number {
  return 2 ** (depth - bucketDepth)
}

/** The seconds that a batch lasts at today's price, or -1 if that is zero. */
export function batchTtl(batch: Pick<Batch, 'value'>, state: ChainState, blockSeconds = 5): number {
  if (state.currentPrice === 0n) return -1
  return Math.max(0, Number(((batch.value - state.totalAmount) * BigInt(blockSeconds)) / state.currentPrice))
}

/** The 95 bytes in which Bee stores a batch. */
export function encodeBatch(batch: Batch): Uint8Array {
  const { id, value, start, owner, bucketDepth, depth, immutable } = checkBatch(batch)
  const numbers = fromHex(value.toString(16).padStart(64, '0') + start.toString(16).padStart(16, '0'))
  return concatBytes([fromHex(id), numbers, fromHex(owner), Uint8Array.of(bucketDepth, depth, Number(immutable))])
}

/** Reads Bee's 95 bytes, or the 93 of Bee 0.6, which give a mutable batch with one bucket. */
export function decodeBatch(input: HexInput): Batch {
  const bytes = fromHex(input, { name: 'The batch' })
  if (bytes.length !== BATCH_SIZE && bytes.length !== OLD_BATCH_SIZE)
    throw new SkepError('MALFORMED', `A batch has ${BATCH_SIZE} bytes, but this has ${bytes.length}.`)
  const tail = bytes.length === BATCH_SIZE ? bytes.subarray(92) : [0, bytes[92], 0]
  const [bucketDepth = 0, depth = 0, immutable] = tail
  return {
    id: toHex(bytes.subarray(0, 32)),
    owner: `0x${toHex(bytes.subarray(72, 92))}`,
    value: BigInt(`0x${toHex(bytes.subarray(32, 64))}`),
    start: Number(viewOf(bytes).getBigUint64(64)),
    depth,
    bucketDepth,
    immutable: immutable !== 0,
  }
}

/** A batch as Bee's `/batches` gives it, without `batchTTL`. */
export function batchToJson(batch: Batch): BatchJson {
  const { id, value, start, owner, depth, bucketDepth, immutable } = batch
  return { batchID: id, value: String(value), start, owner: owner.slice(2), depth, bucketDepth, immutable }
}

/** Reads a batch as Bee's `/batches` gives it. @throws {@link SkepError} for a field that is missing or wrong. */
export function batchFromJson(json: unknown): Batch {
  const { batchID, value, ...rest } = fieldsOf('A batch', json)
  return checkBatch({ ...rest, id: batchID, value: parseAmount("A batch's value", value) } as Batch)
}

/** A copy with nothing but a batch's fields, each in its normal form. */
export function checkBatch(batch: Batch): Batch {
  if (typeof fieldsOf('A batch', batch).immutable !== 'boolean')
    throw invalidArgument('immutable', 'true or false', batch.immutable)
  return {
    id: parseBatchId(batch.id),
    owner: parseUser(batch.owner),
    value: checkAmount("A batch's value", batch.value),
    start: checkInteger("A batch's start", batch.start),
    depth: checkInteger('The depth', batch.depth, { max: 255 }),
    bucketDepth: checkInteger('The bucket depth', batch.bucketDepth, { max: batch.depth }),
    immutable: batch.immutable,
  }
}
