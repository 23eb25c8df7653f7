import { setMaxListeners } from 'node:events'
import { checkLimit } from '@skep/errors/internal'
import { randomBytes, toHex } from '@skep/hex'
import { type Observable, Subscription } from 'rxjs'
import { CODES, RpcError, toErrorObject } from './errors.js'
import { type Methods, method, text } from './params.js'

/** The largest message in hex, and room to spare. */
export const LARGEST_REQUEST: number = 3 << 20
const LONGEST_BATCH = 100
const MOST_SUBSCRIPTIONS = 1024
/** With this many requests under way, or this much of them, the next are not read. */
const AT_ONCE = { count: 256, size: 16 << 20 }
/** A client with this much unread is disconnected, which it will notice, where a dropped message would be silent. */
const LARGEST_BACKLOG = 16 << 20

export interface Channel {
  requests: AsyncIterable<string>
  send(json: string): void
  /** The bytes sent that the client has not taken yet. */
  backlog(): number
  destroy(): void
}

/** What a `NAMESPACE_subscribe` method returns. */
export class Events {
  readonly source: Observable<unknown>

  constructor(source: Observable<unknown>) {
    this.source = source
  }
}

/** JSON-RPC 2.0 with one client, with subscriptions as Ethereum's nodes have them. */
export class Session {
  readonly #channel: Channel
  readonly #methods: Map<string, Methods[string]>
  readonly #subscriptions = new Map<string, Subscription>()
  readonly #ended = new AbortController()

  constructor(channel: Channel, methods: Methods) {
    this.#channel = channel
    setMaxListeners(0, this.#ended.signal)
    this.#methods = new Map(Object.entries(methods))
    const unsubscribe = method([text], (id) => this.#unsubscribe(id))
    for (const name of Object.keys(methods).filter((one) => one.endsWith('_subscribe'))) {
      this.#methods.set(name.replace('_', '_un'), unsubscribe)
    }
  }

  /** Resolves when the requests have ended and are answered. Calls start in order, and are answered as they finish. */
  async run(): Promise<void> {
    const pending = new Set<Promise<void>>()
    let size = 0
    let wake = (): void => {}
    try {
      for await (const json of this.#channel.requests) {
        size += json.length
        const answering = this.#answer(json).finally(() => {
          size -= json.length
          pending.delete(answering)
          wake()
        })
        pending.add(answering)
        while (pending.size >= AT_ONCE.count || size >= AT_ONCE.size) {
          await new Promise<void>((resolve) => {
            wake = resolve
          })
        }
      }
      await Promise.all(pending)
    } catch (error) {
      this.#send(failure(null, error))
    } finally {
      this.#ended.abort()
      for (const id of this.#subscriptions.keys()) this.#unsubscribe(id)
    }
  }

  async #answer(json: string): Promise<void> {
    // A client must know a subscription's id before it gets the first event.
    const afterwards: (() => void)[] = []
    try {
      const request = parse(json)
      if (Array.isArray(request) && request.length > 0) {
        checkLimit('number of calls in a JSON-RPC batch', request.length, LONGEST_BATCH)
        const responses = (await Promise.all(request.map((one) => this.#call(one, afterwards)))).filter(Boolean)
        if (responses.length > 0) this.#send(responses)
      } else {
        const response = await this.#call(request, afterwards)
        if (response) this.#send(response)
      }
    } catch (error) {
      this.#send(failure(null, error))
    }
    for (const task of afterwards) task()
  }

  /** Resolves to the response, which a request without an id does not get. */
  async #call(request: unknown, afterwards: (() => void)[]): Promise<object | undefined> {
    const { id, method: name, params } = Object(request) as Record<string, unknown>
    const hasValidId = id === undefined || id === null || typeof id === 'string' || typeof id === 'number'
    if (typeof name !== 'string' || !hasValidId) {
      return failure(hasValidId ? (id ?? null) : null, new RpcError(CODES.request, 'invalid request'))
    }
    try {
      const run = this.#methods.get(name)
      if (run === undefined) throw new RpcError(CODES.method, `the method ${name} does not exist/is not available`)
      const args = params ?? []
      if (!Array.isArray(args)) throw new RpcError(CODES.params, 'params must be an array')
      const value = await run(args, this.#ended.signal)
      if (id === undefined) return undefined
      return {
        jsonrpc: '2.0',
        id,
        result: value instanceof Events ? this.#subscribe(name, value, afterwards) : (value ?? null),
      }
    } catch (error) {
      return id === undefined ? undefined : failure(id, error)
    }
  }

  #subscribe(name: string, { source }: Events, afterwards: (() => void)[]): string {
    checkLimit('number of subscriptions on a connection', this.#subscriptions.size + 1, MOST_SUBSCRIPTIONS)
    this.#ended.signal.throwIfAborted()
    const id = `0x${toHex(randomBytes(16))}`
    const subscription = new Subscription()
    this.#subscriptions.set(id, subscription)
    const notification = { jsonrpc: '2.0', method: name.replace(/subscribe$/, 'subscription') }
    const next = (result: unknown): void => this.#send({ ...notification, params: { subscription: id, result } })
    // The protocol has no way to say that a subscription has ended.
    const hangUp = (): void => this.#channel.destroy()
    afterwards.push(() => subscription.add(source.subscribe({ next, error: hangUp, complete: hangUp })))
    return id
  }

  #unsubscribe(id: string): true {
    this.#subscriptions.get(id)?.unsubscribe()
    if (this.#subscriptions.delete(id)) return true
    throw new RpcError(CODES.failed, 'subscription not found')
  }

  #send(message: object): void {
    if (this.#channel.backlog() > LARGEST_BACKLOG) this.#channel.destroy()
    else this.#channel.send(JSON.stringify(message))
  }
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json)
  } catch {
    throw new RpcError(CODES.parse, 'parse error')
  }
}

function failure(id: unknown, error: unknown): object {
  return { jsonrpc: '2.0', id, error: toErrorObject(error) }
}
