import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { type FileProblem, storageFailed, storageFull } from '../backend.js'
import { SUBFOLDER } from './files.node.js'

/** A problem with the path of its file from the store's folder, as users are shown it. */
export function fromFolder({ file, problem }: FileProblem): FileProblem {
  return { file: `${SUBFOLDER}/${file}`, problem }
}

export function filesDamaged(name: string, problems: readonly FileProblem[]): SkepError {
  const files = problems.map(fromFolder)
  const named = files.slice(0, 3).map(({ file, problem }) => `${file} is ${problem}`)
  return storageDamaged(name, `${named.join(', ')}${files.length > 3 ? ', and more' : ''}`, { details: { files } })
}

export function storageDamaged(
  name: string,
  problem: string,
  options: { cause?: unknown; details?: Record<string, unknown> } = {},
): SkepError {
  return new SkepError('STORAGE_DAMAGED', `The store ${name} needs repair: ${problem}.`, {
    fix: 'Nothing has been deleted. To recover what is intact, run "skep repair" on the folder, or call repairStore.',
    ...options,
  })
}

export function storageLocked(name: string, cause?: unknown): SkepError {
  return new SkepError('STORAGE_LOCKED', `The folder ${name} is already open, in this process or another.`, {
    fix: 'Close it there first, or use another folder.',
    cause,
  })
}

/** Names the cause of a failure in LevelDB or the file system. */
export function translate(name: string, error: unknown): SkepError {
  if (isSkepError(error)) return error
  const cause = error instanceof Error && error.cause !== undefined ? error.cause : error
  const message = messageOf(cause)
  if (/no space left|not enough space|quota exceeded|file too large|EDQUOT/i.test(message))
    return storageFull(name, cause)
  if (/read-only file system|write protected|permission denied|not permitted|access is denied/i.test(message)) {
    const problem = `The folder ${name} is read-only: its disk or its permissions allow no writing.`
    return new SkepError('STORAGE_READ_ONLY', problem, {
      fix: 'Make it writable, or copy it to a place that is.',
      cause,
    })
  }
  if (/IO error: lock(file)? /i.test(message)) return storageLocked(name, cause)
  return message.startsWith('Corruption') ? storageDamaged(name, message, { cause }) : storageFailed(name, cause)
}
