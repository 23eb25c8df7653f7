import { isSkepError, type WaitOptions } from '@skep/errors'
import type { Link, Remote, Store } from '@skep/store'
import { binStream, type ChunkService } from '@skep/sync'
import { auditTime, type Subscription } from 'rxjs'
import { persist } from '../persist.js'
import type { Session, Strategy } from './contact.js'
import { Discovery, type DiscoveryParts } from './discovery.js'
import type { Hive } from './hive.js'
import { Router } from './router.js'

export { discoveryServices } from './discovery.js'

export interface Parts extends DiscoveryParts {
  local: ChunkService
}

/** Peers come and go in bursts, and the neighbourhood is worked out anew only this often. */
const REVIEW_INTERVAL = 1000

/** Each node holds its neighbourhood. Requests are routed, and neighbours copy from each other what they all hold. */
export class Overlay implements Strategy {
  readonly #store: Store
  readonly #hive: Hive<Session>
  readonly #service: ChunkService
  readonly #stop = new AbortController()
  readonly #discovery: Discovery
  readonly #subscriptions: Subscription
  readonly #pulls = new Map<Session, { plan: string; stop: AbortController }>()
  #link: Link | undefined

  constructor(parts: Parts) {
    const { store, hive, local } = parts
    this.#store = store
    this.#hive = hive
    this.#discovery = new Discovery(parts, this.#stop.signal)
    const { settled } = this.#discovery
    const router = new Router(hive, local)
    // A node that knows only its first peer would take itself for the home of half of all chunks.
    const route = async (hops: number | undefined): Promise<ChunkService> => {
      if (hops !== 0 && hive.size > 0) await settled
      return router
    }
    this.#service = {
      forwards: true,
      getMany: async (addresses, options) => (await route(options.hops)).getMany(addresses, options),
      putMany: async (chunks, options) => (await route(options.hops)).putMany(chunks, options),
      watch: async (address, options) => (await route(options.hops)).watch(address, options),
    }
    this.#subscriptions = hive.changes.subscribe(() => this.#reviewLink())
    void settled.then(() => {
      this.#subscriptions.add(hive.changes.pipe(auditTime(REVIEW_INTERVAL)).subscribe(() => this.#reviewPulls()))
      this.#reviewPulls()
    })
  }

  serve(): ChunkService {
    return this.#service
  }

  join(member: Session): void {
    member.signal.addEventListener('abort', () => this.#stopPull(member))
  }

  async flushed(options: WaitOptions): Promise<void> {
    await this.#link?.flushed(options)
  }

  async close(): Promise<void> {
    this.#stop.abort()
    this.#subscriptions.unsubscribe()
    await Promise.all([this.#link?.close(), this.#discovery.close()])
  }

  /** The overlay as a whole is one remote of the store, for as long as there is any peer. */
  #reviewLink(): void {
    if (this.#hive.size > 0) {
      const remote: Remote = { ...this.#service, identify: async () => 'overlay' }
      try {
        this.#link ??= this.#store.connect(remote)
      } catch (error) {
        // A peer arrived while the store was closing. The node closes next.
        if (!isSkepError(error, 'CLOSED')) throw error
      }
    } else {
      this.#link?.close().catch(() => {})
      this.#link = undefined
    }
  }

  /**
   * Neighbours are followed live. The others are asked once for their history, since they may have been given chunks of
   * this neighbourhood when the network was smaller.
   */
  #reviewPulls(): void {
    if (this.#stop.signal.aborted) return
    const hive = this.#hive
    const { depth } = hive
    const stream = binStream(hive.base, depth, { orDeeper: true })
    for (const member of hive.peers()) {
      const live = hive.binOf(member.overlay) >= depth && 'alongside'
      const plan = `${stream} ${live}`
      if (this.#pulls.get(member)?.plan === plan) continue
      this.#stopPull(member)
      const stop = new AbortController()
      this.#pulls.set(member, { plan, stop })
      const onCaughtUp = (): void =>
        void Object.assign(member, { pulling: live ? 'live' : undefined, error: undefined })
      const copy = async (): Promise<void> => {
        member.pulling = 'history'
        await member.remote.pull(stream, { live, signal: stop.signal, onCaughtUp })
        stop.abort()
      }
      void persist(stop.signal, copy, (error) => Object.assign(member, { error }))
    }
  }

  #stopPull(member: Session): void {
    this.#pulls.get(member)?.stop.abort()
    this.#pulls.delete(member)
  }
}
