import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import type { Backend } from './backend.js'
import { createCipher, createMasterKeys, lockKeyring, unlockKeyring } from './cipher.js'
import { Engine } from './engine.js'
import { type Encryption, KEYRING } from './shed.js'

const SCHEMA = /* @__PURE__ */ Uint8Array.of(0)

/** Encryption at rest under a password, for the `encryption` option. Only apps that call this bundle its code. */
export function withPassword(password: string): Encryption {
  checkPassword(password)
  return {
    unlock: (backend) =>
      new Engine(backend, undefined).exclusively(async () => {
        const [keyring, schema] = await backend.getMany([KEYRING, SCHEMA])
        if (keyring !== undefined) return createCipher(await unlockKeyring(keyring, password))
        if (schema !== undefined) {
          throw new SkepError('INVALID_ARGUMENT', 'This store was created without a password, and is not encrypted.', {
            fix: 'Open it without one. To encrypt it, export it and import that into a new store that has a password.',
          })
        }
        const masterKeys = createMasterKeys()
        await backend.write([{ key: KEYRING, value: await lockKeyring(masterKeys, password) }])
        return createCipher(masterKeys)
      }),
    relock,
  }
}

async function relock(backend: Backend, oldPassword: string, newPassword: string): Promise<void> {
  checkPassword(oldPassword)
  checkPassword(newPassword)
  const [keyring = new Uint8Array(0)] = await backend.getMany([KEYRING])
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
