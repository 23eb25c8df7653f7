import { isSkepError, messageOf } from '@skep/errors'

export const CODES = {
  parse: -32_700,
  request: -32_600,
  method: -32_601,
  params: -32_602,
  failed: -32_000,
} as const

/** A failure in JSON-RPC's terms. A `SkepError` as its `cause` reaches the caller in `data`. */
export class RpcError extends Error {
  override readonly name: string = 'RpcError'
  readonly code: number

  constructor(code: number, message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
  }
}

/** Some clients match on the text of Swarm's errors, so where it has one for a failure, that is the message. */
export function worded<T>(message: string, task: () => T): T {
  try {
    return task()
  } catch (cause) {
    throw new RpcError(CODES.failed, message, { cause })
  }
}

export function toErrorObject(error: unknown): object {
  const [code, cause] = error instanceof RpcError ? [error.code, error.cause] : [CODES.failed, error]
  const data = isSkepError(cause) ? { code: cause.code, message: cause.message } : undefined
  return { code, message: messageOf(error), data }
}
