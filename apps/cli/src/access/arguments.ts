/** What the commands for both kinds of access control read from their command line. */
import { messageOf, SkepError } from '@skep/errors'
import { decompressPublicKey } from '@skep/secp256k1'
import { type FlagValues, usageError } from '../command.js'
import type { Context } from '../context.js'
import { readLines } from '../input.js'

export const GRANTEE_FLAGS = {
  'grant-keys': { value: 'FILE', help: 'A file with a public key on each line' },
  'grant-key': { value: 'PUBLIC_KEY', multiple: true, help: 'One more public key' },
} as const

export async function readGrantees(context: Context, flags: FlagValues<typeof GRANTEE_FLAGS>): Promise<Uint8Array[]> {
  const { 'grant-keys': file, 'grant-key': keys = [] } = flags
  const listed = file === undefined ? [] : await readLines(context, file)
  return [
    ...keys.map((key) => parsePublicKey(key, '--grant-key')),
    ...listed.map((key, i) => parsePublicKey(key, `Key ${i + 1} in ${file}`)),
  ]
}

export function parsePublicKey(text: string, name: string): Uint8Array {
  try {
    return decompressPublicKey(text)
  } catch (cause) {
    throw new SkepError('INVALID_ARGUMENT', `${name} is not a public key. ${messageOf(cause)}`, { cause })
  }
}

/** The reference to protect. */
export async function parseWhole(url: string): Promise<string> {
  const { reference, path } = (await import('@skep/manifest')).parseBzzUrl(url)
  if (path !== '') throw usageError('Only a whole reference can be protected, not a path in it.', 'access')
  return reference
}

export function noteIfPlain(context: Context, reference: string): void {
  if (reference.length === 64) context.note('The content is not encrypted, so whoever stores its chunks can read it.')
}
