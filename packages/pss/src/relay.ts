import { isSkepError, SkepError } from '@skep/errors'
import { delay } from '@skep/internal/async'
import type { Contact, SkepNode } from '@skep/network/node'
import type { ByteStream } from '@skep/sync'
import type { Envelope } from './envelope.js'
import { type Route, routesFor } from './routes.js'
import { Seen } from './seen.js'
import { Outlet, PROTOCOL, readEnvelopes } from './wire.js'

/** Counts of envelopes since the start. */
export interface PssStats {
  /** From peers, new and in time. */
  received: number
  /** Written to peers, this node's own included. One that goes to three peers counts three times. */
  sent: number
  duplicate: number
  /** Past their time, or dated too far ahead. A rising count suggests a wrong clock. */
  expired: number
  /** Refused because too many unexpired ones are remembered. */
  overflow: number
  /** Each ended the stream that it came on. */
  malformed: number
}

/** The milliseconds that one peer's messages may keep the thread before others get a turn. */
const TURN = 10

/** Moves envelopes between peers, each once and only until it expires. It knows nothing of keys. */
export class Relay {
  readonly stats: PssStats = { received: 0, sent: 0, duplicate: 0, expired: 0, overflow: 0, malformed: 0 }
  readonly #node: SkepNode
  readonly #isLight: boolean
  readonly #deliver: (envelope: Envelope) => void
  readonly #seen = new Seen()
  readonly #outlets = new Map<Contact, Outlet>()
  /** By peer id. Each peer has one stream to this node, its latest. */
  readonly #inlets = new Map<string, AbortController>()
  #unhandle: (() => Promise<void>) | undefined

  constructor(node: SkepNode, deliver: (envelope: Envelope) => void) {
    this.#node = node
    this.#isLight = node.status().light
    this.#deliver = deliver
  }

  async start(): Promise<void> {
    this.#unhandle = await this.#node.handle(PROTOCOL, (stream, from) => this.#read(stream, from))
  }

  /** Sends one of this node's own. Resolves to whether any peer took it. */
  async send(envelope: Envelope): Promise<boolean> {
    if (this.#seen.admit(envelope, this.#node.id) === 'overflow') {
      throw new SkepError('LIMIT_EXCEEDED', 'This node has reached its limit of unexpired pss messages.', {
        fix: 'Send more slowly, or with a shorter ttl.',
      })
    }
    return this.#forward(envelope)
  }

  async close(): Promise<void> {
    const unhandle = this.#unhandle
    this.#unhandle = undefined
    for (const outlet of this.#outlets.values()) outlet.close()
    for (const inlet of this.#inlets.values()) inlet.abort()
    await unhandle?.()
  }

  async #read(stream: ByteStream, from: Contact): Promise<void> {
    const inlet = new AbortController()
    this.#inlets.get(from.id)?.abort()
    this.#inlets.set(from.id, inlet)
    if (this.#unhandle === undefined) inlet.abort()
    let busy = 0
    try {
      for await (const envelope of readEnvelopes(stream, inlet.signal)) {
        const started = performance.now()
        this.#receive(envelope, from)
        busy += performance.now() - started
        if (busy < TURN) continue
        busy = 0
        await delay(0)
      }
    } catch (error) {
      if (isSkepError(error, 'MALFORMED', 'UNSUPPORTED_VERSION', 'LIMIT_EXCEEDED')) this.stats.malformed++
      throw error
    } finally {
      if (this.#inlets.get(from.id) === inlet) this.#inlets.delete(from.id)
      await stream.writable.abort()
    }
  }

  #receive(envelope: Envelope, from: Contact): void {
    const verdict = this.#seen.admit(envelope, from.id)
    this.stats[verdict === 'new' ? 'received' : verdict]++
    if (verdict !== 'new') return
    void this.#forward(envelope, from)
    this.#deliver(envelope)
  }

  #forward(envelope: Envelope, from?: Contact): Promise<boolean> {
    const routes = routesFor(this.#node, this.#isLight, envelope.address, from)
    return Promise.any(routes.map((route) => this.#follow(route, envelope))).catch(() => false)
  }

  /** Rejects if no peer of the route takes it, so that `Promise.any` waits for the other routes. */
  async #follow(route: Route, envelope: Envelope): Promise<true> {
    for (const peer of route) {
      if (!(await this.#outletTo(peer)?.send(envelope))) continue
      this.stats.sent++
      return true
    }
    return Promise.reject()
  }

  #outletTo(peer: Contact): Outlet | undefined {
    if (peer.signal.aborted || this.#unhandle === undefined) return undefined
    const known = this.#outlets.get(peer)
    if (known !== undefined) return known
    const outlet = new Outlet(this.#node, peer)
    this.#outlets.set(peer, outlet)
    peer.signal.addEventListener('abort', () => {
      outlet.close()
      this.#outlets.delete(peer)
    })
    return outlet
  }
}
