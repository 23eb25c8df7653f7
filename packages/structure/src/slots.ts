import { getRecord } from '@skep/blobs/internal'
import { type Chunk, readSingleOwnerChunk } from '@skep/chunk'
import { isSkepError, type SkepError } from '@skep/errors'
import type { ReadOptions, Store } from '@skep/store'
import { chunkMissing, isBadRecord, isDistant } from '@skep/store/internal'
import { fetchAhead } from './ahead.js'
import type { Format, IterateOptions, Recorded } from './format.js'
import { Head } from './head.js'
import type { FeedIdentity } from './identity.js'
import type { CutSource } from './keyring.js'
import { toUpdate, unwrap } from './payload.js'
import { digestOf, NO_RULING, type Ruling } from './ruling.js'
import type { Rulings } from './rulings.js'
import { readOptions, type Scope } from './scope.js'
import { confirmEmpty, searchEnd } from './search.js'
import { Session } from './session.js'

/** What the store has for an index, and the ruling under which to read it. */
export interface Slot {
  index: number
  chunk: Chunk | undefined
  ruling: Ruling
}

/** Reading ahead starts at one update and doubles up to this, so that a reader who stops early fetches little. */
const MOST_READ_AHEAD = 128
/** Where each request costs a round trip of a network, it goes from one update to this many at once. */
const DISTANT_READ_AHEAD = 64
/** How many updates come along with the end of a log whose records need those before them. */
const TAIL = 32

/** Reads the slots of one feed as its rulings have them, and decodes their records. */
export class Slots<T> {
  readonly scope: Scope
  readonly store: Store
  readonly identity: FeedIdentity
  readonly format: Format<T>
  readonly head: Head
  /** Whether this device writes the feed. It then does not wait for a remote that has fallen silent. */
  isWritten = false
  readonly #cut: CutSource | undefined

  constructor(scope: Scope, identity: FeedIdentity, format: Format<T>, cut: CutSource | undefined) {
    this.#cut = cut ?? identity.key?.cut
    this.scope = scope
    this.store = scope.store
    this.identity = identity
    this.format = format
    this.head = new Head(scope.store, identity)
  }

  get rulings(): Rulings {
    return Session.of(this.store).rulingsOf(this.identity)
  }

  /** Whether its key is known to write on two devices, so that what was last written here may not be the end. */
  get isShared(): boolean {
    return Session.of(this.store).isShared.get(this.identity.user) === true
  }

  /** The index of the next update. */
  async end(options: ReadOptions): Promise<number> {
    this.scope.checkOpen()
    const cut = this.#cut && (await this.#cut(options))
    if (cut) return cut.end
    // Only a reader that has nothing to show is better off waiting.
    const impatient = options.impatient || this.isWritten || (await this.head.known()) > 0
    const asking = { ...options, impatient }
    const [{ length, isAnswered }] = await Promise.all([
      searchEnd(this, asking, this.format.needs ? TAIL : 1),
      this.rulings.ask(asking),
    ])
    if (length === 0 && options.sure) await confirmEmpty(this, isAnswered)
    const { end } = await this.ruling(options)
    if (end <= length) return length
    await this.head.raise(end)
    return (await searchEnd(this, asking)).length
  }

  /** {@link end} as this store knows it. Only a ruling that was heard of and is not here leads to the remotes, unless `local`. */
  async endHere(options: ReadOptions): Promise<number> {
    try {
      return await this.end({ ...options, local: true })
    } catch (error) {
      if (!isSkepError(error, 'CHUNK_MISSING')) throw error
      return options.local ? this.head.find(options) : this.end(options)
    }
  }

  async ruling(options: ReadOptions): Promise<Ruling> {
    const cut = this.#cut && (await this.#cut(options))
    if (cut) return { ...NO_RULING, next: this.rulings.count, ...cut }
    try {
      const ruling = await this.rulings.current(options)
      if (this.isWritten && ruling.slots.size > 0) Session.of(this.store).isShared.set(this.identity.user, true)
      return ruling
    } catch (error) {
      if (isBadRecord(error)) this.scope.report(error as SkepError, this.identity)
      else if (!isSkepError(error, 'CHUNK_MISSING')) throw error
      else if ((await this.head.known()) !== this.head.dropped?.length) throw error
      return { ...NO_RULING, next: this.rulings.count }
    }
  }

  /** Whether the feed was dropped here at this length or more, and nobody has it. If only a part is gone, that is missing. */
  async isGone(length: number, options: ReadOptions): Promise<boolean> {
    const end = this.head.dropped?.length ?? 0
    return length <= end && end > 0 && !(await this.store.get(this.identity.address(end - 1), options))
  }

