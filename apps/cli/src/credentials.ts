/** Passwords, tokens and secrets come from files, since a command line shows in the list of processes. */
import { SkepError } from '@skep/errors'
import { fromHex } from '@skep/hex'
import type { Context } from './context.js'
import { nameOf, readLines, readText } from './input.js'

/** A space at either end, or anywhere a character that looks like a space or like nothing. */
const HARD_TO_SEE = /^ | $|(?! )[\s\p{Cc}\u200b\u2060]/u

export async function readPassword(context: Context, path: string): Promise<string> {
  return noteHidden(context, path, await firstLine(context, path, 'password'))
}

/** One on each line. */
export async function readPasswords(context: Context, path: string): Promise<string[]> {
  return (await readLines(context, path)).map((password) => noteHidden(context, path, password))
}

export async function readToken(context: Context, path: string | undefined): Promise<string | undefined> {
  return path === undefined ? undefined : (await firstLine(context, path, 'token')).trim()
}

export async function readSecret(context: Context, path: string | undefined): Promise<Uint8Array | undefined> {
  if (path === undefined) return undefined
  return fromHex(await readText(context, path), { name: `The secret in ${path}`, length: 32 })
}

async function firstLine(context: Context, path: string, what: string): Promise<string> {
  const [line] = await readLines(context, path)
  if (line !== undefined) return line
  throw new SkepError('INVALID_ARGUMENT', `${nameOf(path)} has no ${what} in it.`, { fix: 'Put it on the first line.' })
}

/** Swarm and wallets take a password as it is, so trimming it here would lock out some that they made. */
function noteHidden(context: Context, path: string, password: string): string {
  if (HARD_TO_SEE.test(password))
    context.note(`${nameOf(path)} has a space at one end of a password, or a hidden character in it. That counts.`)
  return password
}
