import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes, fromHex, type HexInput, randomBytes, toHex } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import { createSigner } from '@skep/secp256k1'
import { type Keys, peerName, type SymmetricKey } from './keys.js'
import { LONGEST_TTL, MOST_REGISTRATIONS } from './limits.js'
import { parsePublicKey, parseTopic, tagOf } from './names.js'
import { derive, KEY_SIZE, type Letter, POINT_SIZE, PURPOSE } from './seal.js'

const KEYS_EACH_WAY = 4
const MESSAGES_PER_KEY = 256
const KEY_LIFETIME = 3_600_000
/** With each peer on each topic. More than one, since both sides may shake hands at once. */
const HANDSHAKES_KEPT = 4
const HANDSHAKE_TIMEOUT = 8000

interface Parts {
  publicKey: string
  keys: Keys
  post(peer: string, topic: string, letter: Letter): Promise<void>
}

interface Offer {
  peer: string
  topic: string
  /** Takes the peer's one-time key. */
  complete(theirs: Uint8Array): void
  fail(error: Error): void
}

interface Agreement {
  ids: string[]
  timers: ReturnType<typeof setTimeout>[]
}

/**
 * Forward secrecy. The two sides exchange signed one-time keys and derive symmetric keys from those alone, so whoever
 * later steals a node's key cannot read what was sent. A key is wiped after 256 messages or an hour.
 */
export class Handshakes {
  readonly #parts: Parts
  readonly #topics = new Set<string>()
  /** By the one-time key offered. */
  readonly #offers = new Map<string, Offer>()
  /** Newest first, by `publicKey/topic`. */
  readonly #agreements = new Map<string, Agreement[]>()

  /** @internal */
  constructor(parts: Parts) {
    this.#parts = parts
  }

