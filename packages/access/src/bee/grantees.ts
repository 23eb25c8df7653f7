/** The publisher's own record of who the grantees are, which the table does not tell. */
import { getBlob, putBlob } from '@skep/blobs'
import { messageOf, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { concatBytes, fromHex, type HexInput, toHex } from '@skep/hex'
import { compressPublicKey, decompressPublicKey } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { type AccessKey, MOST_GRANTEES } from '../keys.js'
import { cipher, sharedRow } from './table.js'

const KEY_SIZE = 65

/** Public keys in either form, as compressed ones in hex. */
export function parseGrantees(name: string, keys: readonly HexInput[] = []): string[] {
  if (!Array.isArray(keys)) throw invalidArgument(name, 'an array of public keys', keys)
  return keys.map((key, i) => {
    try {
      return toHex(compressPublicKey(decompressPublicKey(key)))
    } catch (cause) {
      throw new SkepError('INVALID_ARGUMENT', `Key ${i + 1} of "${name}" is not a public key. ${messageOf(cause)}`, {
        cause,
      })
    }
  })
}

/** Resolves to the list's reference, encrypted so that only the publisher can follow it. */
export async function writeGrantees(
  store: Store,
  publisher: AccessKey,
  grantees: readonly string[],
  options: { hold: string; tag?: number | undefined; signal?: AbortSignal | undefined },
): Promise<string> {
  const bytes = concatBytes(grantees.map((key) => decompressPublicKey(key)))
  return toHex(forPublisher(publisher, await putBlob(store, bytes, { ...options, encrypt: true })))
}

/**
 * The compressed public keys, in hex, at a reference that `writeGrantees` or Bee's `/grantee` gave.
 * @throws {@link SkepError} `CHUNK_MISSING`, also for another publisher's list, whose reference decrypts to nonsense.
 */
export async function readGrantees(
  store: Store,
  publisher: AccessKey,
  reference: HexInput,
  options: ReadOptions = {},
): Promise<string[]> {
  const bytes = await getBlob(store, forPublisher(publisher, reference), {
    ...options,
    maxSize: MOST_GRANTEES * KEY_SIZE,
  })
  const keys = Array.from({ length: Math.ceil(bytes.length / KEY_SIZE) }, (_, i) =>
    bytes.subarray(i * KEY_SIZE, (i + 1) * KEY_SIZE),
  )
  try {
    return parseGrantees('the list', keys)
  } catch (cause) {
    throw new SkepError('MALFORMED', `The list of grantees is damaged. ${messageOf(cause)}`, { cause })
  }
}

function forPublisher(publisher: AccessKey, reference: HexInput): Uint8Array {
  const bytes = fromHex(reference, { name: 'The reference of the grantees', length: 64 })
  return cipher(sharedRow(publisher, publisher.publicKey).key, bytes)
}
