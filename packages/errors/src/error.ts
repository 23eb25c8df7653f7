/**
 * Every code that a {@link SkepError} can carry. These are common to all packages; each package adds its own by
 * declaration merging, so {@link ErrorCode} covers exactly the packages that a program imports.
 */
export interface ErrorCodes {
  /** An argument has the wrong type, size or value. */
  INVALID_ARGUMENT: true
  /** Stored or received bytes do not follow their format. */
  MALFORMED: true
  /** Data is in a format version that this release does not know. */
  UNSUPPORTED_VERSION: true
  /** Input is beyond one of the limits in `docs/limits.md`. */
  LIMIT_EXCEEDED: true
  /** The thing asked for does not exist. */
  NOT_FOUND: true
  /** The thing to create exists already. */
  ALREADY_EXISTS: true
  /** The key in use may not do this. */
  NOT_AUTHORIZED: true
  /** A signature is malformed, or is not from the key that it must be from. */
  INVALID_SIGNATURE: true
  /** A password does not open what it was given for. */
  WRONG_PASSWORD: true
  /** A file that the user named could not be read or written. */
  FILE_FAILED: true
  /** An address to listen on is taken, or is not one of this machine's. */
  LISTEN_FAILED: true
  /** A wait ran out of time. The thing waited for may still exist. */
  TIMEOUT: true
  /** The object was used after `close()`. */
  CLOSED: true
}

/** The `code` of a {@link SkepError}. A code keeps its meaning in every release. */
export type ErrorCode = keyof ErrorCodes

/** What a {@link SkepError} can carry beside its code and its problem. */
export interface SkepErrorOptions extends ErrorOptions {
  /** What the reader can do about it, as a sentence. */
  fix?: string
  /** Facts for programs, such as the `address` of a chunk or the `offset` of a character. */
  details?: Readonly<Record<string, unknown>>
}

/** A failure that callers can act on. Branch on `code`; the wording may change. */
export class SkepError extends Error {
  override readonly name: string = 'SkepError'
  readonly code: ErrorCode
  readonly details: Readonly<Record<string, unknown>>

  /** The message is `problem`, a sentence that names the cause, followed by the fix. */
  constructor(code: ErrorCode, problem: string, options: SkepErrorOptions = {}) {
    super(options.fix === undefined ? problem : `${problem} ${options.fix}`, options)
    this.code = code
    this.details = options.details ?? {}
  }
}

/**
 * Whether `error` is a {@link SkepError}, with one of `codes` if any are given. Works across copies of this package.
 *
 * @example
 * ```ts
 * try {
 *   await getBlob(store, reference, { timeout: 5000 })
 * } catch (error) {
 *   if (!isSkepError(error, 'TIMEOUT')) throw error
 * }
 * ```
 */
export function isSkepError(error: unknown, ...codes: ErrorCode[]): error is SkepError {
  if (!(error instanceof Error) || error.name !== 'SkepError') return false
  return codes.length === 0 || codes.includes((error as SkepError).code)
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
