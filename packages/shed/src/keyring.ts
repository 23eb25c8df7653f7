import { invalidArgument, SkepError } from '@skep/errors'
import type { Backend } from './backend.js'
import type { Cipher } from './encryption.js'
import { Engine } from './engine.js'

/** The one record that is stored in the clear, beside the schema. */
const KEYRING = /* @__PURE__ */ Uint8Array.of(0, 0)
const SCHEMA = /* @__PURE__ */ Uint8Array.of(0)

/** The cipher of an encrypted database. A new database becomes encrypted if it is given a password. */
export async function unlock(backend: Backend, password: string | undefined): Promise<Cipher | undefined> {
  if (password === undefined) {
    const [keyring] = await backend.getMany([KEYRING])
    if (keyring === undefined) return undefined
    throw new SkepError('WRONG_PASSWORD', 'This store is encrypted.', { fix: 'Open it with its password.' })
  }
  checkPassword(password)
  const { createCipher, createMasterKeys, lockKeyring, unlockKeyring } = await import('./encryption.js')
  return new Engine(backend, undefined).exclusively(async () => {
    const [keyring, schema] = await backend.getMany([KEYRING, SCHEMA])
    if (keyring !== undefined) return createCipher(await unlockKeyring(keyring, password))
    if (schema !== undefined) throw notEncrypted()
    const masterKeys = createMasterKeys()
    await backend.write([{ key: KEYRING, value: await lockKeyring(masterKeys, password) }])
    return createCipher(masterKeys)
  })
}

export async function relock(backend: Backend, oldPassword: string, newPassword: string): Promise<void> {
  checkPassword(oldPassword)
  checkPassword(newPassword)
  const { lockKeyring, unlockKeyring } = await import('./encryption.js')
  const [keyring] = await backend.getMany([KEYRING])
  if (keyring === undefined) throw notEncrypted()
  const value = await lockKeyring(await unlockKeyring(keyring, oldPassword), newPassword)
  await backend.write([{ key: KEYRING, value }])
  await backend.flush()
  // The old record would otherwise linger in the files, and the old password opens it.
  await backend.compact?.({ gte: SCHEMA, lt: Uint8Array.of(1) })
}

function checkPassword(password: unknown): void {
  if (typeof password !== 'string') throw invalidArgument('password', 'text', typeof password)
  if (password === '') throw invalidArgument('password', 'at least one character', password)
}

function notEncrypted(): SkepError {
  return new SkepError('INVALID_ARGUMENT', 'This store was created without a password, and is not encrypted.', {
    fix: 'Open it without one. To encrypt it, export it and import that into a new store that has a password.',
  })
}
