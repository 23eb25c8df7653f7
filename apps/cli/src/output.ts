import { randomUUID } from 'node:crypto'
import { chmod, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { fileError } from '@skep/errors/internal/node'
import type { Context } from './context.js'

/**
 * Writes `pieces` to the user's `path`, or to standard output for `-`. A file takes its name only once it is whole,
 * so a failure leaves whatever was there before.
 */
export async function writeOutput(context: Context, path: string, pieces: AsyncIterable<Uint8Array>): Promise<void> {
  if (path === '-') {
    for await (const piece of pieces) await context.write(piece)
    return
  }
  const target = await realpath(context.path(path)).catch(() => context.path(path))
  const existing = await stat(target).catch(() => undefined)
  const temporary = join(dirname(target), `.skep-${randomUUID()}.part`)
  try {
    // A device or a pipe must be written to, not replaced.
    if (existing !== undefined && !existing.isFile()) return await writeFile(target, pieces)
    await writeFile(temporary, pieces, { flag: 'wx', flush: true })
    if (existing !== undefined) await chmod(temporary, existing.mode)
    await rename(temporary, target)
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {})
    throw fileError('write', path, error)
  }
}
