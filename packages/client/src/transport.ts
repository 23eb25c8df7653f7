/** HTTP with a timeout on silence, so that a large transfer can take as long as it makes progress. */
import { type ErrorCode, isSkepError, messageOf, SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** A gateway could not be reached, or failed. `details.status` has the HTTP status if it answered. */
    GATEWAY_FAILED: true
  }
}

/** Where the gateway is, and how to talk to it. */
export interface BzzClientConfig {
  /** Such as `http://127.0.0.1:8500`, with or without a path and a final slash. */
  url: string
  /** Milliseconds that the gateway may stay silent before a call rejects with `TIMEOUT`. 30,000 by default. */
  timeout?: number
  /** For a gateway that needs a token for writes. */
  token?: string | undefined
  /** Sent with every request. */
  headers?: Readonly<Record<string, string>>
}

export interface Call extends WaitOptions {
  method?: string
  headers?: Record<string, string | undefined>
  body?: Uint8Array | Blob | AsyncIterable<Uint8Array>
}

const CODE_OF_STATUS: Readonly<Record<number, ErrorCode>> = {
  400: 'INVALID_ARGUMENT',
  401: 'NOT_AUTHORIZED',
  403: 'NOT_AUTHORIZED',
  404: 'NOT_FOUND',
  413: 'LIMIT_EXCEEDED',
  416: 'INVALID_ARGUMENT',
  504: 'TIMEOUT',
}
const LONGEST_TIMER = 2 ** 31 - 1
const LONGEST_MESSAGE = 500

export class Transport {
  /** Without a final slash. */
  readonly url: string
  readonly #config: BzzClientConfig

  constructor(config: BzzClientConfig) {
    const url = /^https?:\/\//i.test(config?.url) && URL.canParse(config.url) ? new URL(config.url) : undefined
    if (url === undefined) throw invalidArgument('url', 'like "http://127.0.0.1:8500"', config?.url)
    if (url.username || url.password) throw new SkepError('INVALID_ARGUMENT', 'The url must not have a password in it.')
    // `fetch` would refuse it too, but with the token in the message.
    if (/[^!-~]/.test(config.token ?? '')) {
      throw new SkepError('INVALID_ARGUMENT', 'The token must be ASCII, with no spaces or line ends.')
    }
    this.url = url.origin + url.pathname.replace(/\/+$/, '')
    this.#config = config
  }

  /** Resolves to a successful answer, whose body is under the same signal and timeout. */
  async send(path: string, call: Call): Promise<Response> {
    const { token, headers: common, timeout: usual = 30_000 } = this.#config
    const { method = 'GET', timeout = usual } = call
    if (!(timeout >= 0)) throw invalidArgument('timeout', 'a number of milliseconds', timeout)
    const watch = new Watch(this.url, timeout, call.signal)
    const given = { ...common, ...(token && { Authorization: `Bearer ${token}` }) }
    const headers = new Headers(given)
    for (const [name, value] of Object.entries(call.headers ?? {})) if (value !== undefined) headers.set(name, value)

    const body = await toBody(call.body, watch)
    // Browsers do not tell how an upload is going, so it gets the timeout once more for every MiB.
    const allowance = body instanceof Blob ? 1 + body.size / 2 ** 20 : 1
    // A request that may be redirected keeps a copy of all that it sends.
    const init = {
      method,
      headers,
      body,
      duplex: 'half',
      ...(body && { redirect: 'error', window: null }),
    } as RequestInit
    const answer = await watch.during((signal) => fetch(this.url + path, { ...init, signal }), allowance)
    const response = answer.body ? new Response(watched(answer.body, watch), answer) : answer
    if (!response.ok) throw await toError(response)
    return response
  }
}

/** Aborts one request when the caller does, or when a wait for the gateway is too long. */
class Watch {
  readonly #controller = new AbortController()
  readonly #url: string
  readonly #timeout: number
  readonly #signal: AbortSignal | undefined
  #timer: ReturnType<typeof setTimeout> | undefined
  #waiting = false

  constructor(url: string, timeout: number, signal: AbortSignal | undefined) {
    this.#url = url
    this.#timeout = timeout
    this.#signal = signal
  }

