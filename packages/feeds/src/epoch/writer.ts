import { isSkepError, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import { delay, withDeadline } from '@skep/internal/async'
import { parseUser } from '@skep/secp256k1'
import { isUnavailable, type PutOptions, type Store } from '@skep/store'
import { Session } from '@skep/structure/internal'
import { checkData, decodeEpochUpdate, type EpochDraft, type EpochUpdate, epochDigest, toSignedChunk } from './chunk.js'
import { holdOf, parseFeed } from './feed.js'
import { type Epoch, LAST_TIME } from './grid.js'
import { EpochFeedReader, type EpochFeedReaderConfig, type LookupOptions } from './reader.js'

/** Swarm 0.5 signs bare digests, which `createSigner` can do and most wallets will not. */
export interface DigestSigner {
  readonly address: string
  /** r‖s‖v, with v 0 or 1. */
  signDigest(digest: Uint8Array): Uint8Array | Promise<Uint8Array>
}

/** Names one of Swarm 0.5's feeds, with the key to write it. */
export interface EpochFeedWriterConfig extends EpochFeedReaderConfig {
  /** Must have the key of `feed.user`. */
  signer: DigestSigner
  /** The hold that keeps what is written. `epoch-feed/<user>/<topic>` by default. */
  hold?: string
}

/** With `local`, even the first write does not ask the remotes for the last update. */
export interface UpdateOptions extends Omit<LookupOptions, 'hold'> {
  /** Writes to exactly this epoch, with no lookup. Lists keep item n at `{ time: n, level: 0 }`. */
  epoch?: Epoch
  /** The uid of an upload tag that counts the chunk. */
  tag?: number
}

/** How long a writer that has the feed already waits, once, to hear whether another device has added to it. */
const PATIENCE = 1000

/**
 * Stores an update that was signed elsewhere, in the feed's own hold by default. As in Swarm, its epoch is not checked
 * against the clock or the last update. The same update can be given again.
 * @throws {@link SkepError} `INVALID_SIGNATURE`; `SLOT_TAKEN` if this store has another update in the epoch.
 */
export async function acceptEpochUpdate(
  store: Store,
  update: EpochDraft & { signature: HexInput },
  options: Pick<PutOptions, 'hold' | 'tag' | 'exclusive'> = {},
): Promise<EpochUpdate> {
  const chunk = toSignedChunk(update, update.signature)
  const { hold = holdOf(parseFeed(update.feed)), tag, exclusive } = options
  try {
    await store.put(chunk, { hold, tag, exclusive })
  } catch (cause) {
    if (!isSkepError(cause, 'CHUNK_INVALID')) throw cause
    throw new SkepError('INVALID_ARGUMENT', 'This store does not take the chunks of epoch feeds.', {
      fix: 'Open it with { validators: [epochValidator] }.',
      cause,
    })
  }
  return decodeEpochUpdate(chunk.data)
}

/** Readers would not see an update before its time. Further ahead than a second, a clock is wrong, and waiting cannot help. */
export async function untilEpoch({ time }: Epoch, signal: AbortSignal | undefined): Promise<void> {
  const early = time * 1000 - Date.now()
  if (early > 0 && early <= 1000) await delay(early + 1, signal)
}

/**
 * Updates one of Swarm 0.5's feeds. Any number of writers, in any number of tabs, can share one.
 *
 * The first write after a store opens asks the remotes for the last update. If the store has none of the feed, their
 * failure is an error, since starting afresh could fork it; otherwise the write goes ahead. Later writes never ask.
 */
export class EpochFeedWriter extends EpochFeedReader {
  /** The hold that keeps what is written. */
  readonly hold: string
  readonly #signer: DigestSigner
  readonly #session: Session
  readonly #path: string

  constructor(config: EpochFeedWriterConfig) {
    super(config)
    const { signer, store } = config
    if (typeof signer?.signDigest !== 'function')
      throw invalidArgument('signer', 'one with signDigest, such as createSigner gives', typeof signer)
    if (parseUser(signer.address) !== this.user) {
      throw new SkepError('NOT_AUTHORIZED', `The key of ${signer.address} cannot update a feed of ${this.user}.`, {
        fix: "Write to a feed whose user is the signer's address.",
      })
    }
    this.#signer = signer
    this.#session = Session.of(store)
    this.#path = holdOf(this)
    this.hold = config.hold ?? this.#path
  }

  /** Once this store has written to the feed, it answers without the remotes, unless `local` is `false`. */
  override lookup(options: LookupOptions = {}): Promise<EpochUpdate | undefined> {
    return super.lookup({ ...options, local: options.local ?? this.#session.hasWritten(this.#path) })
  }

  /**
   * Makes `data`, of 1 to 3,963 bytes, the feed's value. A busy feed has room for about two updates a second, and the
   * call waits for the next second when this one is full.
   * @throws {@link SkepError} `SLOT_TAKEN` if an `epoch` is given that has another update.
   */
  async update(data: Uint8Array | string, options: UpdateOptions = {}): Promise<EpochUpdate> {
    const bytes = checkData(data)
    const write = async (epoch: Epoch, exclusive: boolean): Promise<EpochUpdate> => {
      const draft = { feed: { user: this.user, topic: this.topic }, epoch, data: bytes }
      const signature = await this.#signer.signDigest(epochDigest(draft))
      options.signal?.throwIfAborted()
      return acceptEpochUpdate(this.store, { ...draft, signature }, { hold: this.hold, tag: options.tag, exclusive })
    }
    if (options.epoch !== undefined) return write(options.epoch, false)

    return this.#session.inTurn(this.#path, async () => {
      if (!options.local && !this.#session.hasWritten(this.#path)) await this.#catchUp(options)
      for (;;) {
        const epoch = await this.nextEpoch({ ...options, local: true })
        if (options.time === undefined) await untilEpoch(epoch, options.signal)
        try {
          const update = await write(epoch, true)
          this.#session.setWritten(this.#path, true)
          return update
        } catch (error) {
          // Another tab took the epoch, and the next lookup finds its update.
          if (!isSkepError(error, 'SLOT_TAKEN')) throw error
        }
      }
    })
  }

  /** Drops the feed's hold. Copies elsewhere stay, and a later write continues from those. */
  drop(): Promise<void> {
    return this.#session.inTurn(this.#path, async () => {
      await this.store.holds.drop(this.hold)
      this.#session.setWritten(this.#path, false)
    })
  }

  /** Brings the last update, and those that lead to it, into the hold. */
  async #catchUp(options: UpdateOptions): Promise<void> {
    if (!this.store.connected) return
    const search = { ...options, time: LAST_TIME, hold: this.hold }
    const here = await this.lookup({ ...search, local: true })
    if (here === undefined) return void (await this.lookup(search))
    try {
      const limit = { signal: options.signal, timeout: PATIENCE }
      await withDeadline('the last update', limit, (signal) => this.lookup({ ...search, signal }))
    } catch (error) {
      if (!isUnavailable(error)) throw error
      // If part of the answer came, the feed is known to go on, and writing before its end would fork it for certain.
      if ((await this.lookup({ ...search, local: true }))?.address !== here.address) await this.lookup(search)
    }
  }
}
