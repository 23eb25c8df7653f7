import { isSkepError, SkepError } from '@skep/errors'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import { concatBytes } from '@skep/hex'
import { backoff, delay, withDeadline } from '@skep/internal/async'
import type { BeeRemoteConfig } from './config.js'
import { Gate } from './parallel.js'

export interface Request {
  method?: 'GET' | 'HEAD' | 'POST' | 'PATCH' | 'DELETE'
  headers?: Record<string, string>
  body?: Uint8Array
  signal?: AbortSignal | undefined
  timeout?: number
  /** The longest answer that is read. */
  limit?: number
  /** For a request that spends money: it is repeated only after a 429, which says that nothing was done. */
  once?: boolean
  /** Tells a 5xx that is an answer, and so is not to be retried. */
  accepts?(reply: Reply): boolean
}

export interface Reply {
  status: number
  body: Uint8Array
  /** Of an error in Bee's own form, `{ code, message }`. */
  message: string | undefined
}

/** Enough for the list of all batches, or of a batch's buckets. */
const LONGEST_ANSWER = 32 << 20
const LONGEST_PAUSE = 60_000

/** Requests to one node, with one limit on how many are under way and one pause when it says that it is busy. */
export class Http {
  readonly url: string
  readonly concurrency: number
  readonly headers: Readonly<Record<string, string>>
  readonly timeout: number
  readonly #retries: number
  readonly #gate: Gate
  /** By `performance.now()`. */
  answeredAt = 0
  #busyUntil = 0

  constructor({ url, headers = {}, concurrency = 16, timeout = 25_000, retries = 3 }: BeeRemoteConfig) {
    this.url = parseUrl(url)
    this.concurrency = checkInteger('concurrency', concurrency, { min: 1 })
    this.headers = headers
    this.timeout = timeout
    this.#retries = checkInteger('retries', retries)
    this.#gate = new Gate(concurrency)
  }

  /**
   * Resolves to any answer but a 429 or a 5xx. A silent node is not asked again: its caller has waited long enough.
   * @throws {@link SkepError} `TIMEOUT`, or `REMOTE_FAILED` with a `reason` of `busy`, `failed` or `unreachable`.
   */
  async send(path: string, request: Request = {}): Promise<Reply> {
    for (let failures = 1; ; failures++) {
      try {
        return await this.#gate.run(() => this.#attempt(path, request), request.signal)
      } catch (error) {
        if (!isSkepError(error, 'REMOTE_FAILED') || failures > this.#retries) throw error
        if (request.once && error.details.reason !== 'busy') throw error
      }
      await delay(backoff(failures, { first: 100 }), request.signal)
    }
  }

  /** The error for an answer that the caller has no better word for. `doing` completes "…refused to". */
  refusal(doing: string, { status, message }: Reply): SkepError {
    const problem = `The Bee node at ${this.url} refused to ${doing} (${describe(status, message)}).`
    const details = { status, reason: 'refused', permanent: true }
    if (status === 401 || status === 403)
      return new SkepError('NOT_AUTHORIZED', problem, { fix: 'Check that you may use this node.', details })
    const fix = message === undefined ? "Check that the URL is that of Bee's API." : undefined
    return new SkepError('REMOTE_FAILED', problem, { fix, details })
  }

  /** The error for a request that may yet work. */
  failure({ status, message }: Reply, fix = "Try again later, or see the node's log."): SkepError {
    const [reason, state] = status === 429 ? ['busy', 'is busy'] : ['failed', 'failed']
    return new SkepError('REMOTE_FAILED', `The Bee node at ${this.url} ${state} (${describe(status, message)}).`, {
      fix: status === 429 ? 'Try again later, or with a lower concurrency.' : fix,
      details: { status, reason },
    })
  }

  async #attempt(path: string, request: Request): Promise<Reply> {
    const { method = 'GET', signal, timeout = this.timeout, limit = LONGEST_ANSWER } = request
    while (Date.now() < this.#busyUntil) await delay(this.#busyUntil - Date.now(), signal)
    const headers = { ...this.headers, ...request.headers }

    const reply = await withDeadline(`the Bee node at ${this.url}`, { signal, timeout }, async (signal) => {
      try {
        const body = request.body as Uint8Array<ArrayBuffer> | undefined
        // A cached "absent" would hide an update, and a redirect would take the stamps and headers elsewhere.
        const init = { method, headers, body, signal, cache: 'no-store', redirect: 'manual' } as const
        const response = await fetch(this.url + path, init)
        if (response.status === 429) this.#busyUntil = Math.max(this.#busyUntil, Date.now() + pauseOf(response))
        return toReply(response.status, await readBody(response, response.ok ? limit : LONGEST_ANSWER))
      } catch (cause) {
        throw isSkepError(cause) ? cause : this.#unreachable(cause)
      }
    })
    if (reply.status === 429 || (reply.status >= 500 && !request.accepts?.(reply))) throw this.failure(reply)
    this.answeredAt = performance.now()
    return reply
  }

  #unreachable(cause: unknown): SkepError {
    const code = (cause as { cause?: { code?: unknown } })?.cause?.code
    const problem = code === 'ECONNREFUSED' ? 'refuses connections' : 'could not be reached, or cut the connection'
    return new SkepError('REMOTE_FAILED', `The Bee node at ${this.url} ${problem}.`, {
      fix: 'Check that it is running there and, for a browser, that its --cors-allowed-origins has this page.',
      details: { reason: 'unreachable' },
      cause,
    })
  }
}

export function isSuccess({ status }: Reply): boolean {
  return status >= 200 && status < 300
}

/** The object that an answer holds, or an empty one. */
export function jsonOf({ body }: Pick<Reply, 'body'>): Record<string, unknown> {
  try {
    return Object(JSON.parse(new TextDecoder().decode(body)))
  } catch {
    return {}
  }
}

function parseUrl(input: string | URL): string {
  const url = URL.canParse(input) ? new URL(input) : undefined
  if (url?.username || url?.password)
    throw new SkepError('INVALID_ARGUMENT', "The Bee node's URL must not have a user or a password.", {
      fix: 'Pass an Authorization header instead.',
    })
  if (url === undefined || !/^https?:$/.test(url.protocol) || url.search !== '')
    throw invalidArgument("The Bee node's URL", 'like http://localhost:1633', String(input))
  return url.origin + url.pathname.replace(/\/+$/, '')
}

async function readBody({ body }: Response, limit: number): Promise<Uint8Array> {
  const [reader, pieces] = [body?.getReader(), [] as Uint8Array[]]
  try {
    for (let size = 0; ; ) {
      const piece = (await reader?.read())?.value
      if (piece === undefined) return concatBytes(pieces)
      size += piece.length
      checkLimit('size of an answer from Bee', size, limit)
      pieces.push(piece)
    }
  } finally {
    reader?.cancel().catch(() => {})
  }
}

function toReply(status: number, body: Uint8Array): Reply {
  const { code, message } = status >= 400 ? jsonOf({ body }) : ({} as Record<string, unknown>)
  return { status, body, message: code === status && typeof message === 'string' ? message : undefined }
}

/** `Retry-After` is seconds or a date. */
function pauseOf({ headers }: Response): number {
  const text = headers.get('retry-after') ?? ''
  const pause = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now()
  return Math.min(Number.isNaN(pause) ? 1000 : pause, LONGEST_PAUSE)
}

function describe(status: number, message: string | undefined): string {
  return message === undefined ? String(status) : `${status} ${JSON.stringify(message.slice(0, 200))}`
}
