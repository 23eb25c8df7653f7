import { sha256 } from '@noble/hashes/sha2.js'
import { deriveKey } from '@skep/blobs'
import { type Chunk, createSingleOwnerChunk, readSingleOwnerChunk, singleOwnerAddress } from '@skep/chunk'
import { concatBytes, encodeUtf8 } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import type { Store } from '@skep/store'

/**
 * A feed whose updates are the roots of blobs that prove themselves. Their order means nothing, so unlike a log it needs
 * no ruling on a fork: a reader takes every side.
 */
export class Mailbox {
  /** How many slots have been read. */
  length = 0
  readonly #user: string
  readonly #topic: Uint8Array
  #next: { index: number; address: string } | undefined

  constructor(user: string, name: string, secret: Uint8Array) {
    this.#user = user
    this.#topic = deriveKey(secret, 'skep/mailbox', encodeUtf8(`${name} ${user}`))
  }

  /** The address of the first slot that has not been read. */
  get next(): string {
    if (this.#next?.index !== this.length) this.#next = { index: this.length, address: this.address(this.length) }
    return this.#next.address
  }

  address(index: number): string {
    return index === this.#next?.index ? this.#next.address : singleOwnerAddress(this.#id(index), this.#user)
  }

  /** The update for a slot. Store it after `blob`, and exclusively. */
  sign(index: number, blob: readonly Chunk[], signer: Signer): Promise<Chunk> {
    return createSingleOwnerChunk({ id: this.#id(index), wrapped: (blob.at(-1) as Chunk).data, signer })
  }

  #id(index: number): Uint8Array {
    return sha256(concatBytes([this.#topic, encodeUtf8(String(index))]))
  }
}

/** The root of the blob that an update has. */
export function rootOf(update: Chunk): Uint8Array {
  return readSingleOwnerChunk(update).wrapped
}

/** Every side of the forks that this store knows of in some slots. */
export async function forksAt(store: Store, slots: { has(address: string): boolean }): Promise<Chunk[]> {
  const sides: Chunk[] = []
  for await (const { address, current, rivals } of store.forks.list())
    if (slots.has(address)) sides.push(current, ...rivals)
  return sides
}
