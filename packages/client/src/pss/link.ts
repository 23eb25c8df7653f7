import { type ErrorCode, SkepError } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import { dropWebSocket, openWebSocket } from '#websocket'

export type Call = readonly [method: string, ...params: unknown[]]

interface Failure {
  code?: number
  message?: string
  /** A Skep node adds the code and message of its own error. */
  data?: { code?: ErrorCode; message?: string }
}

interface Incoming {
  id?: number
  result?: unknown
  error?: Failure
  params?: { subscription?: unknown; result?: unknown }
}

interface Pending {
  method: string
  resolve(result: unknown): void
  reject(error: unknown): void
}

/** JSON-RPC over one WebSocket, for as long as that lasts. */
export class Link {
  /** Aborts, with the reason, when the socket has ended. */
  readonly signal: AbortSignal
  readonly #ended = new AbortController()
  readonly #socket: WebSocket
  readonly #pending = new Map<unknown, Pending>()
  readonly #listeners = new Map<unknown, (event: unknown) => void>()
  #lastId = 0

  constructor(url: URL) {
    this.signal = this.#ended.signal
    this.#socket = openWebSocket(url.href)
    this.#socket.onmessage = ({ data }) => this.#receive(data)
    this.#socket.onerror = (event) => this.close(disconnected(url, (event as ErrorEvent).message))
    this.#socket.onclose = () => this.close(disconnected(url, 'it was closed'))
  }

  opened(timeout: number): Promise<unknown> {
    const opening = (): Promise<unknown> => new Promise((resolve) => this.#socket.addEventListener('open', resolve))
    return withDeadline('the WebSocket to open', { signal: this.signal, timeout }, opening)
  }

  call(call: Call, signal?: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = this.#send(call, resolve, reject)
      signal?.addEventListener('abort', () => this.#pending.delete(id))
    })
  }

  /** Resolves to a function that unsubscribes. */
  subscribe(call: Call, listener: (event: unknown) => void): Promise<() => void> {
    return new Promise((resolve, reject) => {
      // Not after an `await`: the first event may be in the same packet as the id.
      const listen = (id: unknown): void => {
        this.#listeners.set(id, listener)
        resolve(() => {
          this.#listeners.delete(id)
          this.call([call[0].replace('_', '_un'), id]).catch(() => {})
        })
      }
      this.#send(call, listen, reject)
    })
  }

  close(reason: unknown): void {
    if (this.signal.aborted) return
    this.#ended.abort(reason)
    for (const { reject } of this.#pending.values()) reject(reason)
    this.#pending.clear()
    this.#listeners.clear()
    dropWebSocket(this.#socket)
  }

  #send([method, ...params]: Call, resolve: Pending['resolve'], reject: Pending['reject']): number {
    this.signal.throwIfAborted()
    const id = ++this.#lastId
    this.#socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }))
    this.#pending.set(id, { method, resolve, reject })
    return id
  }

  #receive(data: unknown): void {
    try {
      const { id, result, error, params }: Incoming = JSON.parse(String(data))
      const pending = this.#pending.get(id)
      this.#pending.delete(id)
      if (pending === undefined) this.#listeners.get(params?.subscription)?.(params?.result)
      else if (error) pending.reject(refusal(pending.method, error))
      else pending.resolve(result)
    } catch (cause) {
      this.close(new SkepError('MALFORMED', 'The node sent something that is not JSON-RPC.', { cause }))
    }
  }
}

/** The query is left out of the message, since it may hold the token. */
function disconnected({ protocol, host, pathname }: URL, why: string | undefined): SkepError {
  const problem = `There is no connection to ${protocol}//${host}${pathname}${why ? ` (${why})` : ''}.`
  return /response: 40[13]$/.test(why ?? '')
    ? new SkepError('NOT_AUTHORIZED', problem, { fix: 'Check the token, and that the node answers to this host.' })
    : new SkepError('DISCONNECTED', problem, {
        fix: 'Check that the node runs there, and for a page, that --corsdomain allows its origin.',
      })
}

function refusal(method: string, { code, message, data }: Failure): SkepError {
  const details = { method, rpcCode: code }
  return typeof data?.code === 'string' && typeof data.message === 'string'
    ? new SkepError(data.code, data.message, { details })
    : new SkepError('RPC_FAILED', `The node refused ${method} (${message}).`, { details })
}
