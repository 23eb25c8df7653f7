import { isSkepError, SkepError } from '@skep/errors'
import { checkInteger, invalidArgument, refuseOptions } from '@skep/errors/internal'
import { fromHex, type HexInput, toHex } from '@skep/hex'
import { backoff, delay } from '@skep/internal/async'
import type { Signer } from '@skep/secp256k1'
import { type Chunk, isUnavailable, type ReadOptions, untilAvailable } from '@skep/store'
import type {
  AppendOptions,
  Draft,
  FeedFork,
  FeedUpdate,
  FollowOptions,
  Format,
  IterateOptions,
  LogConfig,
  Recorded,
  Scope,
} from '@skep/structure'
import { Catalogue, checkSigner, heeding, readOptions, refusePrivacy, Session } from '@skep/structure/internal'
import type { Observable } from 'rxjs'
import { decodeEpochUpdate, type EpochUpdate, epochDigest, isValidEpochChunk, toSignedChunk } from '../epoch/chunk.js'
import { type EpochFeed, holdOf, parseFeed } from '../epoch/feed.js'
import type { Epoch } from '../epoch/grid.js'
import type { DigestSigner } from '../epoch/writer.js'
import type { AnyLog } from './choose.js'
import { watchLength } from './lengths.js'

/** By feed, the greatest length that a writer on this store has seen. It outlives a drop. */
const SEEN = 'skep/epoch-length'

/** Some indexes, and the direction in which to read them. */
export interface Span {
  from: number
  to: number
  reverse: boolean
}

/**
 * One of Swarm 0.5's feeds with the calls of a `Log`, so that a structure can stand on either. A subclass says which
 * epoch an index stands for. Erebos may write to the same feed at any time, so the remotes are asked before every write.
 */
export abstract class EpochLog<T> implements AnyLog<T> {
  readonly user: string
  readonly topic: string
  readonly hold: string
  readonly scope: Scope
  readonly problems: Observable<SkepError>
  protected readonly feed: EpochFeed
  readonly #format: Format<T>
  readonly #signer: (Signer & DigestSigner) | undefined
  readonly #seen: Catalogue<[length: number]>
  /** The length that was last found, so that a read below it need not ask for the end. */
  #found = 0
  #keeping: AbortController | undefined

  constructor(config: LogConfig, format: Format<T>, scope: Scope) {
    const { store, signer } = config
    refuseOptions(
      config,
      ['secret', 'space', 'cut'],
      "Erebos's format is public. Copy the data to a structure of Skep's own.",
    )
    this.feed = parseFeed(config.feed)
    this.user = this.feed.user
    this.topic = this.feed.topic
    this.hold = config.hold ?? holdOf(this.feed)
    this.scope = scope
    this.problems = scope.problems
    this.#format = format
    this.#seen = new Catalogue(store, SEEN)
    if (signer === undefined) return
    checkSigner(signer, this.user)
    if (!('signDigest' in signer))
      throw invalidArgument(
        "For Erebos's format, signer",
        'one with signDigest, such as createSigner gives',
        typeof signer,
      )
    this.#signer = signer as Signer & DigestSigner
  }

  /** One more than the last index. `hint` is what that once was. */
  protected abstract end(hint: number, options: ReadOptions): Promise<number>
  /** The updates from `from` and before `to`. */
  protected abstract updates(range: Span, options: ReadOptions): AsyncIterable<EpochUpdate>
  protected abstract indexOf(epoch: Epoch): number
  /** The epoch for a write that is to follow `length` and `offset` others of its batch. */
  protected abstract place(length: number, offset: number, options: ReadOptions): Promise<Epoch>
  /** Reads into `options.hold` whatever is needed to find the end again with no remote. */
  protected abstract keepEnd(length: number, options: ReadOptions): Promise<void>

