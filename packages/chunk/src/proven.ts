import { SkepError } from '@skep/errors'
import type { Chunk } from './chunk.js'

/** What this package established when it made a chunk. */
export type Provenance = { kind: 'content' } | { kind: 'single-owner'; wrappedAddress: Uint8Array }

/** Keeps the constructor from whoever reaches it through `chunk.constructor`. */
const PERMIT = {}

class ProvenChunk implements Chunk {
  readonly address: string
  readonly data: Uint8Array
  readonly #provenance: Provenance

  constructor(permit: object, address: string, data: Uint8Array, provenance: Provenance) {
    if (permit !== PERMIT) throw new SkepError('NOT_AUTHORIZED', 'Only @skep/chunk can mark a chunk as valid.')
    this.address = address
    this.data = data
    this.#provenance = provenance
    Object.freeze(this)
  }

  static provenanceOf(chunk: unknown): Provenance | undefined {
    return typeof chunk === 'object' && chunk !== null && #provenance in chunk ? chunk.#provenance : undefined
  }
}

/** Marks a chunk as valid, so that it need not be hashed again. No copy, clone or lookalike has the mark. */
export function proven(address: string, data: Uint8Array, provenance: Provenance): Chunk {
  return new ProvenChunk(PERMIT, address, data, provenance)
}

export function provenanceOf(chunk: Chunk): Provenance | undefined {
  return ProvenChunk.provenanceOf(chunk)
}