  /** Answers handshakes on `topic`, from the peers whose public keys are registered for it. */
  accept(topic: HexInput): void {
    const name = parseTopic(topic)
    if (!this.#topics.has(name)) checkLimit('number of pss handshake topics', this.#topics.size + 1, MOST_REGISTRATIONS)
    this.#topics.add(name)
  }

  /** Stops answering on `topic`. The keys agreed so far stay. */
  refuse(topic: HexInput): void {
    this.#topics.delete(parseTopic(topic))
  }

  /**
   * Agrees new keys for both directions with a registered peer, and resolves to the ids of those for `sendSym`.
   * @throws {@link SkepError} `NOT_FOUND` if the peer is not registered; `TIMEOUT`, after 8 seconds by default.
   */
  async start(publicKey: HexInput, topic: HexInput, options: WaitOptions = {}): Promise<string[]> {
    const [peer, name] = [parsePublicKey(publicKey), parseTopic(topic)]
    const address = this.#parts.keys.getPeerAddress(peer, name)
    checkLimit('number of unanswered pss handshakes', this.#offers.size + 1, MOST_REGISTRATIONS)
    const oneTime = createSigner()
    const ours = oneTime.publicKey
    const exchange = (): Promise<string[]> =>
      new Promise((resolve, fail) => {
        const complete = (theirs: Uint8Array): void => {
          const shared = oneTime.sharedSecret(theirs)
          resolve(this.#agree({ peer, topic: name, address, isInitiator: true }, shared, concatBytes([ours, theirs])))
        }
        this.#offers.set(toHex(ours), { peer, topic: name, complete, fail })
        this.#parts.post(peer, name, { purpose: PURPOSE.offer, payload: ours }).catch(fail)
      })
    try {
      return await withDeadline('a handshake', { ...options, timeout: options.timeout ?? HANDSHAKE_TIMEOUT }, exchange)
    } catch (cause) {
      if (!isSkepError(cause, 'TIMEOUT')) throw cause
      throw new SkepError('TIMEOUT', 'The peer did not answer the handshake.', {
        fix: "Check that it is online, accepts handshakes on the topic, and has registered this node's public key.",
        cause,
      })
    } finally {
      this.#offers.delete(toHex(ours))
    }
  }

  /** The ids of the keys still good with a peer, those of the latest handshake first. */
  keys(publicKey: HexInput, topic: HexInput): { incoming: string[]; outgoing: string[] } {
    const alive = new Map(this.#parts.keys.forTopic(parseTopic(topic)).map((key) => [key.id, key]))
    const ids = this.#agreements.get(peerName(publicKey, topic))?.flatMap((agreement) => agreement.ids) ?? []
    return { incoming: ids.filter((id) => alive.get(id)?.opens), outgoing: ids.filter((id) => alive.get(id)?.sends) }
  }

  /**
   * Whom a key was agreed with, and how many more messages it is good for.
   * @throws {@link SkepError} `NOT_FOUND`
   */
  describe(id: string): { publicKey: string; capacity: number } {
    const { peer, capacity } = this.#parts.keys.find(id)
    if (peer === undefined) throw new SkepError('NOT_FOUND', 'That key is not from a handshake.')
    return { publicKey: peer, capacity }
  }

  /** @internal The topics with this tag on which a handshake may arrive. */
  topicsTagged(tag: string): string[] {
    const offered = [...this.#offers.values()].map(({ topic }) => topic)
    return [...this.#topics, ...offered].filter((topic) => tagOf(topic) === tag)
  }

  /** @internal */
  receive(peer: string, topic: string, { purpose, payload }: Letter): void {
    try {
      if (purpose === PURPOSE.offer && payload.length === POINT_SIZE) this.#answer(peer, topic, payload)
      if (purpose === PURPOSE.answer && payload.length === 2 * POINT_SIZE) this.#complete(peer, topic, payload)
    } catch (error) {
      // A stranger, or a one-time key that is not on the curve. Neither gets a reply.
      if (!isSkepError(error, 'NOT_FOUND', 'INVALID_ARGUMENT')) throw error
    }
  }

  /** @internal */
  close(reason: Error): void {
    this.#topics.clear()
    for (const { fail } of this.#offers.values()) fail(reason)
    for (const [name, agreements] of this.#agreements) for (const agreement of agreements) this.#end(name, agreement)
  }

  #answer(peer: string, topic: string, theirs: Uint8Array): void {
    if (!this.#topics.has(topic)) return
    const address = this.#parts.keys.getPeerAddress(peer, topic)
    const oneTime = createSigner()
    const payload = concatBytes([theirs, oneTime.publicKey])
    this.#agree({ peer, topic, address, isInitiator: false }, oneTime.sharedSecret(theirs), payload)
    // If the answer is lost, the peer's handshake times out, and says so there.
    this.#parts.post(peer, topic, { purpose: PURPOSE.answer, payload }).catch(() => {})
  }

  #complete(peer: string, topic: string, payload: Uint8Array): void {
    const ours = toHex(payload.subarray(0, POINT_SIZE))
    const offer = this.#offers.get(ours)
    if (offer?.peer !== peer || offer.topic !== topic) return
    offer.complete(payload.subarray(POINT_SIZE))
    this.#offers.delete(ours)
  }

  /** Returns the ids of the outgoing keys. */
  #agree(
    { isInitiator, ...use }: { peer: string; topic: string; address: string; isInitiator: boolean },
    shared: Uint8Array,
    oneTimeKeys: Uint8Array,
  ): string[] {
    const { keys, publicKey } = this.#parts
    const sides = isInitiator ? [publicKey, use.peer] : [use.peer, publicKey]
    const context = [oneTimeKeys, fromHex(sides.join('') + use.topic)]
    const material = derive('handshake', shared, context, 2 * KEYS_EACH_WAY * KEY_SIZE)
    const agreed = Array.from({ length: 2 * KEYS_EACH_WAY }, (_, i): SymmetricKey => {
      const sends = i < KEYS_EACH_WAY === isInitiator
      const secret = material.slice(i * KEY_SIZE, (i + 1) * KEY_SIZE)
      return { id: toHex(randomBytes(32)), secret, ...use, sends, opens: !sends, capacity: MESSAGES_PER_KEY }
    })
    for (const bytes of [shared, material]) bytes.fill(0)
    for (const key of agreed) keys.add(key)

    const name = peerName(use.peer, use.topic)
    const outgoing = agreed.filter(({ sends }) => sends).map(({ id }) => id)
    const agreement: Agreement = {
      ids: agreed.map(({ id }) => id),
      // Incoming keys outlast the peer's outgoing ones, for the messages still under way.
      timers: [
        setTimeout(() => this.#wipe(outgoing), KEY_LIFETIME),
        setTimeout(() => this.#end(name, agreement), KEY_LIFETIME + LONGEST_TTL),
      ],
    }
    const all = [agreement, ...(this.#agreements.get(name) ?? [])]
    this.#agreements.set(name, all)
    for (const old of all.slice(HANDSHAKES_KEPT)) this.#end(name, old)
    return [...outgoing]
  }

  #end(name: string, agreement: Agreement): void {
    for (const timer of agreement.timers) clearTimeout(timer)
    this.#wipe(agreement.ids)
    const rest = this.#agreements.get(name)?.filter((other) => other !== agreement) ?? []
    if (rest.length > 0) this.#agreements.set(name, rest)
    else this.#agreements.delete(name)
  }

  #wipe(ids: readonly string[]): void {
    for (const id of ids) this.#parts.keys.removeSymmetricKey(id)
  }
}
