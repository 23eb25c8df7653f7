/** Reads what the user supplies. The path `-` is standard input. */
import { open } from 'node:fs/promises'
import { addAbortSignal } from 'node:stream'
import { checkLimit } from '@skep/errors/internal'
import { fileError } from '@skep/errors/internal/node'
import { decodeTextFile } from '@skep/hex'
import { ByteReader } from '@skep/internal/streams'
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

/** The first `length` bytes, or all if there are fewer. Ask for more than is allowed, so that too much is seen. */
export async function readStart(context: Context, path: string, length: number): Promise<Uint8Array> {
  const reader = new ByteReader((await openInput(context, path)).pieces)
  try {
    return new Uint8Array(await reader.read(length))
  } finally {
    await reader.close()
  }
}

/** A text file as people save it: see `decodeTextFile`. */
export async function readText(context: Context, path: string): Promise<string> {
  const bytes = await readStart(context, path, LARGEST_TEXT + 1)
  checkLimit('size of a text file given to the command', bytes.length, LARGEST_TEXT)
  return decodeTextFile(bytes, nameOf(path))
}

/** The lines that are not blank, with any spaces in them. */
export async function readLines(context: Context, path: string): Promise<string[]> {
  return (await readText(context, path)).split('\n').filter((line) => line.trim() !== '')
}

/** Whether reading would wait for somebody to type, who has more likely forgotten an argument. */
export function isTerminal(context: Context, path: string): boolean {
  return path === '-' && context.invocation.stdin().isTTY === true
}

export function nameOf(path: string): string {
  return path === '-' ? 'Standard input' : path
}