  /** @param given - A ruling to read under, in place of the feed's own. */
  async fetch(indexes: readonly number[], options: ReadOptions, given?: Ruling): Promise<Slot[]> {
    this.scope.checkOpen()
    const { store, rulings } = this
    const addresses = indexes.map((index) => this.identity.address(index))
    // A remote may give the side of a fork that lost, so its first answer comes with the ruling.
    const mayAsk = !rulings.isAsked && !options.local && store.connected
    const asks = mayAsk && (await store.hasMany(addresses)).includes(false)
    const [chunks] = await Promise.all([store.getMany(addresses, options), asks && rulings.ask(options)])
    const ruling = given ?? (await this.ruling(options))
    return indexes.map((index, i) => ({ index, chunk: chunks[i], ruling }))
  }

  /** The slots of a range that is known to exist, read ahead. */
  async *range(range: IterateOptions & { from: number; to: number }, given?: Ruling): AsyncGenerator<Slot> {
    const { reverse } = range
    const options = readOptions(range)
    if (range.from >= range.to) return
    const ruling = given ?? (await this.ruling(options))
    // A cut says by itself what there is, whatever this store has dropped.
    const start = Math.max(ruling.start, ruling.read ? 0 : (this.head.dropped?.length ?? 0))
    const to = Math.min(range.to, ruling.read ? ruling.end : Infinity)
    const isGone =
      range.from < start && (ruling.read || !(await this.store.get(this.identity.address(start - 1), options)))
    const from = isGone ? start : range.from
    const least = !options.local && isDistant(this.store) ? DISTANT_READ_AHEAD : 1
    // Records that need those before them are read forwards only by one who wants them all.
    const first = least > 1 && this.format.needs && !reverse ? MOST_READ_AHEAD : 1
    const after = (size: number): number => Math.min(Math.max(2 * size, least), MOST_READ_AHEAD)
    for (let done = 0, size = first; from + done < to; done += size, size = after(size)) {
      const count = Math.min(size, to - from - done)
      const indexes = Array.from({ length: count }, (_, i) => (reverse ? to - 1 - done - i : from + done + i))
      const slots = await this.fetch(indexes, options, given)
      if (least > 1 && count > 1) yield* this.#withAhead(slots, options)
      else for (const slot of slots) yield slot
    }
  }

  /** The records of a range that is known to exist. Those that their writer got wrong are reported and left out. */
  async *records(range: IterateOptions & { from: number; to: number }, given?: Ruling): AsyncGenerator<Recorded<T>> {
    const options = readOptions(range)
    for await (const slot of this.range(range, given)) {
      const { index } = slot
      const wrapped = await this.open(slot, options)
      try {
        if (wrapped !== undefined) yield { index, value: await this.decode(index, wrapped, options) }
      } catch (error) {
        await this.scope.excuse(error, { user: this.identity.user, index }, options)
      }
    }
  }

  /** What the update in a slot wraps, or `undefined` if it was dropped or is to be passed over. */
  open({ index, chunk, ruling }: Slot, options: ReadOptions): Uint8Array | undefined | Promise<Uint8Array | undefined> {
    const wrapped = chunk && readSingleOwnerChunk(chunk).wrapped
    if (ruling.read) return ruling.read(index, wrapped, options)
    const ruled = ruling.slots.get(index)
    const isDropped = chunk === undefined && index < ruling.start
    if (isDropped || (ruled && !ruled.winner)) return undefined
    if (ruled?.winner && (!wrapped || digestOf(wrapped) !== ruled.winner.digest))
      return this.wrappedAt(ruled.winner.reference, options)
    if (wrapped === undefined) throw chunkMissing(this.identity.address(index))
    return wrapped
  }

  wrappedAt(reference: string, options: ReadOptions): Promise<Uint8Array> {
    return getRecord(this.store, reference, { ...options, maxSize: 8192 })
  }

  async decode(index: number, wrapped: Uint8Array, options: ReadOptions): Promise<T> {
    return this.format.decode(toUpdate(index, await unwrap(this.store, wrapped, this.identity.key, options)), options)
  }

  /** Gives each slot once what it names is here. A reader who stops early ends the fetching. */
  async *#withAhead(slots: readonly Slot[], options: ReadOptions): AsyncGenerator<Slot> {
    const life = this.scope.link(options.signal)
    try {
      const arrivals = slots.map(({ chunk }) => chunk && fetchAhead(this, chunk, { ...options, signal: life.signal }))
      for (const [i, slot] of slots.entries()) {
        await arrivals[i]
        yield slot
      }
    } finally {
      life.abort()
    }
  }
}
