import { SkepError } from '@skep/errors'
import { concatBytes, equalBytes, fromHex, type HexInput, toHex } from '@skep/hex'
import { checkSize } from '@skep/internal/bytes'
import { keccak256 } from '@skep/keccak'
import { hashChunks } from '@skep/keccak/swarm'
import { parseUser, recoverAddress, type Signer } from '@skep/secp256k1'
import { isLocalSigner } from '@skep/secp256k1/internal'
import { addressBytes } from './address.js'
import { type Chunk, HASH_SIZE, hasSize, MAX_CHUNK_SIZE, MAX_CONTENT_SIZE, SPAN_SIZE } from './chunk.js'
import { proven, provenanceOf } from './proven.js'

/** A single-owner chunk is `id ‖ signature ‖ wrapped`. */
export interface SingleOwnerParts {
  /** 32 bytes that the owner chooses. */
  id: Uint8Array
  /** 65 bytes: the owner's EIP-191 signature of `keccak256(id ‖ address of wrapped)`. */
  signature: Uint8Array
  /** The `span ‖ payload` of a content chunk. */
  wrapped: Uint8Array
}

const SIGNATURE_SIZE = 65
const HEADER_SIZE = HASH_SIZE + SIGNATURE_SIZE
/** Bee signs replicas with a key that everyone knows, so their id must name what they wrap. */
const REPLICA_OWNER = '0xdc5b20847f43d67928f49cd4f85d696b5a7617b5'

/** Where `owner`, an Ethereum address, keeps the chunk with this `id`, whatever its content. */
export function singleOwnerAddress(id: Uint8Array, owner: HexInput): string {
  checkSize('The id', id, HASH_SIZE)
  return toHex(keccak256(concatBytes([id, fromHex(owner, { name: 'The owner', length: 20 })])))
}

/**
 * Signs a copy of `wrapped` into the signer's slot `id`.
 * @throws {@link SkepError} `INVALID_SIGNATURE` if the signer, such as a wallet, signs with another account than it names.
 */
export async function createSingleOwnerChunk(options: {
  id: Uint8Array
  wrapped: Uint8Array
  signer: Signer
}): Promise<Chunk> {
  const { id, wrapped, signer } = options
  const draft = new Draft(id, wrapped, signer.address)
  const signature = await signer.sign(draft.digest())
  if (!isLocalSigner(signer)) draft.verify(signature)
  return draft.seal(signature)
}

/**
 * Puts a chunk together from a signature that `owner` made elsewhere.
 * @throws {@link SkepError} `INVALID_SIGNATURE` if the signature is not the owner's for this id and content.
 */
export function assembleSingleOwnerChunk(options: SingleOwnerParts & { owner: HexInput }): Chunk {
  const { id, signature, wrapped, owner } = options
  const draft = new Draft(id, wrapped, owner)
  draft.verify(signature)
  return draft.seal(signature)
}

/**
 * Views of a chunk's parts. Nothing is verified.
 * @throws {@link SkepError} `MALFORMED` if no single-owner chunk has this size.
 */
export function readSingleOwnerChunk({ data }: Pick<Chunk, 'data'>): SingleOwnerParts {
  const least = HEADER_SIZE + SPAN_SIZE
  const size = data.length
  if (!hasSize(data, least, MAX_CHUNK_SIZE)) {
    throw new SkepError('MALFORMED', `A single-owner chunk has ${least} to ${MAX_CHUNK_SIZE} bytes, not ${size}.`)
  }
  return {
    id: data.subarray(0, HASH_SIZE),
    signature: data.subarray(HASH_SIZE, HEADER_SIZE),
    wrapped: data.subarray(HEADER_SIZE),
  }
}

/** The Ethereum address that signed a chunk. Damaged data gives a wrong one or throws, so validate the chunk first. */
export function recoverOwner(chunk: Pick<Chunk, 'data'>): string {
  const { id, signature, wrapped } = readSingleOwnerChunk(chunk)
  return recoverAddress(digestOf(id, hashChunks([wrapped])), signature)
}

