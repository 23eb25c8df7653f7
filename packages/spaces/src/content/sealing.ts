import { deriveKey, splitBlob } from '@skep/blobs'
import type { Chunk } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { concatBytes, fromHex } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { type Format, type Keyring, Log, type LogKey, type Scope } from '@skep/structure'
import { briefly } from '@skep/structure/internal'
import type { Replica } from '../control/replica.js'
import {
  decodeEnvelope,
  type Envelope,
  encodeEnvelope,
  MOST_INLINE,
  openUpdate,
  sealUpdate,
  tagOf,
  tagOfUpdate,
} from '../format/update.js'

const MOST_AHEAD = 24 * 3_600_000

/** Reads the updates of any structure, as far as a space understands them. */
export const ENVELOPES: Format<Envelope> = { decode: ({ payload }) => decodeEnvelope(payload) }

/** Encrypts the updates of a space's logs under its epochs. */
export class Sealing {
  readonly #replica: Replica
  #last: Uint8Array | undefined
  /** For each key, the latest date among its updates that have been read. */
  readonly #latest = new Map<string, number>()

  constructor(replica: Replica) {
    this.#replica = replica
  }

  /** A write that had begun when news of a removal came ends under the key that it began with. */
  get current(): Uint8Array {
    this.#last = this.#replica.key ?? this.#last
    if (this.#last) return this.#last
    throw new SkepError('KEY_MISSING', 'The space has no key to write under yet.', {
      fix: 'Await space.authorize() first.',
    })
  }

  /** The date at which to end some keys: now, or later if their clock is ahead, so that what was seen here stays. */
  endOf(keys: readonly { user: string }[]): number {
    const now = Date.now()
    return Math.min(now + MOST_AHEAD, Math.max(now, ...keys.map(({ user }) => this.#latest.get(user) ?? 0)))
  }

  /** A keyring whose logs have `more`, such as a cut. With `isRaw`, their records are whole envelopes. */
  keyring(more: (user: string, topic: Uint8Array) => Partial<LogKey>, isRaw = false): Keyring {
    const sealing = this
    return {
      locator: this.#replica.entrance.locator,
      get current() {
        return sealing.current
      },
      keyOf: (user, topic) => ({ ...this.#keyOf(user, topic, isRaw), ...more(user, topic) }),
    }
  }

  /** All that a key has written to a log, whether or not it counts. */
  uncut(user: string, topic: string, scope?: Scope): Log<Envelope> {
    const config = { store: this.#replica.self.store, feed: { user, topic }, secret: this.keyring(() => ({}), true) }
    return new Log(config, ENVELOPES, scope)
  }

  #keyOf(user: string, topic: Uint8Array, isRaw: boolean): LogKey {
    const context = concatBytes([fromHex(user), topic])
    const derived = new Map<Uint8Array, { key: Uint8Array; tag: Uint8Array }>()
    const under = (epoch: Uint8Array): { key: Uint8Array; tag: Uint8Array } => {
      const known = derived.get(epoch) ?? {
        key: deriveKey(epoch, 'skep/feed-key', context),
        tag: tagOf(epoch, user),
      }
      derived.set(epoch, known)
      return known
    }
    const open = (content: Uint8Array, epoch: Uint8Array): Uint8Array => {
      const plain = openUpdate(content, under(epoch).key)
      const { time, payload } = decodeEnvelope(plain)
      if (time > (this.#latest.get(user) ?? 0)) this.#latest.set(user, time)
      return isRaw ? plain : payload
    }
    return {
      seal: (payload, given) => {
        const { key, tag } = under(this.current)
        const { attached, chunks } = attach(given)
        return { content: sealUpdate(encodeEnvelope({ time: Date.now(), attached, payload }), key, tag), chunks }
      },
      open: (content, options) => {
        const tag = tagOfUpdate(content)
        const epoch = this.#replica.keychain.withTag(user, tag)
        return epoch ? open(content, epoch) : this.#find(user, tag, options).then((epoch) => open(content, epoch))
      },
    }
  }

  /**
   * Content can overtake its key, so this looks for news before it gives up. The look outlasts the wait for it: over a slow
   * link, a follower would otherwise ask for the same news again and again, and never take it in.
   */
  async #find(user: string, tag: string, options: ReadOptions): Promise<Uint8Array> {
    const replica = this.#replica
    if (replica.isLive) await briefly(options, () => replica.pull({ ...options, signal: undefined }))
    const key = replica.keychain.withTag(user, tag)
    if (key) return key
    throw new SkepError(
      'KEY_MISSING',
      'It is encrypted under a key of the space that this device has not been given.',
      {
        fix: replica.isLive ? 'Try again once another member has been online.' : 'Only members can read it.',
      },
    )
  }
}

function attach(chunks: readonly Chunk[]): { attached: Envelope['attached']; chunks: readonly Chunk[] } {
  const addresses = chunks.map(({ address }) => address)
  if (addresses.length <= MOST_INLINE) return { attached: addresses, chunks }
  const list = splitBlob(fromHex(addresses.join('')), { encrypt: true })
  return { attached: list.reference, chunks: chunks.concat(list.chunks) }
}
