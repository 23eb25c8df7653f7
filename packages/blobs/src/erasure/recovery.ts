/** What readers need of erasure coding. */
import { type Chunk, contentAddress, PAYLOAD_SIZE, readSingleOwnerChunk, SPAN_SIZE, toContentChunks } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import { isUnavailable, type ReadOptions } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { branchesOf, childSize, readSpan } from '../span.js'
import type { ChunkSource, Node } from '../tree.js'
import { HIGHEST_LEVEL, parityCount } from './levels.js'
import { interpolate, type Shard } from './reed-solomon.js'
import { createReplicas, replicaSlots } from './replicas.js'

export interface Reading {
  source: ChunkSource
  options: ReadOptions
  encrypted: boolean
}

/** The addresses in a parent that has parities. */
export function shardsOf({ size, level, payload }: Node, encrypted: boolean): { data: string[]; parities: string[] } {
  const count = childCount(size, level, encrypted)
  const stride = encrypted ? 64 : 32
  const addressAt = (at: number): string => toHex(payload.subarray(at, at + 32)).padEnd(64, '0')
  return {
    data: Array.from({ length: count }, (_, i) => addressAt(i * stride)),
    parities: Array.from({ length: parityCount(level, count, encrypted) }, (_, i) =>
      addressAt(count * stride + i * 32),
    ),
  }
}

/**
 * The children or parities of `parent` at `addresses`, those that cannot be had being rebuilt from the others.
 * @throws {@link SkepError} what kept a shard from being read, or else `CHUNK_MISSING`, if too few are left.
 */
export async function recoverShards(reading: Reading, parent: Node, addresses: readonly string[]): Promise<Chunk[]> {
  const { data, parities } = shardsOf(parent, reading.encrypted)
  const all = [...data, ...parities]
  const { found, failure } = await readEach(reading, all)
  const lost = [...new Set(addresses)].filter((address) => !found.has(address))
  const known = all.flatMap((address, index): Shard[] => {
    const data = found.get(address)?.data
    return data && data.length <= SPAN_SIZE + PAYLOAD_SIZE ? [{ index, data }] : []
  })
  if (lost.length > 0 && known.length < data.length) throw failure ?? chunkMissing(lost[0] as string)

  const wanted = lost.map((address) => all.indexOf(address))
  const shards = interpolate(known.slice(0, data.length), wanted, SPAN_SIZE + PAYLOAD_SIZE)
  const rebuilt = toContentChunks(
    shards.map((shard, i) => (reading.encrypted || (wanted[i] as number) >= data.length ? shard : trim(shard))),
  )
  if (rebuilt.some(({ address }, i) => address !== lost[i])) {
    const address = parent.addresses.at(-1)
    throw new SkepError('MALFORMED', `This is not a sound blob: the parities in chunk ${address} are wrong.`, {
      details: { address },
    })
  }
  await keep(reading, rebuilt)
  for (const chunk of rebuilt) found.set(chunk.address, chunk)
  return addresses.map((address) => found.get(address) as Chunk)
}

/** The root at `address` from one of its replicas, if it has any. A reference does not tell the level, so all are tried. */
export async function recoverRoot(reading: Omit<Reading, 'encrypted'>, address: string): Promise<Chunk | undefined> {
  const addresses = replicaSlots(address, HIGHEST_LEVEL).map((slot) => slot.address)
  const replicas = await reading.source.getMany(addresses, reading.options)
  // The id binds all of the wrapped address but its first byte, and anyone can sign.
  const data = replicas
    .flatMap((replica) => (replica ? [readSingleOwnerChunk(replica).wrapped] : []))
    .find((wrapped) => contentAddress(wrapped) === address)
  if (data === undefined) return undefined
  await keep(reading, [{ address, data }])
  return { address, data }
}

/** Makes the replicas of a root again, which is cheaper than fetching them, and keeps them. */
export function keepReplicas(reading: Reading, root: Chunk, level: number): Promise<void> {
  return keep(reading, createReplicas(root, level))
}

/** One by one, so that a chunk that fails does not take the others with it. */
async function readEach(
  { source, options }: Reading,
  addresses: readonly string[],
): Promise<{ found: Map<string, Chunk>; failure: unknown }> {
  const found = new Map<string, Chunk>()
  let failure: unknown
  const reads = [...new Set(addresses)].map((address) => source.getMany([address], options))
  for (const read of await Promise.allSettled(reads)) {
    if (read.status === 'fulfilled') read.value[0] && found.set(read.value[0].address, read.value[0])
    else if (isUnavailable(read.reason)) failure ??= read.reason
    else throw read.reason
  }
  return { found, failure }
}

/** A read does not fail for want of room in the cache. */
async function keep({ source, options }: Omit<Reading, 'encrypted'>, chunks: readonly Chunk[]): Promise<void> {
  const storing = source.putMany?.(chunks, { hold: options.hold ?? null, send: false })
  await (options.hold === undefined ? storing?.catch(() => {}) : storing)
}

/** Takes the padding off a plain data shard. */
function trim(shard: Uint8Array): Uint8Array {
  const { size, level } = readSpan(shard)
  if (size <= PAYLOAD_SIZE) return shard.subarray(0, SPAN_SIZE + size)
  const count = childCount(size, level, false)
  return shard.subarray(0, SPAN_SIZE + 32 * (count + (level && parityCount(level, count, false))))
}

function childCount(size: number, level: number, encrypted: boolean): number {
  return Math.ceil(size / childSize(size, branchesOf(level, encrypted)))
}
