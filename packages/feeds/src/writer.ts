import { type Chunk, createSingleOwnerChunk, readSingleOwnerChunk } from '@skep/chunk'
import { isSkepError, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import { parseUser, type Signer } from '@skep/secp256k1'
import { isUnavailable, type ReadOptions } from '@skep/store'
import { findForks } from './forks.js'
import { type Draft, type FeedUpdate, payloadOf, toUpdate, wrap } from './payload.js'
import { FeedReader, type FeedReaderConfig } from './reader.js'
import { Session } from './session.js'

export interface FeedWriterConfig extends FeedReaderConfig {
  /** Must have the key of `feed.user`. */
  signer: Signer
  /** The hold that keeps what is written. `feed/<user>/<topic>` by default. */
  hold?: string
}

/** With `local`, even the first write does not ask the remotes where the feed ends. */
export interface AppendOptions extends Omit<ReadOptions, 'hold'> {
  /** The uid of an upload tag that counts the chunks. */
  tag?: number
}

/** How long a writer that has the feed already waits, once, to hear whether another device has added to it. */
const CATCH_UP_TIMEOUT = 1000

/**
 * Appends to a feed. Any number of writers, in any number of tabs, can share one: each update gets an index of its own.
 *
 * The first write after a store opens asks the remotes where the feed ends. If the store has none of the feed, their
 * failure is an error, since starting at 0 could fork it; otherwise the write goes ahead. Later writes never ask.
 */
export class FeedWriter extends FeedReader {
  /** The hold that keeps what is written. */
  readonly hold: string
  readonly #signer: Signer
  readonly #session: Session
  readonly #path: string

  constructor(config: FeedWriterConfig) {
    super(config)
    checkSigner(config.signer, this.user)
    this.#signer = config.signer
    this.#session = Session.of(config.store)
    this.#path = this.updates.identity.path
    this.hold = config.hold ?? `feed/${this.#path}`
  }

  /** Once this store has written to the feed, it answers without the remotes, unless `local` is `false`. */
  override length(options: ReadOptions = {}): Promise<number> {
    return super.length({ ...options, local: options.local ?? this.#session.hasWritten(this.#path) })
  }

  /** Appends bytes or text, of up to 32 MiB. */
  async append(payload: Uint8Array | string, options: AppendOptions = {}): Promise<FeedUpdate> {
    return (await this.appendMany([payload], options))[0] as FeedUpdate
  }

  /** Appends all the payloads, at consecutive indexes, or none. */
  appendMany(payloads: readonly (Uint8Array | string)[], options: AppendOptions = {}): Promise<FeedUpdate[]> {
    // Copied, since the caller may reuse them before their turn comes.
    const drafts = payloads.map((payload) => ({
      payload: payload instanceof Uint8Array ? new Uint8Array(payload) : payload,
    }))
    return this.appendWith(() => drafts, options)
  }

  /** Appends a pointer to a blob, with a `timestamp` (now by default) that is kept to the second. Bee serves the blob for it. */
  async appendReference(
    reference: HexInput,
    options: AppendOptions & { timestamp?: number } = {},
  ): Promise<FeedUpdate> {
    return (await this.appendWith(() => [{ reference, timestamp: options.timestamp }], options))[0] as FeedUpdate
  }

  /**
   * Appends updates that depend on those before them. `build` gets the next index, and is called again if another tab
   * takes that first. It may read this feed, but must not write to it.
   */
  appendWith(
    build: (index: number) => readonly Draft[] | Promise<readonly Draft[]>,
    options: AppendOptions = {},
  ): Promise<FeedUpdate[]> {
    return this.#write(options, async (index) => {
      const drafts = await build(index)
      const payloads = drafts.map(payloadOf)
      const parts = drafts.map((draft, i) => {
        const { wrapped, chunks } = wrap(draft, payloads[i] as Uint8Array, this.updates.identity.key)
        return { wrapped, chunks: draft.chunks ? draft.chunks.concat(chunks) : chunks }
      })
      return { parts, result: payloads.map((payload, i) => toUpdate(index + i, payload)) }
    })
  }

  /**
   * The way to go on after a fork. At each forked index the rival that came from elsewhere wins, since others have it
   * already, and the updates that lose are appended again, so that no write is lost. Call it on one device only.
   * @param options - With `reappend: false` the losers are discarded, for a caller that has saved them in its own way.
   * @returns How many forks there were.
   */
  async resolveForks(options: AppendOptions & { reappend?: boolean } = {}): Promise<number> {
    const forks = await findForks(this.updates)
    if (forks.length === 0) return 0
    await this.length({ ...options, local: options.local ?? false, hold: this.hold })
    if (options.reappend ?? true) {
      const losers = forks.flatMap(({ current, rivals }) => [current, ...rivals.slice(1)])
      const parts = losers.map((chunk) => ({ wrapped: readSingleOwnerChunk(chunk).wrapped, chunks: [] }))
      await this.#write(options, async () => ({ parts, result: undefined }))
    }
    for (const { rivals } of forks) await this.updates.store.forks.resolve(rivals[0] as Chunk)
    return forks.length
  }

  /**
   * Drops the feed's hold and forgets its length. Copies elsewhere stay, and a later write continues from those. If the
   * store has never had a remote for it, a later write starts afresh.
   */
  drop(): Promise<void> {
    return this.#session.inTurn(this.#path, async () => {
      await this.updates.store.holds.drop(this.hold, { erase: true })
      await this.updates.head.forget()
      this.#session.setWritten(this.#path, false)
    })
  }

  #write<T>(
    options: AppendOptions,
    prepare: (index: number) => Promise<{ parts: { wrapped: Uint8Array; chunks: readonly Chunk[] }[]; result: T }>,
  ): Promise<T> {
    const { store, identity, head } = this.updates
    return this.#session.inTurn(this.#path, async () => {
      // A length of 0 after a write means that another tab has dropped the feed.
      let index = (this.#session.hasWritten(this.#path) && (await head.known())) || (await this.#catchUp(options))
      for (;;) {
        const { parts, result } = await prepare(index)
        if (parts.length === 0) return result
        const chunks: Chunk[] = []
        const slots: string[] = []
        for (const [i, part] of parts.entries()) {
          options.signal?.throwIfAborted()
          const update = await createSingleOwnerChunk({
            id: identity.id(index + i),
            wrapped: part.wrapped,
            signer: this.#signer,
          })
          for (const chunk of part.chunks) chunks.push(chunk)
          chunks.push(update)
          slots.push(update.address)
        }
        try {
          await store.putMany(chunks, {
            hold: this.hold,
            tag: options.tag,
            exclusive: true,
            private: head.note(index + parts.length),
          })
          this.#session.setWritten(this.#path, true)
          return result
        } catch (error) {
          const taken = isSkepError(error, 'SLOT_TAKEN') ? slots.indexOf(error.details.address as string) : -1
          if (taken < 0) throw error
          await head.raise(index + taken + 1)
          index = await head.find({ local: true })
        }
      }
    })
  }

  async #catchUp(options: AppendOptions): Promise<number> {
    const { head, store } = this.updates
    const here = await head.find({ local: true })
    if (options.local || !store.connected) return here
    if (here === 0) return head.find({ ...options, hold: this.hold })
    const limit = { signal: options.signal, timeout: CATCH_UP_TIMEOUT }
    try {
      const next = await withDeadline('the end of the feed', limit, (signal) =>
        store.get(this.address(here), { signal }),
      )
      if (next === undefined) return here
    } catch (error) {
      if (isUnavailable(error)) return here
      throw error
    }
    // The feed is known to be longer now, so writing without finding its end would fork it for certain.
    return head.find({ ...options, hold: this.hold })
  }
}

/** Refuses a signer that does not have the key of `user`. */
function checkSigner(signer: Signer, user: string): void {
  if (typeof signer?.sign !== 'function')
    throw invalidArgument('signer', 'a Signer, such as createSigner gives', typeof signer)
  if (parseUser(signer.address) === parseUser(user)) return
  throw new SkepError(
    'NOT_AUTHORIZED',
    `The feed belongs to ${user}, but the signer has the key of ${signer.address}.`,
    {
      fix: "Write to a feed whose user is the signer's address.",
    },
  )
}
