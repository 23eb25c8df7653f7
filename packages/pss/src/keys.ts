import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { encodeUtf8, type HexInput, normalizeHex, toHex } from '@skep/hex'
import type { KeySigner } from '@skep/secp256k1'
import { MOST_REGISTRATIONS } from './limits.js'
import { parseDestination, parsePublicKey, parseSecret, parseTopic } from './names.js'
import { derive } from './seal.js'

/** @internal */
export interface SymmetricKey {
  readonly id: string
  readonly secret: Uint8Array
  readonly topic: string
  readonly address: string
  readonly sends: boolean
  readonly opens: boolean
  /** How many more messages it is good for. */
  capacity: number
  /** The public key of the other side, for a key from a handshake. */
  readonly peer?: string
}

/** The keys registered with a node, each for a topic and with the address that its messages go to. Kept in memory. */
export class Keys {
  readonly #signer: KeySigner
  /** Addresses, by `publicKey/topic`. */
  readonly #peers = new Map<string, string>()
  readonly #symmetric = new Map<string, SymmetricKey>()
  #registered = 0

  /** @internal */
  constructor(signer: KeySigner) {
    this.#signer = signer
  }

  /** `address` is the first 0 to 32 bytes of the peer's overlay address. Registering again replaces it. */
  setPeerPublicKey(publicKey: HexInput, topic: HexInput, address?: HexInput): void {
    const name = peerName(publicKey, topic)
    if (!this.#peers.has(name)) checkLimit('number of pss public keys', this.#peers.size + 1, MOST_REGISTRATIONS)
    this.#peers.set(name, parseDestination(address))
  }

  /** Returns whether it was registered. */
  removePeerPublicKey(publicKey: HexInput, topic: HexInput): boolean {
    return this.#peers.delete(peerName(publicKey, topic))
  }

  /** The topics for which a public key is registered. */
  getPeerTopics(publicKey: HexInput): string[] {
    const prefix = `${parsePublicKey(publicKey)}/`
    return [...this.#peers.keys()].filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length))
  }

  /** @throws {@link SkepError} `NOT_FOUND` */
  getPeerAddress(publicKey: HexInput, topic: HexInput): string {
    const address = this.#peers.get(peerName(publicKey, topic))
    if (address !== undefined) return address
    throw new SkepError('NOT_FOUND', `That public key is not registered for topic ${parseTopic(topic)}.`, {
      fix: 'Call setPeerPublicKey first.',
    })
  }

  /**
   * Registers a 32-byte key and returns its id. The same arguments give the same id on this node, also after a restart.
   * @param useForDecryption - Whether messages that arrive on the topic are tried with it.
   */
  setSymmetricKey(key: HexInput, topic: HexInput, address?: HexInput, useForDecryption = true): string {
    const secret = parseSecret(key)
    const use = { topic: parseTopic(topic), address: parseDestination(address), opens: useForDecryption }
    const context = [secret, encodeUtf8(`${use.topic}/${use.address}/${use.opens}`)]
    const id = toHex(derive('key id', this.#signer.privateKey, context, 32))
    if (!this.#symmetric.has(id)) {
      checkLimit('number of pss symmetric keys', this.#registered + 1, MOST_REGISTRATIONS)
      this.add({ id, secret, ...use, sends: true, capacity: Infinity })
    }
    return id
  }

  /** Wipes a key, whether registered or from a handshake. Returns whether it was there. */
  removeSymmetricKey(id: string): boolean {
    const key = this.#symmetric.get(parseId(id))
    if (key === undefined) return false
    if (key.peer === undefined) this.#registered--
    key.secret.fill(0)
    return this.#symmetric.delete(key.id)
  }

  /** @throws {@link SkepError} `NOT_FOUND` */
  getSymmetricKey(id: string): Uint8Array {
    return this.find(id).secret.slice()
  }

  /** @throws {@link SkepError} `NOT_FOUND` */
  getSymmetricAddress(id: string, topic: HexInput): string {
    return this.find(id, parseTopic(topic)).address
  }

  /** @internal */
  add(key: SymmetricKey): void {
    if (key.peer === undefined) this.#registered++
    this.#symmetric.set(key.id, key)
  }

  /** @internal */
  find(id: string, topic?: string): SymmetricKey {
    const key = this.#symmetric.get(parseId(id))
    if (key !== undefined && key.topic === (topic ?? key.topic)) return key
    throw new SkepError('NOT_FOUND', `No symmetric key has this id${key ? ` on topic ${topic}` : ''}.`, {
      fix: 'Call setSymmetricKey, or shake hands again if the key was from a handshake.',
    })
  }

  /** @internal */
  forTopic(topic: string): SymmetricKey[] {
    return [...this.#symmetric.values()].filter((key) => key.topic === topic)
  }

  /** @internal */
  spend(key: SymmetricKey): void {
    if (--key.capacity === 0) this.removeSymmetricKey(key.id)
  }

  /** @internal */
  clear(): void {
    for (const id of this.#symmetric.keys()) this.removeSymmetricKey(id)
    this.#peers.clear()
  }
}

/** @internal */
export function peerName(publicKey: HexInput, topic: HexInput): string {
  return `${parsePublicKey(publicKey)}/${parseTopic(topic)}`
}

function parseId(id: string): string {
  return normalizeHex(id, { name: 'The key id' })
}
