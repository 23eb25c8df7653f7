import { SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { encodeUtf8, randomBytes, toHex } from '@skep/hex'
import { onAbort } from '@skep/internal/async'
import { Observable, type Subscriber, type Subscription } from 'rxjs'
import type { Connection } from './connection.js'
import { Rate } from './rate.js'
import type { TopicMessage } from './remote.js'

export const LARGEST_MESSAGE = 16_384
export const LONGEST_TOPIC = 256
export const MESSAGES_PER_SECOND = 100
/** How many links a message crosses at most, and how many a subscription does. Both end any circle of links. */
export const MESSAGE_HOPS = 8
export const SUBSCRIPTION_HOPS = 3
const MOST_SUBSCRIPTIONS = 4096
/** The ids of this many messages are remembered, and at times twice as many. */
const REMEMBERED = 16_384

/** Those who listen to a topic from one distance, and the one subscription at each remote that they share. */
interface Audience {
  topic: string
  hops: number
  subscribers: Set<Subscriber<TopicMessage>>
  upstream: Map<Connection, Subscription | undefined>
}

/**
 * Small messages that are never stored, for what matters only at the moment: who is here, and where their cursor is.
 * A message reaches those who are subscribed when it passes, on this store, on linked stores, and on the same node or
 * its mirrors. It comes at most once, and may be lost. Relays can read it, and it does not say who sent it.
 *
 * @example
 * ```ts
 * store.messages.subscribe('room').subscribe((payload) => show(payload))
 * store.messages.publish('room', 'hello')
 * ```
 */
export class Messages {
  readonly #connections: ReadonlySet<Connection>
  readonly #signal: AbortSignal
  /** By hops and topic. */
  readonly #audiences = new Map<string, Audience>()
  readonly #rate = new Rate(MESSAGES_PER_SECOND)
  #seen = new Set<string>()
  #seenBefore = new Set<string>()
  #subscriptions = 0

  /** @internal */
  constructor(connections: ReadonlySet<Connection>, signal: AbortSignal) {
    this.#connections = connections
    this.#signal = signal
  }

  /**
   * Sends up to 16 KiB to the subscribers of `topic`, those on this store included. Text is sent as UTF-8. Nothing is
   * kept for a remote that is out of reach.
   * @throws {@link SkepError} `LIMIT_EXCEEDED` for a larger message, or beyond 100 a second (200 in a burst); `CLOSED`.
   */
  publish(topic: string, message: Uint8Array | string): void {
    this.#signal.throwIfAborted()
    checkTopic(topic)
    const bytes = typeof message === 'string' ? encodeUtf8(message) : message
    if (!(bytes instanceof Uint8Array)) throw invalidArgument('The message', 'text or bytes', message)
    checkLimit('size of a message on a topic', bytes.length, LARGEST_MESSAGE)
    if (!this.#rate.admits()) {
      throw new SkepError('LIMIT_EXCEEDED', `A store may publish ${MESSAGES_PER_SECOND} messages a second.`, {
        fix: 'Publish less often.',
      })
    }
    this.pass({ id: toHex(randomBytes(8)), hops: MESSAGE_HOPS, topic, payload: new Uint8Array(bytes) })
  }

  /** The messages on `topic`, which is any text of up to 256 characters. It completes when the store closes. */
  subscribe(topic: string): Observable<Uint8Array> {
    checkTopic(topic)
    return new Observable((subscriber) => {
      subscriber.add(() => this.#subscriptions--)
      checkLimit('number of subscriptions to topics', ++this.#subscriptions, MOST_SUBSCRIPTIONS)
      return this.listen(topic, SUBSCRIPTION_HOPS).subscribe({
        next: ({ payload }) => subscriber.next(new Uint8Array(payload)),
        complete: () => subscriber.complete(),
      })
    })
  }

  /** @internal Takes a message that was published here or on a store that is connected to this one, and passes it on. */
  pass(message: TopicMessage): void {
    if (!this.#deliver(message) || message.hops < 1) return
    const onward = { ...message, hops: message.hops - 1 }
    for (const { remote } of this.#connections) remote.publish?.(onward)
  }

  /** @internal */
  listen(topic: string, hops: number): Observable<TopicMessage> {
    const key = `${hops} ${topic}`
    return new Observable((subscriber) => {
      const audience = this.#audiences.get(key) ?? { topic, hops, subscribers: new Set(), upstream: new Map() }
      this.#audiences.set(key, audience)
      audience.subscribers.add(subscriber)
      this.#reconcile(audience)
      subscriber.add(onAbort(this.#signal, () => subscriber.complete()))
      return () => {
        audience.subscribers.delete(subscriber)
        if (audience.subscribers.size === 0) this.#audiences.delete(key)
        this.#reconcile(audience)
      }
    })
  }

  /** @internal */
  connectionsChanged(): void {
    for (const audience of this.#audiences.values()) this.#reconcile(audience)
  }

  /** False for a message that has been here before. */
  #deliver(message: TopicMessage): boolean {
    const { id, topic } = message
    if (this.#seen.has(id) || this.#seenBefore.has(id)) return false
    if (this.#seen.add(id).size === REMEMBERED) [this.#seenBefore, this.#seen] = [this.#seen, new Set()]
    for (let hops = 0; hops <= SUBSCRIPTION_HOPS; hops++) {
      const subscribers = [...(this.#audiences.get(`${hops} ${topic}`)?.subscribers ?? [])]
      // Later, so that a subscriber who answers does not do so from within `publish`.
      queueMicrotask(() => {
        for (const subscriber of subscribers) subscriber.next(message)
      })
    }
    return true
  }

  #reconcile({ topic, hops, subscribers, upstream }: Audience): void {
    const isWanted = subscribers.size > 0 && hops > 0
    for (const [connection, subscription] of upstream) {
      if (isWanted && this.#connections.has(connection)) continue
      upstream.delete(connection)
      subscription?.unsubscribe()
    }
    for (const connection of isWanted ? this.#connections : []) {
      if (upstream.has(connection)) continue
      const messages = connection.remote.subscribe?.(topic, hops - 1)
      upstream.set(connection, messages?.subscribe({ next: (message) => this.#deliver(message), error() {} }))
    }
  }
}

function checkTopic(topic: string): void {
  if (typeof topic !== 'string' || /^$|\p{Cs}/u.test(topic)) throw invalidArgument('The topic', 'some text', topic)
  checkLimit('length of a topic', topic.length, LONGEST_TOPIC)
}
