import type { SkepError } from '@skep/errors'
import type { HexInput } from '@skep/hex'
import type { SkepNode } from '@skep/network/node'
import { Observable, type Subscriber } from 'rxjs'
import type { Envelope, MessageKind } from './envelope.js'
import type { Handshakes } from './handshakes.js'
import type { Keys } from './keys.js'
import { parseSecret, parseTopic, tagOf } from './names.js'
import { isNear } from './routes.js'
import { openAsymmetric, openSymmetric, PURPOSE } from './seal.js'

/** A message that has arrived and been opened. */
export interface Message {
  kind: MessageKind
  topic: string
  payload: Uint8Array
  /** The sender's public key, for a message that is asymmetric or under a key from a handshake. */
  from?: string
  /** The id of the registered key that opened a symmetric message. */
  keyId?: string
}

/** Which messages on a topic a subscription takes, besides those that this node's keys open. */
export interface SubscribeOptions {
  /** Also takes raw messages, which anybody can read and forge. */
  raw?: boolean
  /** A 32-byte key that opens symmetric messages for this subscription, besides the registered ones. */
  secret?: HexInput
  /** Also takes messages addressed to other places in this node's neighbourhood. Among mirrors, that is all of them. */
  neighbourhood?: boolean
  /** Stands for the subscriber, where several share this node. It does not get what is sent with the same `client`. */
  client?: object
}

interface Listener {
  topic: string
  raw: boolean
  secret: Uint8Array | undefined
  neighbourhood: boolean
  client: object | undefined
  subscriber: Subscriber<Message>
}

/** Opens the envelopes that are for this node, and hands them to its subscribers. */
export class Inbox {
  readonly #node: SkepNode
  readonly #keys: Keys
  readonly #handshakes: Handshakes
  /** By the tag of their topic. */
  readonly #listeners = new Map<string, Set<Listener>>()
  #closed: SkepError | undefined

  constructor(node: SkepNode, keys: Keys, handshakes: Handshakes) {
    this.#node = node
    this.#keys = keys
    this.#handshakes = handshakes
  }

  subscribe(topicInput: HexInput, options: SubscribeOptions): Observable<Message> {
    const { raw = false, neighbourhood = false, client } = options
    const topic = parseTopic(topicInput)
    const tag = tagOf(topic)
    const secret = options.secret === undefined ? undefined : parseSecret(options.secret)
    return new Observable((subscriber) => {
      if (this.#closed) throw this.#closed
      const listener = { topic, raw, secret, neighbourhood, client, subscriber }
      const listeners = this.#listeners.get(tag) ?? new Set()
      this.#listeners.set(tag, listeners.add(listener))
      return () => {
        listeners.delete(listener)
        if (listeners.size === 0) this.#listeners.delete(tag)
      }
    })
  }

  /** Returns whether anybody took it. Those of the client `sender` are left out. */
  deliver(envelope: Envelope, sender?: object): boolean {
    const isAddressed = this.#node.overlay.startsWith(envelope.address)
    if (!isAddressed && !isNear(this.#node, envelope.address)) return false
    const listeners = [...(this.#listeners.get(envelope.tag) ?? [])].filter(
      (one) => (isAddressed || one.neighbourhood) && (sender === undefined || one.client !== sender),
    )
    let isTaken = false
    const shaking = isAddressed && envelope.kind === 'asymmetric' ? this.#handshakes.topicsTagged(envelope.tag) : []
    for (const topic of new Set([...listeners.map((listener) => listener.topic), ...shaking])) {
      const forAll = this.#open(envelope, topic)
      for (const listener of listeners.filter((one) => one.topic === topic)) {
        const message = forAll ?? openAlone(envelope, listener)
        if (!message?.payload.length) continue
        isTaken = true
        // Each gets bytes of its own, so that none can change what another sees or what is being forwarded.
        listener.subscriber.next({ ...message, payload: message.payload.slice() })
      }
    }
    return isTaken
  }

  close(reason: SkepError): void {
    this.#closed = reason
    for (const { subscriber } of [...this.#listeners.values()].flatMap((set) => [...set])) subscriber.complete()
  }

  /** With the node's own key, or a registered one. */
  #open(envelope: Envelope, topic: string): Message | undefined {
    const { kind } = envelope
    if (kind === 'asymmetric') {
      const letter = openAsymmetric(envelope, topic, this.#node.signer)
      if (letter?.purpose === PURPOSE.message) return { kind, topic, payload: letter.payload, from: letter.from }
      if (letter) this.#handshakes.receive(letter.from, topic, letter)
    } else if (kind === 'symmetric') {
      for (const key of this.#keys.forTopic(topic)) {
        const payload = key.opens && openSymmetric(envelope, topic, key.secret)
        if (!payload) continue
        this.#keys.spend(key)
        return { kind, topic, payload, keyId: key.id, ...(key.peer && { from: key.peer }) }
      }
    }
    return undefined
  }
}

function openAlone(envelope: Envelope, { topic, raw, secret }: Listener): Message | undefined {
  const { kind, body } = envelope
  const payload =
    kind === 'raw' ? raw && body : kind === 'symmetric' && secret && openSymmetric(envelope, topic, secret)
  return payload ? { kind, topic, payload } : undefined
}
