import { ctr } from '@noble/ciphers/aes.js'
import { equalBytes } from '@noble/ciphers/utils.js'
import { pbkdf2Async } from '@noble/hashes/pbkdf2.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { sha3_256 } from '@noble/hashes/sha3.js'
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes, encodeUtf8, type HexInput, randomBytes } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import { keccak256 } from '@skep/keccak'
import { formatKeystore, type Kdf, type KeystoreFile, type KeystoreInput, parseKeystore } from './keystore-file.js'
import { deriveScryptKey, type ScryptCost } from './scrypt.js'
import { invalidSecret } from './secrets.js'
import { createSigner, type KeySigner } from './signer.js'

export type { KeystoreInput } from './keystore-file.js'
export { deriveScryptKey, type ScryptCost } from './scrypt.js'

/** How hard a keystore is to open, and a signal that ends the work. */
export interface EncryptKeystoreOptions {
  /** By default geth's `n: 262144, r: 8, p: 1`, which takes 256 MiB. Less makes the password easier to guess. */
  cost?: Partial<ScryptCost>
  signal?: AbortSignal
}

/** Sixteen times the count in the format's own example. */
const MAX_PBKDF2_ITERATIONS = 2 ** 22

/** Encrypts a key under a password, as the JSON text of an Ethereum V3 keystore. */
export async function encryptKeystore(
  key: KeySigner | HexInput,
  password: string | Uint8Array,
  options: EncryptKeystoreOptions = {},
): Promise<string> {
  // Given nothing, `createSigner` would make up a key, and the caller would believe that theirs was saved.
  if (key === undefined || key === null) throw invalidSecret('The key', 'a KeySigner, hex or bytes', key)
  const { address, privateKey } = createSigner(typeof key === 'object' && 'privateKey' in key ? key.privateKey : key)
  const { n = 2 ** 18, r = 8, p = 1 } = options.cost ?? {}
  const kdf = { name: 'scrypt', salt: randomBytes(32), cost: { n, r, p } } as const
  const derived = await derive(passwordBytes(password), kdf, options.signal)
  const iv = randomBytes(16)
  const ciphertext = cipherOf(derived, iv).encrypt(privateKey)
  return formatKeystore({ address, kdf, iv, ciphertext, mac: macOf(derived, ciphertext, keccak256) })
}

/**
 * Opens an Ethereum V3 keystore that uses scrypt or PBKDF2, with a MAC in Keccak-256 or, as Bee allows, SHA3-256.
 * @throws {@link SkepError} `WRONG_PASSWORD`, `MALFORMED`, `UNSUPPORTED_VERSION`, or `LIMIT_EXCEEDED` before any work is
 * done if the file asks for too much of it; `signal.reason` when aborted.
 */
export async function decryptKeystore(
  keystore: KeystoreInput,
  password: string | Uint8Array,
  options: { signal?: AbortSignal } = {},
): Promise<KeySigner> {
  const file = parseKeystore(keystore)
  for (const spelling of spellingsOf(password)) {
    const derived = await derive(passwordBytes(spelling), file.kdf, options.signal)
    // Early releases of Bee wrote the MAC with SHA3-256, and Bee reads both.
    const macs = [keccak256, sha3_256].map((hash) => macOf(derived, file.ciphertext, hash))
    if (macs.some((mac) => equalBytes(mac, file.mac))) return signerOf(file, derived)
  }
  throw new SkepError('WRONG_PASSWORD', 'The password does not open this keystore.', {
    fix: 'Check it and try again. If it is right, the file is damaged.',
  })
}

/**
 * The address that a keystore claims to hold, if it states one. Only {@link decryptKeystore} proves the claim.
 * @throws {@link SkepError} `MALFORMED`, `UNSUPPORTED_VERSION` or `LIMIT_EXCEEDED`
 */
export function keystoreAddress(keystore: KeystoreInput): string | undefined {
  return parseKeystore(keystore).address
}

function signerOf(file: KeystoreFile, derived: Uint8Array): KeySigner {
  const privateKey = new Uint8Array(32)
  privateKey.set(cipherOf(derived, file.iv).decrypt(file.ciphertext), 32 - file.ciphertext.length)
  const signer = createSigner(privateKey)
  // The MAC does not cover the IV, so only the address shows that a damaged one gave another key.
  if (file.address === undefined || file.address === signer.address) return signer
  throw new SkepError('MALFORMED', `The keystore is for ${file.address}, but holds the key of ${signer.address}.`, {
    fix: 'It was damaged or edited: restore it from a backup.',
  })
}

async function derive(password: Uint8Array, kdf: Kdf, signal: AbortSignal | undefined): Promise<Uint8Array> {
  if (kdf.name === 'scrypt') return deriveScryptKey(password, kdf.salt, kdf.cost, { signal })
  checkLimit('PBKDF2 iteration count', kdf.iterations, MAX_PBKDF2_ITERATIONS)
  // noble's PBKDF2 cannot be stopped, so an abort ends only the wait.
  return withDeadline('PBKDF2', { signal, timeout: Number.POSITIVE_INFINITY }, () =>
    pbkdf2Async(sha256, password, kdf.salt, { c: kdf.iterations, dkLen: 32 }),
  )
}

/** Keyboards and wallets differ in how they encode an accented letter. An ASCII password has one spelling. */
function spellingsOf(password: string | Uint8Array): Iterable<string | Uint8Array> {
  if (typeof password !== 'string') return [password]
  return new Set([password, ...['NFC', 'NFKC', 'NFD'].map((form) => password.normalize(form))])
}

function passwordBytes(password: string | Uint8Array): Uint8Array {
  if (typeof password === 'string') return encodeUtf8(password)
  if (password instanceof Uint8Array) return password
  throw invalidSecret('The password', 'text or bytes', password)
}

function cipherOf(derived: Uint8Array, iv: Uint8Array): ReturnType<typeof ctr> {
  return ctr(derived.subarray(0, 16), iv)
}

function macOf(derived: Uint8Array, ciphertext: Uint8Array, hash: (bytes: Uint8Array) => Uint8Array): Uint8Array {
  return hash(concatBytes([derived.subarray(16), ciphertext]))
}
