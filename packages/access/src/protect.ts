import { parseReference, splitBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { fromHex, type HexInput, randomBytes, toHex } from '@skep/hex'
import { manifestHold } from '@skep/manifest'
import { encodeJsonNode, MANIFEST_TYPE } from '@skep/manifest/internal'
import { deriveScryptKey, type ScryptCost } from '@skep/secp256k1/keystore'
import type { Chunk, Store } from '@skep/store'
import { type AccessKey, checkAccessKey, MOST_GRANTEES, rowOf, sessionKey, wrap } from './keys.js'

/** Who may open a reference. Grantees are public keys. */
export type Grant =
  /** Whoever knows the password. */
  | { type: 'pass'; password: string }
  /** One grantee. The manifest does not name it, so `unlock` cannot open it with the publisher's key. */
  | { type: 'pk'; publisher: AccessKey; grantee: HexInput }
  /** The publisher, each grantee, and whoever knows one of the passwords. Others can tell only how many there are. */
  | { type: 'act'; publisher: AccessKey; grantees?: readonly HexInput[]; passwords?: readonly string[] }

/** How to make an access manifest, and where to keep it. */
export interface ProtectOptions {
  /** What each guess at a password costs. By default it is as in Swarm: 256 MiB, and about a second. */
  scrypt?: ScryptCost
  /** The hold that keeps the access manifest; by default `manifestHold` of its reference. */
  hold?: string
  signal?: AbortSignal
}

const SWARM_COST: ScryptCost = { n: 262_144, p: 1, r: 8 }

/**
 * Stores an access manifest that hides `reference`, and resolves to the manifest's own reference, which can be shared.
 * Protect an encrypted reference: the chunks of a plain one can be read by whoever stores them.
 *
 * @example
 * ```ts
 * const secret = await putBlob(store, 'members only', { encrypt: true })
 * const shared = await protect(store, secret, { type: 'act', publisher, grantees: [friend.publicKey] })
 * await unlock(store, shared, { key: friend }) // gives `secret`
 * ```
 */
export async function protect(
  store: Store,
  reference: HexInput,
  grant: Grant,
  options: ProtectOptions = {},
): Promise<string> {
  const target = fromHex(parseReference(reference))
  const { key, access, chunks = [] } = await lockFor(grant, options)
  const time = new Date().toISOString()
  const entry = { hash: toHex(wrap(key, target)), contentType: MANIFEST_TYPE, mod_time: time, access }
  const manifest = splitBlob(encodeJsonNode([entry]), { format: 'swarm-0.5' })
  await store.putMany([...chunks, ...manifest.chunks], { hold: options.hold ?? manifestHold(manifest.reference) })
  return manifest.reference
}

/** The key that wraps the reference, and what a reader needs in order to find it. Fields are in Swarm's order. */
async function lockFor(
  grant: Grant,
  options: ProtectOptions,
): Promise<{ key: Uint8Array; access: Record<string, unknown>; chunks?: Chunk[] }> {
  const salt = randomBytes(32)
  const { n, p, r } = options.scrypt ?? SWARM_COST
  const fromPassword = (password: string): Promise<Uint8Array> => {
    if (typeof password !== 'string' || password === '')
      throw new SkepError('INVALID_ARGUMENT', 'A password must be text, and not empty.')
    return deriveScryptKey(password, salt, { n, p, r }, options)
  }
  const type = grant?.type
  if (type === 'pass')
    return { key: await fromPassword(grant.password), access: { type, salt: toHex(salt), kdf_params: { n, p, r } } }
  if (type !== 'pk' && type !== 'act') throw invalidArgument("The grant's type", '"pass", "pk" or "act"', type)

  const { publisher } = grant
  checkAccessKey('publisher', publisher)
  const access = { type, publisher: toHex(publisher.publicKey), salt: toHex(salt) }
  if (type === 'pk') return { key: sessionKey(publisher, grant.grantee, salt), access }

  const { grantees = [], passwords = [] } = grant
  // A lone string would be read letter by letter, and each letter would then be a password.
  if (!Array.isArray(passwords)) throw invalidArgument('passwords', 'an array', typeof passwords)
  if (!Array.isArray(grantees)) throw invalidArgument('grantees', 'an array of public keys', grantees)
  checkLimit('count of grantees and passwords', grantees.length + passwords.length, MOST_GRANTEES)
  const sessions = [publisher.publicKey, ...grantees].map((grantee) => sessionKey(publisher, grantee, salt))
  for (const password of passwords) sessions.push(await fromPassword(password))
  const key = randomBytes(32)
  const rows = new Map(sessions.map(rowOf).map((row) => [row.path, toHex(wrap(row.key, key))]))
  // Sorted, so that a row's place says nothing about whose it is.
  const entries = [...rows.keys()].sort().map((path) => ({ hash: rows.get(path), path, contentType: 'text/plain' }))
  const { reference, chunks } = splitBlob(encodeJsonNode(entries), { format: 'swarm-0.5' })
  return { key, access: { ...access, act: reference, kdf_params: { n, p, r } }, chunks }
}
