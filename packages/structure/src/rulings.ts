import { type Chunk, readSingleOwnerChunk } from '@skep/chunk'
import type { ReadOptions, Store } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { Head } from './head.js'
import { FeedIdentity } from './identity.js'
import { type Part, unwrap, wrap } from './payload.js'
import { decodeRuling, digestOf, encodeRuling, NO_RULING, type Ruling } from './ruling.js'
import { searchEnd } from './search.js'

/** The feed, beside another, that has the rulings on it. Most are empty, and then cost one probe for each lookup. */
export class Rulings {
  readonly identity: FeedIdentity
  readonly head: Head
  /** Whether the remotes have been asked since the store was opened. */
  isAsked = false
  /** How many there were when {@link current} last looked. */
  count = 0
  readonly #store: Store
  readonly #listening: Map<string, Rulings>
  #addresses: string[] = []
  #current: Ruling | undefined

  /** @param listening - Where to note the addresses whose arrival must lead to {@link forget}. */
  constructor(store: Store, { user, topic }: FeedIdentity, listening: Map<string, Rulings>) {
    this.#store = store
    this.#listening = listening
    // Not sealed: it names only what a relay has seen, and a private feed's topic hides whose it is.
    this.identity = new FeedIdentity({ user, topic, name: 'skep/rulings' }, undefined)
    this.head = new Head(store, this.identity)
  }

  async ask(options: ReadOptions): Promise<void> {
    if (options.local || !this.#store.connected) return
    const { identity, head } = this
    const { length, isAnswered } = await searchEnd({ store: this.#store, identity, head }, options)
    if (length !== this.count) this.forget()
    this.isAsked ||= isAnswered
  }

  /** The latest that this store knows of. If two devices ruled at once, all who have both take the same. */
  async current(options: ReadOptions): Promise<Ruling> {
    if (this.#current && (options.hold === undefined || this.count === 0)) return this.#current
    this.forget()
    const count = await this.head.known()
    const addresses = [count, count - 1].flatMap((index) => (index < 0 ? [] : this.identity.address(index)))
    for (const address of addresses) this.#listening.set(address, this)
    this.#addresses = addresses
    if ((await this.head.find({ local: true })) > count) return this.current(options)

    this.count = count
    const [, address] = addresses
    let ruling = NO_RULING
    if (address !== undefined) {
      const chunk = await this.#store.get(address, options)
      if (chunk === undefined) throw chunkMissing(address)
      const rivals = (await this.#store.forks.get(address))?.rivals ?? []
      ruling = { ...(await this.open(leastOf([chunk, ...rivals]), options)), next: count }
    }
    if (this.#addresses === addresses) this.#current = ruling
    return ruling
  }

  /** All that this store has for the latest index, if two devices ruled at once. Those that cannot be read are left out. */
  async rivals(options: ReadOptions): Promise<Ruling[]> {
    const fork = this.count > 0 ? await this.#store.forks.get(this.identity.address(this.count - 1)) : undefined
    const opened = await Promise.allSettled(
      (fork ? [fork.current, ...fork.rivals] : []).map((one) => this.open(one, options)),
    )
    return opened.flatMap((result) => (result.status === 'fulfilled' ? result.value : []))
  }

  async open(chunk: Chunk, options: ReadOptions): Promise<Ruling> {
    const { wrapped } = readSingleOwnerChunk(chunk)
    return decodeRuling(await unwrap(this.#store, wrapped, undefined, options), digestOf(wrapped))
  }

  forget(): void {
    for (const address of this.#addresses) if (this.#listening.get(address) === this) this.#listening.delete(address)
    this.#addresses = []
    this.#current = undefined
  }
}

export function digestOfChunk(chunk: Chunk): string {
  return digestOf(readSingleOwnerChunk(chunk).wrapped)
}

/** The rival that every device picks. */
export function leastOf(chunks: readonly Chunk[]): Chunk {
  return chunks.reduce((least, chunk) => (digestOfChunk(chunk) < digestOfChunk(least) ? chunk : least))
}

export type RulingPart = Part & { index: number }

/** A ruling as an update, which is written along with `chunks`. */
export function rulingPart(
  ruling: Pick<Ruling, 'next' | 'start' | 'slots'>,
  chunks: readonly Chunk[] = [],
): RulingPart {
  const payload = encodeRuling(ruling)
  return { ...wrap({ payload, chunks }, payload, undefined), index: ruling.next }
}
