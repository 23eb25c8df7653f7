/** A proof is the chunks on the way from a root to a key, so checking one is reading the key from those alone. */
import { type ChunkSource, parseReference } from '@skep/blobs'
import { contentAddress } from '@skep/chunk'
import { isSkepError, SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { checkKey } from './entry.js'
import { Nodes, type Visit } from './nodes.js'
import { descend, valueIn } from './search.js'

const MOST_CHUNKS = 512

export async function createProof(
  store: ChunkSource,
  root: string,
  key: Uint8Array,
  options: ReadOptions,
): Promise<Uint8Array[]> {
  const proof: Uint8Array[] = []
  const getMany: ChunkSource['getMany'] = async (addresses, read) => {
    const chunks = await store.getMany(addresses, read)
    for (const chunk of chunks) if (chunk !== undefined) proof.push(new Uint8Array(chunk.data))
    return chunks
  }
  await lookUp({ getMany }, root, key, options)
  return proof
}

/**
 * Resolves to the value that `key` has under `root`, or to `undefined` if the proof shows that it has none.
 * It needs no store and no secret.
 * @throws {@link SkepError} `MALFORMED` if the proof shows neither.
 */
export async function verifyProof(
  root: HexInput | undefined,
  key: Uint8Array,
  proof: readonly Uint8Array[],
): Promise<Uint8Array | undefined> {
  if (!Array.isArray(proof)) throw invalidArgument('The proof', 'what prove resolves to', proof)
  checkLimit('number of chunks in a tree proof', proof.length, MOST_CHUNKS)
  if (root === undefined) return undefined
  const chunks = new Map(
    proof.map((data) => ({ address: contentAddress(data), data })).map((chunk) => [chunk.address, chunk]),
  )
  const source: ChunkSource = { getMany: async (addresses) => addresses.map((address) => chunks.get(address)) }
  try {
    return await lookUp(source, parseReference(root), key, {})
  } catch (cause) {
    if (!isSkepError(cause, 'CHUNK_MISSING')) throw cause
    throw new SkepError('MALFORMED', 'The proof does not lead from this root to this key.', { cause })
  }
}

async function lookUp(
  source: ChunkSource,
  root: string,
  key: Uint8Array,
  options: ReadOptions,
): Promise<Uint8Array | undefined> {
  const nodes = new Nodes(source)
  const [leaf] = await descend(nodes, await nodes.root(root, options), [checkKey(key)], 0, options)
  return valueIn(leaf as Visit, key)
}
