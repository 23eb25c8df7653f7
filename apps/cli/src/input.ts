/** Reads what the user supplies. The path `-` is standard input. */
import { open } from 'node:fs/promises'
import { addAbortSignal } from 'node:stream'
import { messageOf, SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { fileError } from '@skep/errors/internal/node'
import { decodeTextFile } from '@skep/hex'
import { ByteReader } from '@skep/hex/internal'
import { usageError } from './command.js'
import type { Context } from './context.js'

const PIECE_SIZE = 1 << 20
const LARGEST_TEXT = 64 << 20

export interface Input {
  /** Each piece is good until the next is asked for. */
  pieces: AsyncIterable<Uint8Array>
  /** Unknown for a pipe. */
  size: number | undefined
}

/** Iterate `pieces` to close the file. */
export async function openInput(context: Context, path: string): Promise<Input> {
  if (path === '-') return { pieces: addAbortSignal(context.signal, context.invocation.stdin()), size: undefined }
  const fail = (error: unknown): Promise<never> => Promise.reject(fileError('read', path, error))
  // Opened once here, so that a wrong path is refused before anything else is done.
  const probe = await open(context.path(path)).catch(fail)
  const stats = await probe.stat()
  if (stats.isFile() || stats.isDirectory()) await probe.close()

  async function* pieces(): AsyncGenerator<Uint8Array> {
    const file = stats.isFile() || stats.isDirectory() ? await open(context.path(path)).catch(fail) : probe
    try {
      const buffer = new Uint8Array(stats.isFile() ? Math.min(Math.max(stats.size, 4096), PIECE_SIZE) : PIECE_SIZE)
      for (;;) {
        const { bytesRead } = await file.read(buffer, 0, buffer.length).catch(fail)
        if (bytesRead === 0) return
        yield buffer.subarray(0, bytesRead)
      }
    } finally {
      await file.close()
    }
  }
  return { pieces: pieces(), size: stats.isFile() ? stats.size : undefined }
}

/** A text file as people save it: see `decodeTextFile`. */
export async function readText(context: Context, path: string): Promise<string> {
  const reader = new ByteReader((await openInput(context, path)).pieces)
  try {
    const bytes = await reader.read(LARGEST_TEXT + 1)
    checkLimit('size of a text file given to the command', bytes.length, LARGEST_TEXT)
    return decodeTextFile(bytes, nameOf(path))
  } finally {
    await reader.close()
  }
}

/** The lines that are not blank. Spaces in them are kept, since a password may have them. */
export async function readLines(context: Context, path: string): Promise<string[]> {
  return (await readText(context, path)).split('\n').filter((line) => line.trim() !== '')
}

export async function readPassword(context: Context, path: string): Promise<string> {
  const [password] = await readLines(context, path)
  if (password !== undefined) return password
  throw new SkepError('INVALID_ARGUMENT', `${nameOf(path)} has no password in it.`, {
    fix: 'Put it on the first line.',
  })
}

export function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw new SkepError('MALFORMED', `${nameOf(path)} is not JSON: ${messageOf(cause)}.`, { cause })
  }
}

/** A value typed as an argument: JSON if it parses as that without loss, and otherwise the text itself. */
export function parseValue(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text)
    return typeof value === 'number' && String(value) !== text.trim() ? text : value
  } catch {
    return text
  }
}

/** The content for the command `name`: its argument, or else `file`, or else standard input. */
export async function readContent(context: Context, name: string, argument?: string, file?: string): Promise<unknown> {
  if (argument !== undefined && file !== undefined) throw usageError('Give CONTENT or --file, not both.', name)
  if (argument !== undefined) return parseValue(argument)
  const path = file ?? '-'
  const text = path === '-' && context.invocation.stdin().isTTY ? '' : await readText(context, path)
  if (text.trim() === '') throw usageError('There is no content.', name)
  return /\.json$/i.test(path) ? parseJson(text, path) : parseValue(text.replace(/^\s*\n/, '').trimEnd())
}

function nameOf(path: string): string {
  return path === '-' ? 'Standard input' : path
}
