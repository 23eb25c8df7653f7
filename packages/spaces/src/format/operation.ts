/** One entry of a control log. All its parts take effect together. docs/formats/spaces.md describes the bytes. */
import { aessiv } from '@noble/ciphers/aes.js'
import { deriveKey, splitBlob } from '@skep/blobs'
import type { Chunk } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { fromHex, toHex } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import { LARGEST_OPERATION } from '../limits.js'
import { address, bytes, fixed, flag, hash, list, oneOf, optional, reference, struct, uint } from './codec.js'
import { decodeSigned, encodeSigned, SIGNATURE_SIZE, signerOf, signFor } from './signed.js'
import { type Statement, statement } from './statement.js'

/** What a member other than the owner can be made. */
export type GrantedRole = 'admin' | 'writer' | 'reader'

export interface Grant {
  person: string
  /** `none` removes the person. */
  role: GrantedRole | 'none'
  /** Whether it lets the person in, as opposed to changing the role of one who is in. */
  admits: boolean
  /** If it ends the person's time as an admin: the last operations of theirs that still count. */
  keeps: readonly string[]
  /** If it ends their right to write: the time up to which their writes count, for as long as there are no pins. */
  until: number
}

/** A key, sealed to a device or to a person's root. */
export interface Box {
  to: string
  sealed: Uint8Array
}

/** A new key for content. Its id is that of its operation. */
export interface Epoch {
  commitment: string
  boxes: readonly Box[]
  /** The keys of earlier epochs, encrypted under this one. */
  follows: readonly { epoch: string; sealed: Uint8Array }[]
}

export interface Invite {
  key: string
  /** Gives the issuing device, and no other, the invite's seed. */
  salt: string
  role: GrantedRole | 'device'
  expires: number
  uses: number
}

/** Says that a device writes content with a key. */
export interface Claim {
  user: string
  /** By that key. */
  signature: Uint8Array
}

/** Fixes what counts of the keys that a removal, a demotion or an unlink has ended. */
export interface Pins {
  /** The id of that operation or statement. Without one, it is this operation. */
  of?: string
  tables: readonly { user: string; table: string }[]
}

export interface OperationBody {
  person: string
  /** The author's operation before this one, and the latest of all that it had seen. */
  previous?: string
  heads: readonly string[]
  time: number
  statements: readonly Statement[]
  grant?: Grant
  leaves: boolean
  invite?: Invite
  cancels?: string
  /** The invite that this uses once, and the device that asked. */
  uses?: { invite: string; device: string }
  claim?: Claim
  pins: readonly Pins[]
  epoch?: Epoch
  shares: readonly { epoch: string; boxes: readonly Box[] }[]
  /** Epochs whose keys the author was given in a form that does not open. */
  lacks: readonly string[]
  /** Names and the like, encrypted under an epoch. Without one, it is this operation's own. */
  notes?: { epoch?: string; sealed: Uint8Array }
}

export interface Operation extends OperationBody {
  /** The device that signed it. */
  author: string
}

/** All that it takes to find a control log and read it. */
export interface Place {
  locator: Uint8Array
  owner: string
}

export const BOX_SIZE = 80
const SEALED_KEY_SIZE = 48

const boxes = /* @__PURE__ */ list(struct<Box>({ to: address, sealed: fixed(BOX_SIZE) }))
const body = /* @__PURE__ */ struct<OperationBody>({
  person: address,
  previous: optional(hash),
  heads: list(hash),
  time: uint,
  statements: list(statement),
  grant: optional(
    struct<Grant>({
      person: address,
      role: oneOf(['none', 'reader', 'writer', 'admin']),
      admits: flag,
      keeps: list(hash),
      until: uint,
    }),
  ),
  leaves: flag,
  invite: optional(
    struct<Invite>({
      key: address,
      salt: hash,
      role: oneOf(['device', 'reader', 'writer', 'admin']),
      expires: uint,
      uses: uint,
    }),
  ),
  cancels: optional(address),
  uses: optional(struct({ invite: address, device: address })),
  claim: optional(struct<Claim>({ user: address, signature: fixed(SIGNATURE_SIZE) })),
  pins: list(struct<Pins>({ of: optional(hash), tables: list(struct({ user: address, table: reference })) })),
  epoch: optional(
    struct<Epoch>({ commitment: hash, boxes, follows: list(struct({ epoch: hash, sealed: fixed(SEALED_KEY_SIZE) })) }),
  ),
  shares: list(struct({ epoch: hash, boxes })),
  lacks: list(hash),
  notes: optional(struct<{ epoch?: string; sealed: Uint8Array }>({ epoch: optional(hash), sealed: bytes })),
})

/** The parts of an operation that does nothing. */
export const NOTHING = { statements: [], leaves: false, pins: [], shares: [], lacks: [] } as const

/** A space's id commits to its owner and its locator, so no first operation has to. */
export function idOf({ locator, owner }: Place): string {
  return toHex(deriveKey(locator, 'skep/space-id', fromHex(owner)))
}

export function parentsOf({ previous, heads }: OperationBody): readonly string[] {
  return previous === undefined || heads.includes(previous) ? heads : [previous, ...heads]
}

/** The roots and devices that an operation names, each of which may have a control feed. */
export function usersOf({ person, author, statements }: Operation): string[] {
  return [person, author, ...statements.flatMap((one) => [one.person, one.device])]
}

export async function signClaim(space: string, device: string, key: Signer): Promise<Claim> {
  return { user: key.address, signature: await signFor(key, ['skep/claim', space, device]) }
}

/** Turns the operations of one space into blobs, and back. An operation's id is its blob's reference. */
export class OperationFormat {
  readonly #space: string
  readonly #key: Uint8Array

  constructor(place: Place) {
    this.#space = idOf(place)
    this.#key = deriveKey(place.locator, 'skep/operation-key')
  }

  async encode(value: OperationBody, signer: Signer): Promise<{ reference: string; chunks: Chunk[] }> {
    const sealed = aessiv(this.#key).encrypt(await signOperation(value, this.#space, signer))
    checkLimit('size of an operation', sealed.length, LARGEST_OPERATION)
    return splitBlob(sealed)
  }

  /** The encryption is deterministic and the blob's tree is checked, so nobody can give an operation a second id. */
  decode(id: string, sealed: Uint8Array): Operation {
    if (splitBlob(sealed).reference !== id) throw new SkepError('MALFORMED', 'The operation is not a plain blob.')
    let signed: Uint8Array
    try {
      signed = aessiv(this.#key).decrypt(sealed)
    } catch (cause) {
      throw new SkepError('MALFORMED', 'The operation is not one of this space.', { cause })
    }
    return decodeOperation(signed, this.#space)
  }
}

export function signOperation(value: OperationBody, space: string, signer: Signer): Promise<Uint8Array> {
  return encodeSigned(body, value, signer, ['skep/operation', space])
}

export function decodeOperation(signed: Uint8Array, space: string): Operation {
  const operation = decodeSigned(body, signed, 'operation', ['skep/operation', space])
  const { claim, author } = operation
  if (claim && signerOf(claim.signature, ['skep/claim', space, author]) !== claim.user)
    throw new SkepError('INVALID_SIGNATURE', `The operation claims the key ${claim.user}, which has not signed it.`)
  return operation
}
