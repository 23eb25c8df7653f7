import { isSkepError, SkepError, unsupportedVersion } from '@skep/errors'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeTextFile, fromHex, randomBytes, toHex } from '@skep/hex'
import { parseUser } from './keys.js'
import { checkScryptCost, type ScryptCost } from './scrypt.js'
import { invalidSecret } from './secrets.js'

/** A keystore as JSON text, as the bytes of its file, or parsed. */
export type KeystoreInput = string | Uint8Array | object

export type Kdf = ScryptKdf | { name: 'pbkdf2'; salt: Uint8Array; iterations: number }
type ScryptKdf = { name: 'scrypt'; salt: Uint8Array; cost: ScryptCost }

/** The content of a file in version 3 of the Web3 Secret Storage Definition. */
export interface KeystoreFile {
  address: string | undefined
  kdf: Kdf
  iv: Uint8Array
  ciphertext: Uint8Array
  mac: Uint8Array
}

type Fields = Record<string, unknown>

const VERSION = 3
const CIPHER = 'aes-128-ctr'
const MAX_KEYSTORE_LENGTH = 65_536
/** Some early wallets left out the leading zero bytes of a key. */
const KEY_LENGTHS = [29, 30, 31, 32]

export function formatKeystore(file: KeystoreFile & { address: string; kdf: ScryptKdf }): string {
  const { n, r, p } = file.kdf.cost
  return JSON.stringify({
    address: file.address.slice(2),
    crypto: {
      cipher: CIPHER,
      ciphertext: toHex(file.ciphertext),
      cipherparams: { iv: toHex(file.iv) },
      kdf: 'scrypt',
      kdfparams: { dklen: 32, n, p, r, salt: toHex(file.kdf.salt) },
      mac: toHex(file.mac),
    },
    id: randomUuid(),
    version: VERSION,
  })
}

/** @throws {@link SkepError} `MALFORMED`, `UNSUPPORTED_VERSION` or `LIMIT_EXCEEDED` */
export function parseKeystore(keystore: KeystoreInput): KeystoreFile {
  const json = jsonOf(keystore)
  try {
    return readFields(fieldsOf(json, 'The top level'))
  } catch (error) {
    if (!isSkepError(error, 'INVALID_ARGUMENT')) throw error
    throw new SkepError('MALFORMED', `The keystore cannot be read. ${error.message}`)
  }
}

function jsonOf(keystore: KeystoreInput): unknown {
  const input = keystore instanceof ArrayBuffer ? new Uint8Array(keystore) : keystore
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) {
    if (typeof input === 'object' && input !== null) return input
    throw invalidSecret('The keystore', 'JSON text, bytes or an object', input)
  }
  checkLimit('keystore length', input.length, MAX_KEYSTORE_LENGTH)
  const text = typeof input === 'string' ? input : decodeTextFile(input, 'The keystore')
  try {
    // `trim` also takes off a byte-order mark.
    return JSON.parse(text.trim())
  } catch {
    // No `cause`: the parser quotes its input, which may be a bare key or a password.
    throw new SkepError('MALFORMED', 'The keystore is not JSON.', {
      fix: 'Give the whole content of the file that the wallet exported.',
    })
  }
}

function readFields(top: Fields): KeystoreFile {
  if (top.version !== undefined && top.version !== VERSION && top.version !== String(VERSION)) {
    throw unsupportedVersion('keystore', top.version, VERSION)
  }
  const crypto = fieldsOf(top.crypto, 'Its "crypto"')
  if (top.version === undefined) throw invalidArgument('Its "version"', String(VERSION), undefined)
  if (crypto.cipher !== CIPHER) throw invalidArgument('Its "cipher"', CIPHER, crypto.cipher)
  return {
    address: top.address ? parseUser(hexField(top, 'address', 20)) : undefined,
    kdf: readKdf(crypto.kdf, fieldsOf(crypto.kdfparams, 'Its "kdfparams"')),
    iv: hexField(fieldsOf(crypto.cipherparams, 'Its "cipherparams"'), 'iv', 16),
    ciphertext: hexField(crypto, 'ciphertext', KEY_LENGTHS),
    mac: hexField(crypto, 'mac', 32),
  }
}

function readKdf(name: unknown, params: Fields): Kdf {
  if (name !== 'scrypt' && name !== 'pbkdf2') throw invalidArgument('Its "kdf"', 'scrypt or pbkdf2', name)
  // Only the first 32 bytes are used, and with either function they are the same at any length.
  checkInteger('Its "dklen"', params.dklen, { min: 32 })
  const salt = hexField(params, 'salt')
  if (name === 'scrypt') return { name, salt, cost: checkScryptCost(params) }
  if (params.prf !== 'hmac-sha256') throw invalidArgument('Its "prf"', 'hmac-sha256', params.prf)
  return { name, salt, iterations: checkInteger('Its "c"', params.c, { min: 1 }) }
}

/** Names are put in lower case: wallets write `crypto` or `Crypto`, and geth reads any case. */
function fieldsOf(value: unknown, name: string): Fields {
  if (typeof value !== 'object' || value === null) throw invalidSecret(name, 'an object', value)
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key.toLowerCase(), field]))
}

function hexField(fields: Fields, key: string, length?: number | number[]): Uint8Array {
  return fromHex(fields[key] as string, { name: `Its "${key}"`, length })
}

/** A version 4 UUID. `crypto.randomUUID` is missing on pages that are not served securely. */
function randomUuid(): string {
  const bytes = randomBytes(16)
  bytes[6] = ((bytes[6] as number) & 0x0f) | 0x40
  bytes[8] = ((bytes[8] as number) & 0x3f) | 0x80
  return toHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
}
