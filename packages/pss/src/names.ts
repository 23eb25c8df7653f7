/** Topics, addresses and public keys. Inside the package each is lower-case hex without `0x`. */
import { sha256 } from '@noble/hashes/sha2.js'
import { invalidArgument } from '@skep/errors/internal'
import { encodeUtf8, fromHex, type HexInput, normalizeHex, toHex } from '@skep/hex'
import { decompressPublicKey } from '@skep/secp256k1'

export const TAG_SIZE = 4
export const ADDRESS_SIZE = 32

/** The 4-byte topic of a name, as Swarm 0.5 derives it: the start of its SHA-256. */
export function stringToTopic(name: string): string {
  if (typeof name !== 'string') throw invalidArgument("A topic's name", 'text', name)
  return toHex(sha256(encodeUtf8(name)).subarray(0, TAG_SIZE))
}

export function parseTopic(topic: HexInput): string {
  return normalizeHex(topic, { name: 'The topic', length: [TAG_SIZE, 32] })
}

/** What relays see of a topic. A long one stays hidden from them, so it can serve as a secret. */
export function tagOf(topic: string): string {
  return topic.length === 2 * TAG_SIZE ? topic : toHex(sha256(fromHex(topic)).subarray(0, TAG_SIZE))
}

export function parseDestination(address: HexInput = ''): string {
  const bytes = fromHex(address, { name: 'The address' })
  if (bytes.length > ADDRESS_SIZE) throw invalidArgument('The address', `at most ${ADDRESS_SIZE} bytes`, bytes)
  return toHex(bytes)
}

export function parsePublicKey(publicKey: HexInput): string {
  return toHex(decompressPublicKey(publicKey))
}

/** A copy, so that the caller may wipe theirs. */
export function parseSecret(secret: HexInput): Uint8Array {
  return Uint8Array.from(fromHex(secret, { name: 'The symmetric key', length: 32 }))
}
