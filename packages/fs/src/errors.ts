import { SkepError } from '@skep/errors'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** There is no such file or folder, or a mode is of the wrong type. */
    'FSE-ENOENT': true
    /** The path is taken. */
    'FSE-EXISTS': true
    /** The owner's read bit is not set. */
    'FSE-EACCES-R': true
    /** The owner's write bit is not set. */
    'FSE-EACCES-W': true
    'FSE-ENOTDIR': true
    'FSE-EISDIR': true
    'FSE-ENOTEMPTY': true
    /** Symbolic links lead in a circle. */
    'FSE-ELOOP': true
    /** The operation makes no sense for this path. */
    'FSE-EINVAL': true
    'FSE-ENAMETOOLONG': true
  }
}

const PROBLEMS = {
  'FSE-ENOENT': 'does not exist',
  'FSE-EXISTS': 'exists already',
  'FSE-EACCES-R': 'has no read permission',
  'FSE-EACCES-W': 'has no write permission',
  'FSE-ENOTDIR': 'is not a folder',
  'FSE-EISDIR': 'is a folder',
  'FSE-ENOTEMPTY': 'is not empty',
  'FSE-ELOOP': 'leads through too many symbolic links, or round in a circle',
  'FSE-EINVAL': 'is not a valid path',
  'FSE-ENAMETOOLONG': 'has a name of more than 255 bytes',
} as const

type FileSystemErrorCode = keyof typeof PROBLEMS

export function fsError(code: FileSystemErrorCode, at: string, problem: string = PROBLEMS[code]): SkepError {
  const path = at.startsWith('/') ? at : `/${at}`
  return new SkepError(code, `${JSON.stringify(path)} ${problem}.`, { details: { path } })
}