  /** A writer that has asked the remotes keeps the end, and can go on from there offline. */
  async length(given: ReadOptions = {}): Promise<number> {
    this.scope.checkOpen()
    const options = readOptions(given)
    const seen = await this.#seenLength()
    const length = await this.end(seen, options)
    this.#found = length
    if (this.#signer && !options.local && length > seen) await this.#adopt(length)
    return length
  }

  /** Nothing in this format changes what an index stands for. */
  async revision(): Promise<string> {
    return ''
  }

  async get(index: number, given: ReadOptions = {}): Promise<T | undefined> {
    this.scope.checkOpen()
    const [from, options] = [checkInteger('index', index), readOptions(given)]
    for await (const update of this.updates({ from, to: from + 1, reverse: false }, options))
      return this.#format.decode(this.#toRecord(update), options)
    return undefined
  }

  async *iterate(given: IterateOptions = {}): AsyncGenerator<Recorded<T>> {
    const [from, options] = [checkInteger('from', given.from ?? 0), readOptions(given)]
    const wanted = given.to === undefined ? Infinity : checkInteger('to', given.to)
    const to = wanted <= this.#found ? wanted : Math.min(wanted, await this.length(options))
    yield* this.#records({ from, to, reverse: given.reverse ?? false }, options)
  }

  async *follow(given: FollowOptions = {}): AsyncGenerator<Recorded<T>, never> {
    let next = checkInteger('from', given.from ?? 0)
    const life = this.scope.link(given.signal)
    const options = { ...readOptions(given), signal: life.signal }
    try {
      const lengths = watchLength(this.scope.store, this.length.bind(this), options)
      for (;;) {
        const { value: to } = await lengths.next()
        for (let failures = 1; next < to; failures++) {
          try {
            for await (const record of this.#records({ from: next, to, reverse: false }, options)) {
              next = record.index + 1
              yield record
            }
            next = to
          } catch (error) {
            if (!isUnavailable(error)) throw error
            await delay(backoff(failures, { longest: 5000 }), life.signal)
          }
        }
      }
    } finally {
      life.abort()
    }
  }

  async *track<S>(
    read: (length: number, options: ReadOptions) => Promise<S>,
    given: ReadOptions = {},
  ): AsyncGenerator<S, never> {
    const life = this.scope.link(given.signal)
    const options = { ...readOptions(given), signal: life.signal }
    try {
      const lengths = watchLength(this.scope.store, this.length.bind(this), options)
      for (;;) {
        const { value: length } = await lengths.next()
        yield await untilAvailable(this.scope.store, () => read(length, options), life.signal)
      }
    } finally {
      life.abort()
    }
  }

  async append(
    build: (index: number, isFirst: boolean) => readonly Draft[] | Promise<readonly Draft[]>,
    given: AppendOptions = {},
  ): Promise<FeedUpdate[]> {
    refusePrivacy(given, false)
    const [{ store }, { hold }] = [this.scope, this]
    const options = { ...readOptions(given), hold }
    const write = async (): Promise<FeedUpdate[]> => {
      const length = await this.#catchUp(options)
      const drafts = await build(length, length === 0)
      const signed: Chunk[] = []
      for (const [i, draft] of drafts.entries())
        signed.push(await this.#sign(await this.place(length, i, options), draft, given))
      given.signal?.throwIfAborted()
      this.scope.checkOpen()
      const chunks = [...drafts.flatMap((draft) => draft.chunks ?? []), ...signed]
      await store.putMany(chunks, { hold, tag: given.tag, exclusive: true })
      const records = signed.map(({ data }) => this.#toRecord(decodeEpochUpdate(data)))
      await this.#remember((records.at(-1)?.index ?? -1) + 1)
      return records
    }
    return Session.of(store).inTurn(
      holdOf(this.feed),
      async () => {
        for (;;) {
          try {
            return await write()
          } catch (error) {
            // Another tab, or Erebos through a gateway on this store, took the epoch.
            if (!isSkepError(error, 'SLOT_TAKEN')) throw error
          }
        }
      },
      given,
    )
  }

  signer(options: AppendOptions): Signer {
    return heeding(this.#writer, this.scope, options)
  }

  async forks(): Promise<FeedFork[]> {
    const forks: FeedFork[] = []
    for await (const { current, rivals } of this.scope.store.forks.list()) {
      if (!isValidEpochChunk(current)) continue
      const { feed, epoch } = decodeEpochUpdate(current.data)
      if (feed.user !== this.user || feed.topic !== this.topic) continue
      const updates = [current, ...rivals].map(({ data }) => this.#toRecord(decodeEpochUpdate(data)))
      forks.push({ index: this.indexOf(epoch), updates })
    }
    return forks.sort((a, b) => a.index - b.index)
  }

  /** Erebos reads whichever update its node got first, so there is no way to tell it of a settlement. */
  async resolveForks(): Promise<number> {
    if ((await this.forks()).length === 0) return 0
    throw new SkepError('INVALID_ARGUMENT', "A fork cannot be settled in Erebos's format.", {
      fix: 'Both sides are in forks(). Write again what was lost, from one device only.',
    })
  }

  async keepOffline(given: ReadOptions = {}): Promise<void> {
    this.#keeping?.abort()
    this.#keeping = this.scope.link(given.signal)
    const options = { ...readOptions(given), hold: given.hold ?? this.hold, signal: this.#keeping.signal }
    let kept = 0
    const keep = async (to: number): Promise<void> => {
      const extent = { from: kept, to }
      for await (const _ of this.#records({ ...extent, reverse: false }, options));
      await this.#format.keep?.({ ...extent, isWhole: true }, options)
      kept = Math.max(kept, to)
    }
    const keepCurrent = async (): Promise<void> => {
      for await (const _ of this.track(keep, options));
    }
    try {
      await keep(await this.length(options))
    } finally {
      keepCurrent().catch((error) => options.signal.aborted || this.scope.report(error))
    }
  }

  async drop(): Promise<void> {
    this.#keeping?.abort()
    this.#found = 0
    await Session.of(this.scope.store).inTurn(holdOf(this.feed), () => this.scope.store.holds.drop(this.hold))
  }

  close(): void {
    this.scope.close()
  }

  get #writer(): Signer & DigestSigner {
    if (this.#signer) return this.#signer
    throw new SkepError('NOT_AUTHORIZED', `The feed of ${this.user} was opened for reading.`, {
      fix: 'Give it a signer.',
    })
  }

  /** Until a writer here has seen the end, a remote's failure is an error, since writing before the end is a fork. */
  async #catchUp(options: ReadOptions): Promise<number> {
    const seen = await this.#seenLength()
    const length = await this.length(options).catch((error) =>
      seen > 0 && isUnavailable(error) ? this.length({ ...options, local: true }) : Promise.reject(error),
    )
    if (length < seen) throw wasDropped()
    await this.#adopt(length)
    return length
  }

  async #adopt(length: number): Promise<void> {
    await this.keepEnd(length, { hold: this.hold, local: true })
    await this.#remember(length)
  }

  async #seenLength(): Promise<number> {
    return (await this.#seen.get(holdOf(this.feed)))?.[0] ?? 0
  }

  #remember(length: number): Promise<void> {
    return this.#seen.update(holdOf(this.feed), (old) => (length > (old?.[0] ?? 0) ? [length] : old))
  }

  async #sign(epoch: Epoch, draft: Draft, options: AppendOptions): Promise<Chunk> {
    const data = 'reference' in draft ? referenceBytes(draft.reference) : draft.payload
    const update = { feed: this.feed, epoch, data }
    const digests = { address: this.user, sign: async (digest: Uint8Array) => this.#writer.signDigest(digest) }
    return toSignedChunk(update, await heeding(digests, this.scope, options).sign(epochDigest(update)))
  }

  async *#records(range: Span, options: ReadOptions): AsyncGenerator<Recorded<T>> {
    if (range.to <= range.from) return
    for await (const update of this.updates(range, options)) {
      this.scope.checkOpen()
      const record = this.#toRecord(update)
      let value: T
      try {
        value = await this.#format.decode(record, options)
      } catch (error) {
        await this.scope.excuse(error, { user: this.user, index: record.index }, options)
        continue
      }
      yield { index: record.index, value }
    }
  }

  #toRecord({ epoch, data }: EpochUpdate): FeedUpdate {
    const index = this.indexOf(epoch)
    return data.length === 32 ? { index, payload: data, reference: toHex(data) } : { index, payload: data }
  }
}

function referenceBytes(reference: HexInput): Uint8Array {
  return fromHex(reference, { name: "In Erebos's format, a reference", length: 32 })
}

function wasDropped(): SkepError {
  return new SkepError('CHUNK_MISSING', 'This store has seen more of the feed than it or its remotes have now.', {
    fix: 'Connect to a node that has the feed, or use another name: writing here would sign an epoch twice.',
  })
}
