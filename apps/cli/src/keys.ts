import { randomUUID } from 'node:crypto'
import { link, readdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { isSkepError, SkepError } from '@skep/errors'
import { fileError, makePrivateFolder } from '@skep/errors/internal/node'
import { isHex, toHex } from '@skep/hex'
import { createSigner, type KeySigner } from '@skep/secp256k1'
import type { Context } from './context.js'
import { readText } from './input.js'

export const DEFAULT_KEY = 'default'

/** For every command that signs. */
export const KEY_FLAGS = {
  bzzaccount: {
    value: 'KEY',
    help: 'The name or address of the key to use. Default: the key "default", made on first use',
  },
} as const

/** The key with this name or address. Only the default one is made when it is missing: a typo must not make a new author. */
export async function loadSigner(context: Context, key: string = DEFAULT_KEY): Promise<KeySigner> {
  const found = isHex(key, 20)
    ? (await listKeys(context)).find(({ signer }) => signer.address.endsWith(key.toLowerCase().slice(-40)))?.signer
    : await readKey(context, key)
  if (found !== undefined) return found
  if (key === DEFAULT_KEY) {
    // Another process may be making it too, and then its key counts.
    await saveKey(context, key, createSigner()).catch((error) => {
      if (!isSkepError(error, 'ALREADY_EXISTS')) throw error
    })
    const path = pathOf(context, key)
    return parseKey(await readText(context, path), path)
  }
  throw new SkepError('NOT_FOUND', `There is no key ${JSON.stringify(key)} in ${folderOf(context)}.`, {
    fix: 'See "skep key list", or make one with "skep key new".',
  })
}

export async function listKeys(context: Context): Promise<{ name: string; signer: KeySigner }[]> {
  const files = await readdir(folderOf(context)).catch(() => [])
  const keys = []
  for (const name of files.flatMap((file) => /^(\w[\w-]*)\.key$/.exec(file)?.[1] ?? []).sort()) {
    const signer = await readKey(context, name)
    if (signer !== undefined) keys.push({ name, signer })
  }
  return keys
}

/** Readable by its owner only. It appears whole or not at all, and never replaces another. */
export async function saveKey(context: Context, name: string, signer: KeySigner): Promise<void> {
  const path = pathOf(context, name)
  const temporary = join(folderOf(context), `.${randomUUID()}`)
  try {
    makePrivateFolder(folderOf(context))
    await writeFile(temporary, `${toHex(signer.privateKey)}\n`, { mode: 0o600, flag: 'wx', flush: true })
    await link(temporary, path)
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException
    if (code !== 'EEXIST' || syscall !== 'link') throw fileError('write', path, error)
    throw new SkepError('ALREADY_EXISTS', `There is already a key "${name}".`, { fix: 'Choose another name.' })
  } finally {
    await rm(temporary, { force: true }).catch(() => {})
  }
}

/** Reads a private key in hex, and says which file is at fault if it is not one. */
export function parseKey(text: string, path: string): KeySigner {
  try {
    return createSigner(text)
  } catch (cause) {
    throw new SkepError('MALFORMED', `${path} does not hold a private key. ${(cause as Error).message}`, { cause })
  }
}

async function readKey(context: Context, name: string): Promise<KeySigner | undefined> {
  const path = pathOf(context, name)
  try {
    return parseKey(await readText(context, path), path)
  } catch (error) {
    if (((error as Error).cause as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') return undefined
    throw error
  }
}

function folderOf(context: Context): string {
  return join(context.datadir, 'keys')
}

function pathOf(context: Context, name: string): string {
  if (/^\w[\w-]{0,31}$/.test(name)) return join(folderOf(context), `${name}.key`)
  throw new SkepError('USAGE', `A key's name is up to 32 letters, digits, "_" and "-". The one given is not.`)
}
