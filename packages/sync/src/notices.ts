import { onAbort } from '@skep/internal/async'
import type { StoreRemote, TopicMessage } from '@skep/store'
import { MESSAGE_HOPS, MESSAGES_PER_SECOND, Rate } from '@skep/store/internal'
import { EMPTY, Observable } from 'rxjs'
import { MESSAGE_BACKLOG } from './limits.js'
import type { Exchange } from './wire/exchange.js'
import type { Message } from './wire/messages.js'
import type { Session } from './wire/session.js'

/** What a waiting message costs besides its payload, roughly. */
const OVERHEAD = 128

/** The messages that are not stored, to and from one peer. A peer that is behind, or of version 1, misses them. */
export class Notices {
  readonly #session: Session
  readonly #local: StoreRemote
  /** Twice what a store lets itself publish, since a link may deliver several seconds' worth at once. */
  readonly #rate = new Rate(2 * MESSAGES_PER_SECOND)
  /** The payloads that came from this peer, which are not sent back to it. */
  readonly #theirs = new WeakSet<Uint8Array>()
  #backlog = 0

  constructor(session: Session, local: StoreRemote) {
    this.#session = session
    this.#local = local
  }

  publish(message: TopicMessage): void {
    if (this.#session.version === 1 || !this.#session.hasRoomFor('publish')) return
    this.#send(message, () =>
      this.#session.ask({ ...message, type: 'publish' }, undefined, (exchange) => exchange.ended()),
    )
  }

  /** It completes when the session ends. */
  subscribe(topic: string, hops: number): Observable<TopicMessage> {
    if (this.#session.version === 1) return EMPTY
    return new Observable((subscriber) => {
      const stop = new AbortController()
      const listen = async (exchange: Exchange): Promise<never> => {
        for (;;) {
          const { id, hops, payload } = await exchange.receive('notice')
          subscriber.next({ id, hops, topic, payload: this.#own(payload) })
        }
      }
      this.#session.ask({ type: 'subscribe', hops, topic }, stop.signal, listen).catch(() => subscriber.complete())
      return () => stop.abort()
    })
  }

  /** A mirror passes on the messages of many, so only a client's are limited. */
  onPublish({ id, hops, topic, payload }: Message<'publish'>, isMirror: boolean): void {
    if (!isMirror && !this.#rate.admits()) return
    this.#local.publish({ id, hops: Math.min(hops, MESSAGE_HOPS), topic, payload: this.#own(payload) })
  }

  onSubscribe({ topic, hops }: Message<'subscribe'>, exchange: Exchange): Promise<never> {
    const subscription = this.#local
      .subscribe(topic, hops)
      .subscribe((message) => this.#send(message, () => exchange.send({ ...message, type: 'notice' })))
    return new Promise((_, reject) =>
      onAbort(exchange.signal, (reason) => {
        subscription.unsubscribe()
        reject(reason)
      }),
    )
  }

  /** A copy, or a small message would keep all that arrived with it in memory. */
  #own(view: Uint8Array): Uint8Array {
    const payload = new Uint8Array(view)
    this.#theirs.add(payload)
    return payload
  }

  #send({ payload }: TopicMessage, send: () => Promise<void>): void {
    const cost = payload.length + OVERHEAD
    if (this.#theirs.has(payload) || this.#backlog + cost > MESSAGE_BACKLOG) return
    const onGone = (): void => {
      this.#backlog -= cost
    }
    this.#backlog += cost
    send().then(onGone, onGone)
  }
}
