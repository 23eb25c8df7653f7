/** The JSON or text that the user gives a structure. */
import { messageOf, SkepError } from '@skep/errors'
import { usageError } from './command.js'
import type { Context } from './context.js'
import { isTerminal, nameOf, readText } from './input.js'

const STRINGS_AND_NUMBERS = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi
const LOOKS_LIKE_JSON = /^\s*(\[\s*)?\{\s*["']/

interface Source {
  /** The command, for the pointer to its help. */
  name: string
  argument?: string | undefined
  file?: string | undefined
}

/** The argument, or else the file, or else standard input. */
export async function readGiven(context: Context, { name, argument, file }: Source): Promise<string> {
  if (argument !== undefined && file !== undefined) throw usageError('Give an argument or --file, not both.', name)
  if (argument !== undefined) return argument
  const path = file ?? '-'
  const text = isTerminal(context, path) ? '' : await readText(context, path)
  if (text.trim() === '') throw usageError(`${nameOf(path)} is empty.`, name)
  return text
}

/** JSON if it is that, and otherwise the text itself. A file named `*.json` must be JSON. */
export async function readContent(context: Context, source: Source): Promise<unknown> {
  const { argument, file = '-' } = source
  const given = await readGiven(context, source)
  if (/\.json$/i.test(file)) return parseJson(given, file)
  const text = argument ?? given.replace(/^\s*\n/, '').trimEnd()
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    if (LOOKS_LIKE_JSON.test(text)) context.note(`This is not JSON, so it is taken as text: ${messageOf(error)}.`)
    return text
  }
  // 1.10 may be a version, and 12e3 a hash.
  if (typeof value === 'number') return String(value) === text.trim() ? value : text
  checkNumbers(text)
  return value
}

export function parseJson(text: string, path: string): unknown {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (cause) {
    throw new SkepError('MALFORMED', `${nameOf(path)} is not JSON: ${messageOf(cause)}.`, { cause })
  }
  checkNumbers(text)
  return value
}

/** `JSON.parse` rounds a long integer, such as an id from a database, without a word. */
function checkNumbers(json: string): void {
  for (const [token] of json.matchAll(STRINGS_AND_NUMBERS)) {
    const isKept = /^-?\d+$/.test(token) ? Number.isSafeInteger : Number.isFinite
    if (token.startsWith('"') || isKept(Number(token))) continue
    throw new SkepError('INVALID_ARGUMENT', `The number ${token.slice(0, 40)} is too large to keep exactly.`, {
      fix: 'Put it in quotes.',
    })
  }
}
