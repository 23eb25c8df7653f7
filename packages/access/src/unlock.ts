import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { fromHex, type HexInput, toHex } from '@skep/hex'
import { type Destination, followReference, type Manifest, type OpenOptions, openManifest } from '@skep/manifest'
import { deriveScryptKey, type ScryptCost } from '@skep/secp256k1/keystore'
import type { Store } from '@skep/store'
import { type AccessKey, checkAccessKey, rowOf, sessionKey, unwrap } from './keys.js'

/** The key is tried first, since that is cheap. */
export interface Credentials {
  key?: AccessKey | undefined
  password?: string | undefined
}

/**
 * The reference that an access manifest hides.
 * @throws {@link SkepError} `WRONG_PASSWORD`, or `NOT_AUTHORIZED` if no password was tried, both with the `type` and the
 * `reference` of the manifest in `details`; `LIMIT_EXCEEDED` if its scrypt parameters ask too much; `MALFORMED`.
 */
export async function unlock(
  store: Store,
  reference: HexInput,
  credentials: Credentials,
  options: OpenOptions = {},
): Promise<string> {
  return unlockManifest(await openManifest(store, reference, options), credentials, options)
}

/** `followReference`, through whatever access manifests are on the way. It throws what {@link unlock} throws. */
export function followProtected(
  store: Store,
  reference: HexInput,
  credentials: Credentials,
  options: OpenOptions = {},
): Promise<Destination> {
  return followReference(store, reference, {
    ...options,
    unlock: (manifest) => unlockManifest(manifest, credentials, options),
  })
}

async function unlockManifest(manifest: Manifest, credentials: Credentials, options: OpenOptions): Promise<string> {
  const { key, password } = checkCredentials(credentials)
  const entry = await manifest.access()
  if (entry === undefined) throw new SkepError('INVALID_ARGUMENT', 'The reference is not that of an access manifest.')
  const { hash, access } = entry
  const { type } = access
  if (type !== 'pass' && type !== 'pk' && type !== 'act')
    throw damaged(invalidArgument('Its type', 'pass, pk or act', type).message)
  const reading = { ...options, hold: undefined }
  const triesPassword = type !== 'pk' && password !== undefined

  try {
    const wrapped = fromHex(hash, { name: 'Its hash', length: [40, 72] })
    const salt = fromHex(access.salt as string, { name: 'Its salt', length: 32 })
    const table = type === 'act' ? await openManifest(manifest.store, access.act as string, reading) : undefined
    const open = async (session: Uint8Array): Promise<Uint8Array | undefined> => {
      const accessKey = table === undefined ? session : await readRow(table, session, reading)
      return accessKey && unwrap(accessKey, wrapped)
    }
    let target = key && type !== 'pass' ? await open(sessionKey(key, access.publisher as string, salt)) : undefined
    for (const spelling of triesPassword ? spellingsOf(password) : [])
      target ??= await open(await deriveScryptKey(spelling, salt, (access.kdf_params ?? {}) as ScryptCost, options))
    if (target !== undefined) return toHex(target)
  } catch (error) {
    throw isSkepError(error, 'INVALID_ARGUMENT', 'NOT_A_MANIFEST') ? damaged(messageOf(error), error) : error
  }

  const details = { type, reference: manifest.reference }
  if (triesPassword) throw new SkepError('WRONG_PASSWORD', 'The password does not open this content.', { details })
  const needed = { pass: 'its password', pk: 'the key that it was granted to', act: 'a key or password that it lists' }
  throw new SkepError('NOT_AUTHORIZED', 'The content is protected.', { fix: `Give ${needed[type]}.`, details })
}

/** Swarm's format takes a password's bytes, and some editors save an accent apart from its letter. */
function spellingsOf(password: string): Set<string> {
  return new Set([password, password.normalize('NFC'), password.normalize('NFD')])
}

function checkCredentials(credentials: Credentials): Credentials {
  if (typeof credentials !== 'object' || credentials === null)
    throw invalidArgument('The credentials', '{ key } or { password }', typeof credentials)
  const { key, password = '' } = credentials
  if (key !== undefined) checkAccessKey('key', key)
  if (typeof password !== 'string') throw invalidArgument('password', 'text', typeof password)
  return credentials
}

async function readRow(table: Manifest, session: Uint8Array, options: OpenOptions): Promise<Uint8Array | undefined> {
  const { path, key } = rowOf(session)
  const row = await table.get(path, options)
  if (row?.type !== 'file') return undefined
  return unwrap(key, fromHex(row.reference, { name: 'A row of its table', length: 40 }))
}

function damaged(problem: string, cause?: unknown): SkepError {
  return new SkepError('MALFORMED', `The access manifest is damaged. ${problem}`, { cause })
}
