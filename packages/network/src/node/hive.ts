import { compareDistance, parseAddress, proximity } from '@skep/chunk'
import { LAST_BIN } from '@skep/store/internal'
import { type Observable, Subject } from 'rxjs'

/** How many nodes store each chunk. A neighbourhood has at least this many, counting the node itself. */
export const REPLICAS = 4
/** The peers to keep in each bin outside the neighbourhood. */
export const BIN_SIZE = 3
/** An empty bin makes a neighbourhood of everything deeper, which must not mean dialling all of that. */
const MOST_NEIGHBOURS = 32

export interface Placed {
  /** 64 lower-case hex digits, in the same space as chunk addresses. */
  readonly overlay: string
}

/** A node's connected peers, in Kademlia bins around its own overlay address. */
export interface RoutingTable<P> {
  readonly size: number
  /**
   * Where the neighbourhood begins: the deepest bin that, with those below it, still has three peers, but never past an
   * empty bin. The node is responsible for the chunks that share at least this many leading bits with it.
   */
  readonly depth: number
  /** Emits after a peer has been added or removed. */
  readonly changes: Observable<void>
  peers(): P[]
  /** The peers at the depth or deeper. */
  neighbours(): P[]
  /** How many leading bits an address shares with this node's, up to the last bin. */
  binOf(address: string): number
  /** Up to `count` peers, nearest to `target` first. */
  closest(target: string, count: number, avoid?: readonly P[]): P[]
  /** The peer nearest to `target`, if it is nearer than this node. Following these never leads in a circle. */
  nextHop(target: string, avoid?: readonly P[]): P | undefined
}

/** Keeps a routing table, and says whom it lacks. It does no input or output. */
export class Hive<P extends Placed> implements RoutingTable<P> {
  readonly base: string
  readonly changes: Observable<void>
  readonly #changes = new Subject<void>()
  readonly #peers = new Map<string, P>()

  constructor(base: string) {
    this.base = parseAddress(base)
    this.changes = this.#changes.asObservable()
  }

  get size(): number {
    return this.#peers.size
  }

  get depth(): number {
    return depthOf(this.bins())
  }

  add(peer: P): void {
    this.#peers.set(peer.overlay, peer)
    this.#changes.next()
  }

  remove(peer: P): void {
    if (!this.has(peer)) return
    this.#peers.delete(peer.overlay)
    this.#changes.next()
  }

  has(peer: P): boolean {
    return this.#peers.get(peer.overlay) === peer
  }

  peers(): P[] {
    return [...this.#peers.values()]
  }

  binOf(address: string): number {
    return Math.min(proximity(this.base, address), LAST_BIN)
  }

  bins(): P[][] {
    return this.#sortIntoBins(this.peers())
  }

  neighbours(): P[] {
    return this.bins().slice(this.depth).flat()
  }

  closest(target: string, count: number, avoid: readonly P[] = []): P[] {
    const peers = this.peers().filter((peer) => !avoid.includes(peer))
    return nearestFirst(target, peers).slice(0, count)
  }

  nextHop(target: string, avoid: readonly P[] = []): P | undefined {
    let best: P | undefined
    for (const peer of this.#peers.values()) {
      if (compareDistance(target, peer.overlay, best?.overlay ?? this.base) < 0 && !avoid.includes(peer)) best = peer
    }
    return best
  }

  /** Which of the `known` nodes to connect to: all of the neighbourhood, and enough to fill each bin outside it. */
  suggest<K extends Placed>(known: readonly K[]): K[] {
    const others = known.filter(({ overlay }) => overlay !== this.base && !this.#peers.has(overlay))
    // Preferring the nearest gives each node another choice, so that none becomes a hub.
    const candidates = this.#sortIntoBins(nearestFirst(this.base, others))
    const connected = this.bins()
    const depth = depthOf(connected.map((peers, bin) => [...peers, ...(candidates[bin] ?? [])]))
    let room = MOST_NEIGHBOURS
    const chosen: K[] = []
    for (let bin = LAST_BIN; bin >= 0; bin--) {
      const have = connected[bin]?.length ?? 0
      const wanted = bin >= depth ? Math.max(room, BIN_SIZE) : BIN_SIZE
      const more = candidates[bin]?.slice(0, Math.max(0, wanted - have)) ?? []
      room -= have + more.length
      chosen.push(...more)
    }
    return chosen
  }

  #sortIntoBins<T extends Placed>(peers: readonly T[]): T[][] {
    const bins = Array.from({ length: LAST_BIN + 1 }, (): T[] => [])
    for (const peer of peers) bins[this.binOf(peer.overlay)]?.push(peer)
    return bins
  }
}

function depthOf(bins: readonly (readonly unknown[])[]): number {
  let deeper = bins.flat().length
  for (const [bin, { length }] of bins.entries()) {
    deeper -= length
    if (length === 0 || deeper < REPLICAS - 1) return bin
  }
  return LAST_BIN
}

function nearestFirst<T extends Placed>(target: string, peers: T[]): T[] {
  return peers.sort((a, b) => compareDistance(target, a.overlay, b.overlay))
}
