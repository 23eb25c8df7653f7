/** A person's root key, from their recovery phrase or their wallet. docs/formats/spaces.md gives the derivations. */
import { sha256 } from '@noble/hashes/sha2.js'
import { deriveKey } from '@skep/blobs'
import { SkepError, type WaitOptions } from '@skep/errors'
import { encodeUtf8 } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import { recoverAddress, type Signer } from '@skep/secp256k1'
import { parseMnemonic } from '@skep/secp256k1/hd'
import { checkSigner } from '@skep/structure/internal'
import type { Entrance } from '../format/notes.js'
import { type Identity, identityOf } from '../identity.js'

/** What proves that somebody is the person, and not only one of their devices. */
export interface Proof {
  /** As a person typed or saved it: case, line breaks and numbering do not matter. */
  recoveryPhrase?: string | Uint8Array
  /** Is asked for one signature, which must be the same each time, as those of ordinary wallets are. */
  wallet?: Signer
}

/** Resolves to `undefined` if there is no proof. */
export async function rootOf(options: Proof & WaitOptions): Promise<Identity | undefined> {
  const { recoveryPhrase, wallet } = options
  if (recoveryPhrase !== undefined)
    return identityOf(deriveKey(sha256(encodeUtf8(parseMnemonic(recoveryPhrase))), 'skep/root/phrase'))
  if (wallet === undefined) return undefined
  const address = checkSigner(wallet)
  const message = encodeUtf8(
    `Open the Skep account of ${address}.\n\nWhoever gets this signature controls that account and can read all its spaces. Sign only in an app that you trust.`,
  )
  // A person may take their time over a prompt.
  const wait = { signal: options.signal, timeout: Infinity }
  const signature = await withDeadline('the wallet', wait, () => wallet.sign(message))
  if (recoverAddress(message, signature) !== address)
    throw new SkepError('INVALID_SIGNATURE', `The wallet did not sign with the key of ${address}.`)
  // Wallets differ in how they write s and v, but not in r.
  return identityOf(deriveKey(signature.subarray(0, 32), 'skep/root/wallet'))
}

/** Where a person's account is. */
export function entranceOf(root: Identity): Entrance {
  return { locator: root.derive('skep/account-locator'), owner: root.address, heads: [] }
}
