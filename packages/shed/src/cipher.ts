import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { hmac } from '@noble/hashes/hmac.js'
import { scryptAsync } from '@noble/hashes/scrypt.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { concatBytes, randomBytes } from '@skep/hex'

export interface Cipher {
  /** Binds `value` to `key`, so that records cannot be swapped. */
  seal(key: Uint8Array, value: Uint8Array): Uint8Array
  open(key: Uint8Array, sealed: Uint8Array): Uint8Array
  blind(bytes: Uint8Array): Uint8Array
}

/** A keyring is `version ‖ salt ‖ the master keys, sealed under the password`. The version fixes the scrypt cost. */
const VERSION = 1
const SALT_SIZE = 32
const SCRYPT = { N: 2 ** 16, r: 8, p: 1, dkLen: 32 }
const NONCE_SIZE = 24

/** One key for values and one for blinding. They never change, so a new password rewrites one record. */
export function createMasterKeys(): Uint8Array {
  return randomBytes(64)
}

export async function lockKeyring(masterKeys: Uint8Array, password: string): Promise<Uint8Array> {
  const header = concatBytes([Uint8Array.of(VERSION), randomBytes(SALT_SIZE)])
  return concatBytes([header, seal(await stretch(password, header), header, masterKeys)])
}

export async function unlockKeyring(keyring: Uint8Array, password: string): Promise<Uint8Array> {
  if (keyring[0] !== VERSION) throw unsupportedVersion("database's keyring", keyring[0], VERSION)
  const header = keyring.subarray(0, 1 + SALT_SIZE)
  const masterKeys = open(await stretch(password, header), header, keyring.subarray(header.length))
  if (masterKeys === undefined) throw new SkepError('WRONG_PASSWORD', 'The password does not open this store.')
  return masterKeys
}

export function createCipher(masterKeys: Uint8Array): Cipher {
  const [valueKey, blindingKey] = [masterKeys.subarray(0, 32), masterKeys.subarray(32)]
  return {
    seal: (key, value) => seal(valueKey, key, value),
    open(key, sealed) {
      const value = open(valueKey, key, sealed)
      if (value === undefined) throw new SkepError('MALFORMED', 'An encrypted record in the database is damaged.')
      return value
    },
    blind: (bytes) => hmac(sha256, blindingKey, bytes),
  }
}

/** Normalised, because keyboards differ in how they compose an accent. */
function stretch(password: string, header: Uint8Array): Promise<Uint8Array> {
  return scryptAsync(password.normalize('NFKC'), header.subarray(1), SCRYPT)
}

function seal(key: Uint8Array, context: Uint8Array, plain: Uint8Array): Uint8Array {
  const nonce = randomBytes(NONCE_SIZE)
  return concatBytes([nonce, xchacha20poly1305(key, nonce, context).encrypt(plain)])
}

function open(key: Uint8Array, context: Uint8Array, sealed: Uint8Array): Uint8Array | undefined {
  try {
    return xchacha20poly1305(key, sealed.subarray(0, NONCE_SIZE), context).decrypt(sealed.subarray(NONCE_SIZE))
  } catch {
    return undefined
  }
}
