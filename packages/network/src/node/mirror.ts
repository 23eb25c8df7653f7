import type { Chunk } from '@skep/chunk'
import type { WaitOptions } from '@skep/errors'
import type { Link, Remote, Store } from '@skep/store'
import { ALL_CHUNKS, type ChunkService, type Peer, type RequestOptions } from '@skep/sync'
import { filter, firstValueFrom, takeUntil, timer } from 'rxjs'
import { Line, remoteOf } from '../line.js'
import { aborted, persist } from '../persist.js'
import type { Session, Strategy } from './contact.js'
import type { Hive } from './hive.js'
import { signedAmong } from './signed.js'

/** A miss is passed to every mirror, so it must not travel far. */
const MIRROR_HOPS = 2
/** A batch of this many chunks is worth a round trip to save sending it twice. */
const LARGE_BATCH = 16
/** A push waits this long for the peer's own copying, and then for as long as data has moved in the last moments. */
const PULL_PATIENCE = { first: 10_000, moving: 2000 }

/**
 * Every member has everything. Each copies the other's chunks in their order of arrival, so data comes before the
 * pointer to it. Each also pushes its own writes, which is what brings receipts, counts tags and reveals forks.
 */
export class Mirror implements Strategy {
  readonly #store: Store
  readonly #local: ChunkService
  readonly #hive: Hive<Session>
  readonly #isLight: boolean
  readonly #links = new Map<Session, Link>()

  /** A light node copies nothing, and asks its members for what it needs. */
  constructor(store: Store, local: ChunkService, hive: Hive<Session>, isLight: boolean) {
    this.#store = store
    this.#local = local
    this.#hive = hive
    this.#isLight = isLight
  }

  serve(asker: Session): ChunkService {
    return { ...this.#local, getMany: (addresses, options) => this.#retrieve(asker, addresses, options) }
  }

  join(member: Session): void {
    const { remote, signal } = member
    const whole = remoteOf(remote, member.place)
    const { link } = new Line(this.#store, { peer: remote, remote: this.#isLight ? whole : asMirror(whole, member) })
    this.#links.set(member, link)
    link.status.subscribe(({ error }) => {
      member.error = error
    })
    signal.addEventListener('abort', () => {
      this.#links.delete(member)
      link.close().catch(() => {})
    })
    if (this.#isLight) return

    const onCaughtUp = (): void => void Object.assign(member, { pulling: 'live', error: undefined })
    const copy = (): Promise<void> => {
      member.pulling = 'history'
      return remote.pull(ALL_CHUNKS, { live: true, signal, onCaughtUp })
    }
    void persist(signal, copy, (error) => Object.assign(member, { error }))
  }

  async flushed(options: WaitOptions): Promise<void> {
    await Promise.all([...this.#links.values()].map((link) => link.flushed(options)))
  }

  async close(): Promise<void> {
    await Promise.all([...this.#links.values()].map((link) => link.close()))
  }

  /** A mirror may be behind the others, so it asks them before it says "not found". It keeps nothing out of turn. */
  async #retrieve(
    asker: Session,
    addresses: readonly string[],
    options: RequestOptions,
  ): Promise<(Chunk | undefined)[]> {
    const here = await this.#local.getMany(addresses, options)
    const missing = new Set(addresses.filter((_, i) => here[i] === undefined))
    const hops = Math.min(options.hops ?? MIRROR_HOPS, MIRROR_HOPS) - 1
    if (missing.size === 0 || hops < 0) return here

    const found = new Map<string, Chunk>()
    const failures: unknown[] = []
    await new Promise<void>((resolve) => {
      const ask = async (member: Session): Promise<void> => {
        try {
          const chunks = await member.remote.getMany([...missing], { ...options, hops })
          for (const chunk of chunks) if (chunk) found.set(chunk.address, chunk)
          if (found.size === missing.size) resolve()
        } catch (error) {
          // One that has left counts no more than it would for a read a moment later.
          if (!member.signal.aborted) failures.push(error)
        }
      }
      const others = this.#hive.peers().filter(({ id }) => id !== asker.id)
      Promise.all(others.map(ask)).then(() => resolve())
    })
    if (found.size < missing.size && failures.length > 0) throw failures[0]
    return addresses.map((address, i) => here[i] ?? found.get(address))
  }
}

function asMirror(whole: Remote, { remote, pulls }: Session): Remote {
  return {
    ...whole,
    offer: undefined,
    // A peer that copies from this node counts it as a mirror too, and hands it every message unasked.
    subscribe: pulls ? undefined : whole.subscribe,
    // What the member gets arrives here by itself, and in order. A watch would bring a pointer ahead of its data.
    watch: (_, { signal }) => aborted(signal),
    async putMany(chunks, options) {
      if (chunks.length < LARGE_BATCH) return remote.putMany(chunks, options)
      const addresses = chunks.map(({ address }) => address)
      const lacking = new Set(await (pulls ? leftByPull(remote, addresses, options) : remote.offer(addresses, options)))
      const signed = signedAmong(chunks)
      return remote.putMany(
        chunks.filter((chunk) => lacking.has(chunk.address) || signed.has(chunk)),
        options,
      )
    },
  }
}

/** Gives the peer's own copying time to fetch these chunks, and resolves to those that it still lacks. */
async function leftByPull(remote: Peer, addresses: string[], options: RequestOptions): Promise<string[]> {
  const deadline = performance.now() + PULL_PATIENCE.first
  const takeovers = remote.receipts.pipe(filter(({ kind }) => kind === 'takeover'))
  let seen = 0
  const counting = takeovers.subscribe(() => seen++)
  try {
    for (let lacking = addresses; ; ) {
      const before = seen
      lacking = await remote.offer(lacking, options)
      const left = (): number => Math.max(deadline, remote.movedAt() + PULL_PATIENCE.moving) - performance.now()
      if (lacking.length === 0) return lacking
      while (seen === before && left() > 0 && !options.signal?.aborted) {
        await firstValueFrom(takeovers.pipe(takeUntil(timer(left()))), { defaultValue: undefined })
      }
      if (seen === before) return lacking
    }
  } finally {
    counting.unsubscribe()
  }
}
