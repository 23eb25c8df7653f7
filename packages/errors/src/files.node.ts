import { existsSync, mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { getSystemErrorMap } from 'node:util'
import { SkepError } from './error.js'

const FIXES: Record<string, string> = {
  ENOENT: 'Check the path.',
  ENOTDIR: 'Check the path.',
  EISDIR: 'It is a folder: name a file.',
  EACCES: 'Check its permissions.',
  EROFS: 'Use a disk that can be written to.',
  ENOSPC: 'Free some space and try again.',
}

/** Turns a system error about the user's `path` into one that says so. Other errors are returned as they are. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const { errno, code = '' } = (error ?? {}) as NodeJS.ErrnoException
  if (errno === undefined) return error
  const reason = getSystemErrorMap().get(errno)?.[1] ?? code
  return new SkepError('FILE_FAILED', `Cannot ${action} ${path}: ${reason}.`, { fix: FIXES[code], cause: error })
}

/** Makes a folder that only its owner can open, and any above it. Node's `recursive` reports a read-only disk as `ENOENT`. */
export function makePrivateFolder(path: string): void {
  try {
    mkdirSync(path, { mode: 0o700 })
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === 'EEXIST' || existsSync(path)) return
    if (code !== 'ENOENT' || dirname(path) === path) throw error
    makePrivateFolder(dirname(path))
    mkdirSync(path, { recursive: true, mode: 0o700 })
  }
}
