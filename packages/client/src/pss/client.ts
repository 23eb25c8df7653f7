import type { WaitOptions } from '@skep/errors'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import { encodeUtf8, fromHex, type HexInput, normalizeHex, toHex } from '@skep/hex'
import { map, type Observable } from 'rxjs'
import { Connection, type ConnectionStatus } from './connection.js'
import type { Call } from './link.js'

/** Where the node is, and how long to wait for it. */
export interface PssClientConfig {
  /** The node's HTTP or WebSocket URL, with or without a closing slash or `/rpc`. */
  url: string | URL
  /** The node's token, if it has one. */
  token?: string
  /** Milliseconds for each call, the wait for a connection included. 30,000 by default. */
  timeout?: number
  /** Milliseconds between checks that the node still answers. 15,000 by default. */
  heartbeat?: number
}

/** A message that has arrived, decrypted. */
export interface PssMessage {
  kind: 'asymmetric' | 'symmetric' | 'raw'
  payload: Uint8Array
  /** The sender's public key, for an asymmetric message. */
  from?: string
  /** The id of the key that opened a symmetric message. */
  keyId?: string
}

interface PssEvent {
  Msg: string
  Asymmetric: boolean
  Key: string
}

const LARGEST_MESSAGE = 1 << 20

/**
 * A node's messaging, over a WebSocket. After a break it reconnects, registers its keys again and subscribes again.
 * Messages that reach the node in between are missed. Hex is taken in any form, and given in lower case without `0x`.
 *
 * @example
 * ```ts
 * const client = new PssClient({ url: 'http://127.0.0.1:8500' })
 * client.subscribe(await client.stringToTopic('chat')).subscribe(({ payload, from }) => show(payload, from))
 * ```
 */
export class PssClient {
  /** Emits the present status, then each change. */
  readonly status: Observable<ConnectionStatus>
  readonly #connection: Connection

  /** Connects on first use. */
  constructor(config: PssClientConfig) {
    const { url, token, timeout = 30_000, heartbeat = 15_000 } = config ?? {}
    if (!(timeout > 0)) throw invalidArgument('timeout', 'a number of milliseconds', timeout)
    checkInteger('heartbeat', heartbeat, { min: 1, max: 3_600_000 })
    this.#connection = new Connection({ url: rpcUrl(url, token), timeout, heartbeat })
    this.status = this.#connection.status.asObservable()
  }

  /** Resolves once the node is connected and has every subscription made so far. */
  ready(options: WaitOptions = {}): Promise<void> {
    return this.#connection.whenReady('the node', options, async () => {})
  }

  /** Uncompressed, 65 bytes. */
  getPublicKey(options?: WaitOptions): Promise<string> {
    return this.#hex(['pss_getPublicKey'], options)
  }

  /** The node's overlay address. */
  baseAddr(options?: WaitOptions): Promise<string> {
    return this.#hex(['pss_baseAddr'], options)
  }

  /** The 4-byte topic that Swarm derives from a name. */
  stringToTopic(name: string, options?: WaitOptions): Promise<string> {
    return this.#hex(['pss_stringToTopic', name], options)
  }

  /** `address` is the first 0 to 32 bytes of the peer's overlay address. */
  async setPeerPublicKey(key: HexInput, topic: HexInput, address: HexInput = '', options?: WaitOptions): Promise<void> {
    const peer = [keyHex(key), topicHex(topic)]
    await this.#connection.register(peer.join(), ['pss_setPeerPublicKey', ...peer, addressHex(address)], options)
  }

  /** Resolves to the id of a 32-byte key, which stays good when a Skep node restarts. */
  async setSymmetricKey(
    key: HexInput,
    topic: HexInput,
    address: HexInput = '',
    useForDecryption = true,
    options?: WaitOptions,
  ): Promise<string> {
    // As an array, because Swarm refuses hex here.
    const secret = [...fromHex(key, { name: 'The symmetric key', length: 32 })]
    const call: Call = ['pss_setSymmetricKey', secret, topicHex(topic), addressHex(address), useForDecryption]
    return this.#connection.register(call.join(), call, options)
  }

  /** Text is sent as UTF-8, even if it looks like hex. */
  async sendAsym(key: HexInput, topic: HexInput, message: Uint8Array | string, options?: WaitOptions): Promise<void> {
    await this.#connection.call(['pss_sendAsym', keyHex(key), topicHex(topic), messageHex(message)], options)
  }

  /** Sends under a key from {@link setSymmetricKey} or {@link handshake}, to the address that goes with that key. */
  async sendSym(keyId: string, topic: HexInput, message: Uint8Array | string, options?: WaitOptions): Promise<void> {
    await this.#connection.call(['pss_sendSym', keyId, topicHex(topic), messageHex(message)], options)
  }

  /** Sends without encryption, so every node on the way can read it. Only subscriptions with `raw` get it. */
  async sendRaw(
    address: HexInput,
    topic: HexInput,
    message: Uint8Array | string,
    options?: WaitOptions,
  ): Promise<void> {
    await this.#connection.call(['pss_sendRaw', addressHex(address), topicHex(topic), messageHex(message)], options)
  }

