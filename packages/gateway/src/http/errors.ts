import { isSkepError, messageOf } from '@skep/errors'

/** A refusal with an exact status, and any headers that go with it. */
export class HttpError extends Error {
  override readonly name: string = 'HttpError'
  readonly status: number
  readonly headers: Readonly<Record<string, string>>

  constructor(status: number, message: string, headers: Record<string, string> = {}) {
    super(message)
    this.status = status
    this.headers = headers
  }
}

const STATUS_OF_CODE: Readonly<Record<string, number>> = {
  INVALID_ARGUMENT: 400,
  MALFORMED: 400,
  CHUNK_INVALID: 400,
  UNSUPPORTED_VERSION: 400,
  WRONG_PASSWORD: 401,
  NOT_AUTHORIZED: 403,
  INVALID_SIGNATURE: 403,
  NOT_FOUND: 404,
  NOT_A_MANIFEST: 404,
  CHUNK_MISSING: 404,
  ALREADY_EXISTS: 409,
  SLOT_TAKEN: 409,
  LIMIT_EXCEEDED: 413,
  REMOTE_FAILED: 502,
  CLOSED: 503,
  TIMEOUT: 504,
  STORAGE_FULL: 507,
}

/** The answer to anything that a handler threw. A failed or slow remote is never a 404, which clients take as "absent". */
export function toHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error
  return new HttpError((isSkepError(error) && STATUS_OF_CODE[error.code]) || 500, messageOf(error))
}
