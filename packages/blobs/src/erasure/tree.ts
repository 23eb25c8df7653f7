import { PAYLOAD_SIZE } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import { isUnavailable, type ReadOptions } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { type ChunkSource, type Node, Tree } from '../tree.js'
import { keepReplicas, type Reading, recoverRoot, recoverShards, shardsOf } from './recovery.js'

/** A tree that rebuilds lost chunks from its parities, if it has any. */
export class RecoveringTree extends Tree {
  /** The addresses of a parent's parities. */
  paritiesOf(parent: Node): string[] {
    return parent.level === 0 || parent.size <= PAYLOAD_SIZE ? [] : shardsOf(parent, this.encrypted).parities
  }

  /** Brings all parities at and below `parent`, and the root's replicas, into the hold that is being read into. */
  async keepRedundancy(parent: Node = this.root): Promise<void> {
    const parities = this.paritiesOf(parent)
    if (parities.length === 0) return
    for (const child of this.children(parent, 0, Infinity)) {
      if (child.size > PAYLOAD_SIZE) await this.keepRedundancy((await this.load([child]))[0] as Node)
    }
    await this.loadListed(parent, parities)
    if (parent !== this.root) return
    await keepReplicas(this.#reading, { address: parent.addresses[0] as string, data: this.rootData }, parent.level)
  }

  protected override async loadListed(parent: Node, addresses: readonly string[]): Promise<Uint8Array[]> {
    try {
      return await super.loadListed(parent, addresses)
    } catch (error) {
      if (parent.level === 0 || !isUnavailable(error)) throw error
      return (await recoverShards(this.#reading, parent, addresses)).map(({ data }) => data)
    }
  }

  get #reading(): Reading {
    return { source: this.source, options: this.options, encrypted: this.encrypted }
  }
}

/**
 * Reads root chunks, or the replicas of those that are lost.
 * @throws {@link SkepError} `CHUNK_MISSING`
 */
export async function loadRoots(
  source: ChunkSource,
  references: readonly string[],
  options: ReadOptions,
): Promise<Uint8Array[]> {
  const addresses = references.map((reference) => reference.slice(0, 64))
  const chunks = await source.getMany(addresses, options).catch(async (error) => {
    const isDamaged = addresses.length === 1 && isSkepError(error, 'CHUNK_CORRUPT')
    const root = isDamaged ? await recoverRoot({ source, options }, addresses[0] as string) : undefined
    if (root === undefined) throw error
    return [root]
  })
  const roots: Uint8Array[] = []
  for (const [i, address] of addresses.entries()) {
    const root = chunks[i] ?? (await recoverRoot({ source, options }, address))
    if (root === undefined) throw chunkMissing(address)
    roots.push(root.data)
  }
  return roots
}