  async during<T>(task: (signal: AbortSignal) => Promise<T>, allowance = 1): Promise<T> {
    const { signal } = this.#controller
    const abort = (): void => this.fail(this.#signal?.reason)
    this.#signal?.addEventListener('abort', abort)
    if (this.#signal?.aborted) abort()
    this.#waiting = true
    this.restart(allowance)
    try {
      signal.throwIfAborted()
      return await task(signal)
    } catch (cause) {
      signal.throwIfAborted()
      const reason = messageOf((cause as Error).cause ?? cause) || messageOf(cause)
      throw new SkepError('GATEWAY_FAILED', `The connection to ${this.#url} failed (${reason}).`, {
        fix: "Check that a node is running there and, from a browser, that its --corsdomain has this page's origin.",
        cause,
      })
    } finally {
      this.#waiting = false
      this.pause()
      this.#signal?.removeEventListener('abort', abort)
    }
  }

  restart(allowance = 1): void {
    this.pause()
    const expire = (): void => {
      const problem = `${this.#url} was silent for ${this.#timeout} ms.`
      this.fail(new SkepError('TIMEOUT', problem, { fix: 'Check the node, or pass a longer timeout.' }))
    }
    if (this.#waiting) this.#timer = setTimeout(expire, Math.min(this.#timeout * allowance, LONGEST_TIMER))
  }

  pause(): void {
    clearTimeout(this.#timer)
  }

  fail(reason: unknown): void {
    this.#controller.abort(reason)
  }
}

/** Only Node's `fetch` can stream a request over HTTP/1.1. A browser gets a Blob, which it may keep on disk. */
async function toBody(body: Call['body'], watch: Watch): Promise<BodyInit | undefined> {
  if (body === undefined || body instanceof Blob) return body
  if (body instanceof Uint8Array) return new Blob([body as BlobPart])
  if (!(globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node) {
    const parts: Blob[] = []
    for await (const piece of body) parts.push(new Blob([piece as BlobPart]))
    return new Blob(parts)
  }
  const pieces = body[Symbol.asyncIterator]()
  return new ReadableStream({
    async pull(stream) {
      // Waiting for the caller's data is no silence of the gateway.
      watch.pause()
      try {
        const { done, value } = await pieces.next()
        done ? stream.close() : stream.enqueue(value)
        watch.restart()
      } catch (error) {
        watch.fail(error)
      }
    },
    cancel: async () => void (await pieces.return?.()),
  })
}

function watched(body: ReadableStream<Uint8Array>, watch: Watch): ReadableStream<Uint8Array> {
  const reader = body.getReader()
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(stream) {
      const { done, value } = await watch.during(() => reader.read())
      done ? stream.close() : stream.enqueue(value)
    },
    cancel: (reason) => reader.cancel(reason),
  }
  return new ReadableStream(source, { highWaterMark: 0 })
}

/** Skep names the error's code in a header. For Swarm, the status must do. */
async function toError(response: Response): Promise<SkepError> {
  const { status, headers } = response
  const text = await response
    .text()
    .catch((error) => (isSkepError(error, 'GATEWAY_FAILED') ? '' : Promise.reject(error)))
  const message = /^Message: (.*)/m.exec(text)?.[1]?.slice(0, LONGEST_MESSAGE) ?? response.statusText
  const code = (headers.get('skep-error') as ErrorCode | null) ?? CODE_OF_STATUS[status] ?? 'GATEWAY_FAILED'
  return new SkepError(status === 404 ? 'NOT_FOUND' : code, `The gateway answered ${status}: ${message}`, {
    details: { status },
  })
}

/** A 404, and only a 404, means that something is absent. */
export function unlessAbsent(error: unknown): undefined {
  if (isSkepError(error) && error.details.status === 404) return undefined
  throw error
}

/** The JSON of an answer. Anything else is from some other server, such as a proxy's page. */
export async function jsonOf<T>(response: Response): Promise<T> {
  const text = await response.text()
  try {
    return JSON.parse(text) ?? {}
  } catch {
    throw unexpected('JSON')
  }
}

export function checkReference(text: unknown): string {
  if (typeof text === 'string' && /^([\da-f]{64}){1,2}$/.test(text)) return text
  throw unexpected('a reference')
}

export function unexpected(what: string): SkepError {
  return new SkepError('GATEWAY_FAILED', `The answer is not ${what}.`, {
    fix: 'Check that the URL is that of a gateway.',
  })
}
