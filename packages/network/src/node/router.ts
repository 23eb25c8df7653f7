import type { Chunk } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import type { ChunkService, RequestOptions } from '@skep/sync'
import { HOP_LIMIT } from '@skep/sync/internal'
import { type Hive, type Placed, REPLICAS } from './hive.js'
import { signedAmong } from './signed.js'

export interface Route extends Placed {
  readonly remote: ChunkService
}

/** How many failing peers a request steps around, at each node, before it fails too. */
const DETOURS = 2

/**
 * Forwarding Kademlia. A request goes to the peer nearest to its address until a node has none nearer than itself, and
 * the answer returns the same way. That last node works with its neighbours, whom it asks with no hops left.
 */
export class Router<R extends Route = Route> implements ChunkService {
  readonly #hive: Hive<R>
  readonly #local: ChunkService

  constructor(hive: Hive<R>, local: ChunkService) {
    this.#hive = hive
    this.#local = local
  }

  async getMany(addresses: readonly string[], options: RequestOptions = {}): Promise<(Chunk | undefined)[]> {
    const here = await this.#local.getMany(addresses, options)
    if (options.hops === 0) return here
    const missing = addresses.filter((_, i) => here[i] === undefined)
    const found = new Map<string, Chunk>()
    await this.#retrieve(missing, found, options, [])
    return addresses.map((address, i) => here[i] ?? found.get(address))
  }

  /** Resolves once each chunk is flushed on the nodes nearest to it. Content goes first, then signed chunks in order. */
  async putMany(chunks: readonly Chunk[], options: RequestOptions = {}): Promise<readonly Chunk[]> {
    if (options.hops === 0) return this.#local.putMany(chunks, options)
    const signed = signedAmong(chunks)
    const runs = [chunks.filter((chunk) => !signed.has(chunk))]
    let previous: R | undefined | null = null
    for (const chunk of signed) {
      const next = this.#hive.nextHop(chunk.address)
      if (next === previous) runs.at(-1)?.push(chunk)
      else runs.push([chunk])
      previous = next
    }
    const rivals = new Map<string, Chunk>()
    for (const run of runs) for (const rival of await this.#push(run, options, [])) rivals.set(rival.address, rival)
    return [...rivals.values()]
  }

  /** The watch lies along the path that a push will take, and moves when that changes. */
  async watch(address: string, options: RequestOptions = {}): Promise<Chunk> {
    if (options.hops === 0) return this.#local.watch(address, options)
    for (;;) {
      const next = this.#hive.nextHop(address)
      const onward = next ? passOn(options) : options
      const round = new AbortController()
      const signal = options.signal ? AbortSignal.any([options.signal, round.signal]) : round.signal
      const hasMoved = (): boolean => this.#hive.nextHop(address) !== next
      const moves = this.#hive.changes.subscribe(() => hasMoved() && round.abort())
      try {
        const here = this.#local.watch(address, { signal })
        const there =
          next?.remote.watch(address, { ...onward, signal }) ??
          this.getMany([address], { ...onward, signal }).then(([chunk]) => chunk ?? here)
        return await Promise.race([here, there])
      } catch (error) {
        if (options.signal?.aborted || !(round.signal.aborted || hasMoved())) throw error
      } finally {
        moves.unsubscribe()
        round.abort()
      }
    }
  }

  async #retrieve(addresses: string[], found: Map<string, Chunk>, options: RequestOptions, avoid: R[]): Promise<void> {
    const ask = async (peer: R, wanted: string[], asking: RequestOptions): Promise<void> => {
      for (const chunk of await peer.remote.getMany(wanted, asking)) if (chunk) found.set(chunk.address, chunk)
    }
    const lacks = (address: string): boolean => !found.has(address)
    const byNextHop = groupBy(addresses, (address) => [this.#hive.nextHop(address, avoid)])
    await each(byNextHop, async (next, wanted) => {
      if (next === undefined) {
        const doubts: [string[], unknown][] = []
        await each(
          this.#byReplica(wanted, (address) => address, avoid),
          (peer, its) =>
            ask(peer, its, { ...options, hops: 0 }).catch((error) => this.#hive.has(peer) && doubts.push([its, error])),
        )
        for (const [its, error] of doubts) if (its.some(lacks)) throw error
        return
      }
      const onward = passOn(options)
      try {
        await ask(next, wanted, onward)
      } catch (error) {
        await this.#retrieve(wanted, found, options, detour(avoid, next, error, options))
        // A peer that is still there may have had what the others lack.
        if (wanted.some(lacks) && this.#hive.has(next)) throw error
      }
    })
  }

  async #push(chunks: Chunk[], options: RequestOptions, avoid: R[]): Promise<Chunk[]> {
    const hive = this.#hive
    const byNextHop = groupBy(chunks, ({ address }) => [hive.nextHop(address, avoid)])
    const rivals = await each(byNextHop, async (next, its) => {
      if (next === undefined) {
        return (await Promise.all([this.#local.putMany(its, options), this.#replicate(its, options, avoid)])).flat()
      }
      const onward = passOn(options)
      try {
        return await next.remote.putMany(its, onward)
      } catch (error) {
        const around = detour(avoid, next, error, options)
        // Keeping a chunk here, where nobody would look for it, is no way around.
        const { depth } = hive
        if (its.some(({ address }) => !hive.nextHop(address, around) && hive.binOf(address) < depth)) throw error
        return this.#push(its, options, around)
      }
    })
    return rivals.flat()
  }

  async #replicate(chunks: Chunk[], options: RequestOptions, avoid: R[]): Promise<Chunk[]> {
    const rivals = await each(
      this.#byReplica(chunks, ({ address }) => address, avoid),
      async (peer, its) => {
        try {
          return await peer.remote.putMany(its, { ...options, hops: 0 })
        } catch (error) {
          const around = detour(avoid, peer, error, options)
          // Another takes its place. If there is none, too few would have the chunks.
          if (this.#hive.peers().filter((other) => !around.includes(other)).length < REPLICAS - 1) throw error
          return this.#replicate(its, options, around)
        }
      },
    )
    return rivals.flat()
  }

  #byReplica<T>(items: T[], addressOf: (item: T) => string, avoid: R[]): Map<R, T[]> {
    return groupBy(items, (item) => this.#hive.closest(addressOf(item), REPLICAS - 1, avoid))
  }
}

/** The last hop is kept for the neighbours, so running out is a failure and never passes for absence. */
function passOn(options: RequestOptions): RequestOptions {
  const hops = Math.min(options.hops ?? HOP_LIMIT, HOP_LIMIT) - 1
  if (hops > 0) return { ...options, hops }
  throw new SkepError('LIMIT_EXCEEDED', 'A request reached its limit of hops before it reached its neighbourhood.')
}

function detour<R>(avoid: R[], failed: R, error: unknown, { signal }: RequestOptions): R[] {
  if (avoid.length >= DETOURS || signal?.aborted) throw error
  return [...avoid, failed]
}

function groupBy<T, Key>(items: readonly T[], keysOf: (item: T) => Key[]): Map<Key, T[]> {
  const groups = new Map<Key, T[]>()
  for (const item of items) {
    for (const key of keysOf(item)) if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return groups
}

function each<Key, T, Result>(groups: Map<Key, T>, task: (key: Key, items: T) => Promise<Result>): Promise<Result[]> {
  return Promise.all([...groups].map(([key, items]) => task(key, items)))
}
