import { checkInteger } from '@skep/errors/internal'
import type { Entry } from '@skep/manifest'
import { fsError } from './errors.js'

type Type = Entry['type']

const TYPE_BITS = { file: 0o100000, directory: 0o040000, symlink: 0o120000 } as const
const USUAL = { file: 0o644, directory: 0o755, symlink: 0o777 } as const
const PERMISSIONS = 0o7777

export function permissionsOf({ type, mode }: Pick<Entry, 'type' | 'mode'>): number {
  return mode ?? USUAL[type]
}

export function fullMode(entry: Entry): number {
  return TYPE_BITS[entry.type] | permissionsOf(entry)
}

/** The usual mode is not recorded, so that an ordinary folder has the manifest that Bee would give it. */
export function modeToRecord(type: Type, mode: number): number | undefined {
  return (mode & PERMISSIONS) === USUAL[type] ? undefined : mode & PERMISSIONS
}

/** {@link modeToRecord} for a mode that a caller gave. */
export function parseMode(path: string, type: Type, mode: number | undefined): number | undefined {
  if (mode === undefined) return undefined
  const typeBits = checkInteger('The mode', mode, { max: 0o177777 }) & ~PERMISSIONS
  if (typeBits === 0 || typeBits === TYPE_BITS[type]) return modeToRecord(type, mode)
  throw fsError('FSE-ENOENT', path, `cannot have the mode 0o${mode.toString(8)}, which is not that of a ${type}`)
}