export function isValidSingleOwnerChunk(chunk: Chunk): boolean {
  try {
    const { id, signature, wrapped } = readSingleOwnerChunk(chunk)
    if (!hasSwarmForm(signature)) return false
    const wrappedAddress = hashChunks([wrapped])
    const owner = recoverAddress(digestOf(id, wrappedAddress), signature)
    return singleOwnerAddress(id, owner) === chunk.address && mayWrap(owner, id, wrappedAddress)
  } catch {
    return false
  }
}

/** Bee's identity address. It leaves the signature out, since one owner can sign the same content in many ways. */
export function singleOwnerIdentity(chunk: Chunk): string {
  const provenance = provenanceOf(chunk)
  const wrappedAddress =
    provenance?.kind === 'single-owner' ? provenance.wrappedAddress : hashChunks([readSingleOwnerChunk(chunk).wrapped])
  return toHex(keccak256(concatBytes([addressBytes(chunk.address), wrappedAddress])))
}

/** A chunk that lacks only its signature. It has its own copy of the input, which may change while a wallet signs. */
class Draft {
  readonly #data: Uint8Array
  readonly #id: Uint8Array
  readonly #owner: string
  readonly #wrappedAddress: Uint8Array

  constructor(id: Uint8Array, wrapped: Uint8Array, owner: HexInput) {
    checkSize('The id', id, HASH_SIZE)
    checkSize('The wrapped chunk (span and payload)', wrapped, SPAN_SIZE, MAX_CONTENT_SIZE)
    this.#data = new Uint8Array(HEADER_SIZE + wrapped.length)
    this.#data.set(id)
    this.#data.set(wrapped, HEADER_SIZE)
    this.#id = this.#data.subarray(0, HASH_SIZE)
    this.#owner = parseUser(owner)
    this.#wrappedAddress = hashChunks([wrapped])
    if (!mayWrap(this.#owner, id, this.#wrappedAddress)) {
      throw new SkepError('NOT_AUTHORIZED', 'The well-known replica key may sign only replicas.', {
        fix: 'Use a key of your own, or an id that equals the wrapped address after its first byte.',
      })
    }
  }

  digest(): Uint8Array {
    return digestOf(this.#id, this.#wrappedAddress)
  }

  verify(signature: Uint8Array): void {
    checkSize('The signature', signature, SIGNATURE_SIZE)
    if (!hasSwarmForm(signature)) {
      throw new SkepError('INVALID_SIGNATURE', `The signature ends in ${signature.at(-1)}, but Swarm needs 27 or 28.`, {
        fix: 'Add 27 to a recovery bit of 0 or 1.',
      })
    }
    const signedBy = recoverAddress(this.digest(), signature)
    if (signedBy === this.#owner) return
    throw new SkepError('INVALID_SIGNATURE', `The signature of this chunk is not by its owner, ${this.#owner}.`, {
      fix: 'Sign with that account, as an EIP-191 personal message.',
      details: { owner: this.#owner, signedBy },
    })
  }

  seal(signature: Uint8Array): Chunk {
    this.#data.set(signature, HASH_SIZE)
    const address = singleOwnerAddress(this.#id, this.#owner)
    return proven(address, this.#data, { kind: 'single-owner', wrappedAddress: this.#wrappedAddress })
  }
}

function digestOf(id: Uint8Array, wrappedAddress: Uint8Array): Uint8Array {
  return keccak256(concatBytes([id, wrappedAddress]))
}

function hasSwarmForm(signature: Uint8Array): boolean {
  return signature[64] === 27 || signature[64] === 28
}

function mayWrap(owner: string, id: Uint8Array, wrappedAddress: Uint8Array): boolean {
  return owner !== REPLICA_OWNER || equalBytes(id.subarray(1), wrappedAddress.subarray(1))
}
