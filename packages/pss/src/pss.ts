import { SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import { encodeUtf8, type HexInput } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import type { SkepNode } from '@skep/network/node'
import type { Observable, Subscription } from 'rxjs'
import { createEnvelope, type MessageKind } from './envelope.js'
import { Handshakes } from './handshakes.js'
import { Inbox, type Message, type SubscribeOptions } from './inbox.js'
import { Keys } from './keys.js'
import { DEFAULT_TTL, LARGEST_MESSAGE, LONGEST_TTL } from './limits.js'
import { parseDestination, parsePublicKey, parseSecret, parseTopic, tagOf } from './names.js'
import { type PssStats, Relay } from './relay.js'
import { type Letter, PURPOSE, sealAsymmetric, sealSymmetric } from './seal.js'

/** Text is sent as UTF-8. */
export type Payload = Uint8Array | string

/** How a message is sent. The timeout is for a peer to take it. */
export interface SendOptions extends WaitOptions {
  /** Milliseconds until nodes drop the message. A minute by default, and five at most. */
  ttl?: number
  /** Hands the message to this node's own subscriptions too, if it is for them. It then needs no peer. */
  echo?: boolean
  /**
   * Stands for the sender, where several share this node. The message is then also handed to this node's subscriptions,
   * except those with the same `client`, and needs no peer if one of them takes it.
   */
  client?: object
}

/** Whom a message is for, with no key registered: the holder of a private key, or of a shared secret. */
export type Recipient = (
  | {
      publicKey: HexInput
      /** Signs with a one-time key in place of the node's. */
      anonymous?: boolean
    }
  | { secret: HexInput }
) & {
  /** The first 0 to 32 bytes of the recipient's overlay address. With none, the message goes to every node. */
  address?: HexInput
}

/**
 * Lets a node send, receive and forward messages. It closes with its node.
 * @throws {@link SkepError} `INVALID_ARGUMENT`
 *
 * @example
 * ```ts
 * const pss = await startPss({ node })
 * const topic = stringToTopic('chat')
 * pss.subscribe(topic, { secret }).subscribe(({ payload }) => show(payload))
 * await pss.send({ secret }, topic, 'hello')
 * ```
 */
export async function startPss(options: { node: SkepNode }): Promise<Pss> {
  const node = options?.node
  if (typeof node?.handle !== 'function') throw invalidArgument('node', 'a node, as startNode gives', node)
  const pss = new Pss(node)
  await pss.start()
  return pss
}

/**
 * Messaging on one node, made by {@link startPss}. Delivery is best effort, at most once, and in no promised order.
 * Each way of sending resolves once the message is written to a peer, and rejects with `REMOTE_FAILED` if none took it.
 */
export class Pss {
  /** The node's key, uncompressed: what others encrypt to, and what they see as `from`. */
  readonly publicKey: string
  /** The node's overlay address. */
  readonly baseAddr: string
  readonly keys: Keys
  readonly handshakes: Handshakes
  readonly #node: SkepNode
  readonly #inbox: Inbox
  readonly #relay: Relay
  #nodeClosing: Subscription | undefined
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(node: SkepNode) {
    this.publicKey = parsePublicKey(node.signer.publicKey)
    this.baseAddr = node.overlay
    this.keys = new Keys(node.signer)
    this.handshakes = new Handshakes({
      publicKey: this.publicKey,
      keys: this.keys,
      post: async (peer, topic, letter) =>
        this.#postLetter({ publicKey: peer, address: this.keys.getPeerAddress(peer, topic) }, topic, letter, {}),
    })
    this.#node = node
    this.#inbox = new Inbox(node, this.keys, this.handshakes)
    this.#relay = new Relay(node, (envelope) => this.#inbox.deliver(envelope))
  }

  /** @internal */
  async start(): Promise<void> {
    await this.#relay.start()
    this.#nodeClosing = this.#node.arrivals.subscribe({ complete: () => void this.close().catch(() => {}) })
  }

  /** The messages that arrive on a topic of 4 or 32 bytes while it is subscribed to. It completes on `close`. */
  subscribe(topic: HexInput, options: SubscribeOptions = {}): Observable<Message> {
    return this.#inbox.subscribe(topic, options)
  }

  /** Encrypts a message and sends it. */
  async send(to: Recipient, topic: HexInput, message: Payload, options: SendOptions = {}): Promise<void> {
    if (typeof to !== 'object' || to === null || 'publicKey' in to === 'secret' in to) {
      throw new SkepError('INVALID_ARGUMENT', 'The recipient must be an object with either a publicKey or a secret.')
    }
    const [name, payload] = [parseTopic(topic), parsePayload(message)]
    if ('publicKey' in to) return this.#postLetter(to, name, { purpose: PURPOSE.message, payload }, options)
    const secret = parseSecret(to.secret)
    return this.#post('symmetric', to.address, name, options, (head) => sealSymmetric(head, name, payload, secret))
  }

  /** Sends to a peer registered with `keys.setPeerPublicKey`. */
  async sendAsym(publicKey: HexInput, topic: HexInput, message: Payload, options?: SendOptions): Promise<void> {
    this.#checkOpen()
    return this.send({ publicKey, address: this.keys.getPeerAddress(publicKey, topic) }, topic, message, options)
  }

  /** Sends under a key from `keys.setSymmetricKey` or from a handshake. */
  async sendSym(keyId: string, topic: HexInput, message: Payload, options?: SendOptions): Promise<void> {
    this.#checkOpen()
    const key = this.keys.find(keyId, parseTopic(topic))
    if (!key.sends) {
      throw new SkepError('INVALID_ARGUMENT', 'That key is for the messages that the peer sends.', {
        fix: 'Use one of the outgoing keys of the handshake.',
      })
    }
    const sending = this.send({ secret: key.secret, address: key.address }, topic, parsePayload(message), options)
    this.keys.spend(key)
    return sending
  }

  /** Sends with neither encryption nor signature. Only subscriptions that ask for raw messages get it. */
  async sendRaw(address: HexInput, topic: HexInput, message: Payload, options: SendOptions = {}): Promise<void> {
    const payload = parsePayload(message)
    return this.#post('raw', address, parseTopic(topic), options, () => payload)
  }

  /** What has been received, sent and dropped since the start. */
  stats(): PssStats {
    return { ...this.#relay.stats }
  }

  /** Ends the subscriptions, wipes the keys and stops forwarding. The node stays open. */
  close(): Promise<void> {
    if (this.#closing === undefined) {
      this.#closing = this.#relay.close()
      this.#nodeClosing?.unsubscribe()
      this.#inbox.close(closedError())
      this.handshakes.close(closedError())
      this.keys.clear()
    }
    return this.#closing
  }

  #postLetter(
    to: Extract<Recipient, { publicKey: HexInput }>,
    topic: string,
    letter: Letter,
    options: SendOptions,
  ): Promise<void> {
    const keys = { sender: to.anonymous ? undefined : this.#node.signer, recipient: parsePublicKey(to.publicKey) }
    return this.#post('asymmetric', to.address, topic, options, (head) => sealAsymmetric(head, topic, letter, keys))
  }

  async #post(
    kind: MessageKind,
    address: HexInput | undefined,
    topic: string,
    options: SendOptions,
    makeBody: (head: Uint8Array) => Uint8Array,
  ): Promise<void> {
    this.#checkOpen()
    const expires = Date.now() + checkInteger('ttl', options.ttl ?? DEFAULT_TTL, { min: 1, max: LONGEST_TTL })
    const envelope = createEnvelope({ kind, expires, tag: tagOf(topic), address: parseDestination(address) }, makeBody)
    const isSent = await withDeadline('a peer to take the message', options, () => this.#relay.send(envelope))
    const { echo, client } = options
    const isHeard = (echo || client !== undefined) && this.#inbox.deliver(envelope, echo ? undefined : client)
    if (isSent || isHeard || echo) return
    this.#checkOpen()
    throw this.#node.contacts().length === 0
      ? new SkepError('REMOTE_FAILED', 'The message was not sent, because no other node is connected.', {
          fix: 'Name a peer, or wait for one.',
        })
      : new SkepError('REMOTE_FAILED', 'No connected peer took the message.', {
          fix: 'Check that they run pss, or send more slowly.',
        })
  }

  #checkOpen(): void {
    if (this.#closing) throw closedError()
  }
}

function parsePayload(message: Payload): Uint8Array {
  const payload = typeof message === 'string' ? encodeUtf8(message) : message
  if (!(payload instanceof Uint8Array) || payload.length === 0) {
    throw invalidArgument('The message', 'text or bytes, and not empty', message)
  }
  checkLimit('size of a pss message', payload.length, LARGEST_MESSAGE)
  return payload
}

function closedError(): SkepError {
  return new SkepError('CLOSED', 'Messaging on this node is closed.')
}
