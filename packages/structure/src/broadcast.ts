/** Signed messages that are not stored. docs/formats/messages.md describes the bytes. */
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js'
import { deriveKey } from '@skep/blobs'
import { isSkepError, SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes, encodeUtf8, equalBytes, randomBytes, toHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import { FieldReader } from '@skep/internal/fields'
import { concatMap, filter, type Observable } from 'rxjs'
import { isKeyring, locatorOf } from './keyring.js'
import type { LogSetConfig, SpaceConfig } from './log-set.js'
import { Scope } from './scope.js'
import { CERTIFICATE_SIZE, SIGNATURE_SIZE, sessionKeyOf, verifierOf } from './session-key.js'
import { type SpaceAccess, spaceOf } from './space.js'

/** A message, with the address of the key that vouches for it. */
export interface Heard {
  user: string
  payload: Uint8Array
}

type PlainConfig = Pick<LogSetConfig, 'store' | 'name' | 'signer' | 'secret'>

const VERSION = 1
const NONCE_SIZE = 24
const SENDER_SIZE = 8
const LARGEST_PAYLOAD = 16_000

/**
 * Messages to whoever has a structure open at the moment, such as a cursor or an edit that is not saved yet. They are
 * signed, and encrypted if the structure is private. One may be lost, or be played again by a relay. Whoever knows the
 * name and the secret can send one, so check `user` against the writers.
 *
 * It needs WebCrypto, which a page has only on HTTPS or on localhost.
 *
 * @example
 * ```ts
 * const typing = new Broadcast({ store, name: 'chat', signer, secret }, 'my-app/typing')
 * typing.messages.subscribe(({ user }) => showDots(user))
 * await typing.send(new Uint8Array(0))
 * ```
 */
export class Broadcast {
  /** What others send, in order. Whatever is not signed and sealed as it should be is left out. */
  readonly messages: Observable<Heard>
  readonly #config: PlainConfig
  readonly #space: SpaceAccess | undefined
  readonly #topic: Uint8Array
  /** Tells this object's own messages, which the store gives back to it. */
  readonly #sender = randomBytes(SENDER_SIZE)
  readonly #sending = new TaskQueue()
  #derived: { secret: string; key: Uint8Array } | undefined

  /** @param purpose - Keeps apart the kinds of message that one structure has. */
  constructor(config: PlainConfig | SpaceConfig, purpose: string) {
    const space = spaceOf(config)
    this.#space = space
    this.#config = space ? { name: config.name, store: space.store, secret: space.keyring } : (config as PlainConfig)
    const { store } = new Scope(this.#config)
    const locator = locatorOf(this.#config.secret ?? new Uint8Array(32))
    this.#topic = deriveKey(locator, 'skep/broadcast-topic', encodeUtf8(JSON.stringify([purpose, config.name])))
    this.messages = store.messages.subscribe(toHex(this.#topic)).pipe(
      concatMap((bytes) => this.#read(bytes).catch(() => undefined)),
      filter((heard) => heard !== undefined),
    )
  }

  /**
   * Sends up to 16,000 bytes. It resolves to `false` if the store has sent too many messages lately to send this one.
   * @throws {@link SkepError} `NOT_AUTHORIZED` without a signer, or in a space for a device that may not write.
   */
  send(payload: Uint8Array): Promise<boolean> {
    return this.#sending.run(async () => {
      checkLimit('size of a broadcast', payload.length, LARGEST_PAYLOAD)
      // Until then, the current key may be one that a removed member has.
      await this.#space?.authorize({ local: true })
      const signer = this.#space?.signer ?? this.#config.signer
      if (!signer) throw new SkepError('NOT_AUTHORIZED', 'A broadcast must be signed.', { fix: 'Give it a signer.' })
      const { certificate, sign } = await sessionKeyOf(signer)
      const body = concatBytes([certificate, await sign(concatBytes([this.#topic, payload])), payload])
      const [key, nonce] = [this.#key(), randomBytes(NONCE_SIZE)]
      const sealed = key ? [nonce, xchacha20poly1305(key, nonce).encrypt(body)] : [body]
      try {
        this.#config.store.messages.publish(
          toHex(this.#topic),
          concatBytes([Uint8Array.of(VERSION), this.#sender, ...sealed]),
        )
        return true
      } catch (error) {
        if (isSkepError(error, 'LIMIT_EXCEEDED')) return false
        throw error
      }
    })
  }

  async #read(bytes: Uint8Array): Promise<Heard | undefined> {
    if (bytes[0] !== VERSION || equalBytes(bytes.subarray(1, 1 + SENDER_SIZE), this.#sender)) return undefined
    const [key, rest] = [this.#key(), bytes.subarray(1 + SENDER_SIZE)]
    const body = key ? xchacha20poly1305(key, rest.subarray(0, NONCE_SIZE)).decrypt(rest.subarray(NONCE_SIZE)) : rest
    const fields = new FieldReader(body)
    const [certificate, signature] = [fields.raw(CERTIFICATE_SIZE), fields.raw(SIGNATURE_SIZE)]
    const payload = body.slice(CERTIFICATE_SIZE + SIGNATURE_SIZE)
    const { author, verify } = await verifierOf(certificate)
    return (await verify(signature, concatBytes([this.#topic, payload]))) ? { user: author, payload } : undefined
  }

  /** A message under another key of a keyring is lost, as any message may be. */
  #key(): Uint8Array | undefined {
    const given = this.#config.secret
    if (given === undefined) return undefined
    const current = isKeyring(given) ? given.current : given
    const secret = typeof current === 'string' ? current : toHex(current)
    if (this.#derived?.secret !== secret)
      this.#derived = { secret, key: deriveKey(secret, 'skep/broadcast-key', this.#topic) }
    return this.#derived.key
  }
}