  /**
   * The messages on a topic, across reconnections. It completes on `close`.
   * @param options - `raw` also takes unencrypted messages; `neighbourhood`, those for addresses near the node's.
   */
  subscribe(topic: HexInput, options: { raw?: boolean; neighbourhood?: boolean } = {}): Observable<PssMessage> {
    const { raw = false, neighbourhood = false } = options
    const call: Call = ['pss_subscribe', 'receive', topicHex(topic), raw, neighbourhood]
    return this.#connection.subscribe<PssEvent>(call).pipe(map(toMessage))
  }

  /** Has the node answer handshakes on a topic, from the peers registered for it. */
  async addHandshake(topic: HexInput, options?: WaitOptions): Promise<void> {
    await this.#connection.register(topicHex(topic), ['pss_addHandshake', topicHex(topic)], options)
  }

  /** Has the node stop answering handshakes on a topic. */
  async removeHandshake(topic: HexInput, options?: WaitOptions): Promise<void> {
    this.#connection.forget(topicHex(topic))
    await this.#connection.call(['pss_removeHandshake', topicHex(topic)], options)
  }

  /** Agrees new short-lived keys with a registered peer, and resolves to the ids of those for {@link sendSym}. */
  async handshake(key: HexInput, topic: HexInput, options?: WaitOptions): Promise<string[]> {
    return this.#connection.call(['pss_handshake', keyHex(key), topicHex(topic), true, true], options)
  }

  /** The ids of the keys from handshakes with a peer that are still good. */
  async getHandshakeKeys(
    key: HexInput,
    topic: HexInput,
    direction: 'incoming' | 'outgoing',
    options?: WaitOptions,
  ): Promise<string[]> {
    const wanted = [direction === 'incoming', direction === 'outgoing']
    const call: Call = ['pss_getHandshakeKeys', keyHex(key), topicHex(topic), ...wanted]
    return (await this.#connection.call<string[] | null>(call, options)) ?? []
  }

  /** How many more messages a key from a handshake is good for. */
  getHandshakeKeyCapacity(keyId: string, options?: WaitOptions): Promise<number> {
    return this.#connection.call(['pss_getHandshakeKeyCapacity', keyId], options)
  }

  /** Whom a key was agreed with. */
  getHandshakePublicKey(keyId: string, options?: WaitOptions): Promise<string> {
    return this.#hex(['pss_getHandshakePublicKey', keyId], options)
  }

  /** Wipes a key from a handshake now. Resolves to whether it was there. */
  async releaseHandshakeKey(key: HexInput, topic: HexInput, keyId: string, options?: WaitOptions): Promise<boolean> {
    return this.#connection.call(['pss_releaseHandshakeKey', keyHex(key), topicHex(topic), keyId, true], options)
  }

  /** Calls under way reject with `CLOSED`. */
  close(): void {
    this.#connection.close()
  }

  async #hex(call: Call, options: WaitOptions | undefined): Promise<string> {
    return normalizeHex(await this.#connection.call<string>(call, options), { name: `The answer to ${call[0]}` })
  }
}

function rpcUrl(given: string | URL, token: string | undefined): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined
  if (url === undefined || !/^(http|ws)s?:$/.test(url.protocol)) {
    throw invalidArgument('url', 'like http://127.0.0.1:8500 or ws://127.0.0.1:8500/rpc', given)
  }
  url.protocol = url.protocol.replace('http', 'ws')
  url.pathname = url.pathname.replace(/(\/rpc)?\/*$/, '/rpc')
  url.hash = ''
  // A browser can put no header on a WebSocket.
  if (token !== undefined) url.searchParams.set('token', token)
  return url
}

function toMessage({ Msg, Asymmetric, Key }: PssEvent): PssMessage {
  const payload = fromHex(Msg, { name: 'A message from the node' })
  if (Asymmetric) return { kind: 'asymmetric', payload, from: normalizeHex(Key) }
  return Key ? { kind: 'symmetric', payload, keyId: Key } : { kind: 'raw', payload }
}

function keyHex(key: HexInput): string {
  return `0x${normalizeHex(key, { name: 'The uncompressed public key', length: 65 })}`
}

function topicHex(topic: HexInput): string {
  return `0x${normalizeHex(topic, { name: 'The topic, as stringToTopic gives it,', length: [4, 32] })}`
}

function addressHex(address: HexInput): string {
  return `0x${normalizeHex(address, { name: 'The address' })}`
}

function messageHex(message: Uint8Array | string): string {
  const bytes = typeof message === 'string' ? encodeUtf8(message) : message
  if (!(bytes instanceof Uint8Array)) throw invalidArgument('The message', 'text or bytes', message)
  checkLimit('size of a pss message', bytes.length, LARGEST_MESSAGE)
  return `0x${toHex(bytes)}`
}
