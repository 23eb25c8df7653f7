import type { Chunk } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import { backoff, delay } from '@skep/internal/async'
import type { Core } from '../core.js'
import { storeClosed } from '../errors.js'
import type { Checked } from '../write.js'
import type { Connection } from './connection.js'
import { checkAnswer } from './fetch.js'

interface Waiter {
  local: boolean
  resolve(chunk: Chunk): void
  reject(reason: unknown): void
}

interface Watch {
  waiters: Set<Waiter>
  /** The requests to remotes. There are none while every waiter is local. */
  asking: Map<Connection, AbortController>
}

export interface WatchSource {
  /** Resolves to `undefined` if the chunk is absent or damaged here. */
  readLocal(address: string): Promise<Chunk | undefined>
  /** Caches chunks from a remote, and resolves to those that are stored at their addresses. */
  accept(checked: readonly Checked[]): Promise<Map<string, Chunk>>
}

/** Waits for chunks to arrive. All who wait for one address share one request to each remote. */
export class Watches {
  readonly #core: Core
  readonly #connections: ReadonlySet<Connection>
  readonly #source: WatchSource
  readonly #watches = new Map<string, Watch>()

  constructor(core: Core, connections: ReadonlySet<Connection>, source: WatchSource) {
    this.#core = core
    this.#connections = connections
    this.#source = source
    core.changes.subscribe({
      next: ({ added }) => {
        if (this.#watches.size === 0) return
        for (const address of added) if (this.#watches.has(address)) void this.#look(address)
      },
      complete: () => {
        for (const address of this.#watches.keys()) this.#settle(address, (waiter) => waiter.reject(storeClosed()))
      },
    })
  }

  async watch(address: string, { signal, local = false }: { signal?: AbortSignal; local?: boolean }): Promise<Chunk> {
    signal?.throwIfAborted()
    const watch = this.#watches.get(address) ?? { waiters: new Set(), asking: new Map() }
    this.#watches.set(address, watch)
    const waiter: Waiter = { local, resolve() {}, reject() {} }
    const arrival = new Promise<Chunk>((resolve, reject) =>
      watch.waiters.add(Object.assign(waiter, { resolve, reject })),
    )
    const abort = (): void => waiter.reject(signal?.reason)
    signal?.addEventListener('abort', abort)
    // Registered before looking, so that a chunk which arrives in between is not missed.
    void this.#look(address).then(() => this.#reconcile(address, watch))
    try {
      return await arrival
    } finally {
      signal?.removeEventListener('abort', abort)
      watch.waiters.delete(waiter)
      this.#reconcile(address, watch)
    }
  }

  /** Call when a remote has been connected or closed. */
  connectionsChanged(): void {
    for (const [address, watch] of this.#watches) this.#reconcile(address, watch)
  }

  async #look(address: string): Promise<void> {
    try {
      const chunk = await this.#source.readLocal(address)
      if (chunk !== undefined) this.#settle(address, (waiter) => waiter.resolve(chunk))
    } catch (error) {
      this.#settle(address, (waiter) => waiter.reject(error))
    }
  }

  #settle(address: string, settle: (waiter: Waiter) => void): void {
    const waiters = this.#watches.get(address)?.waiters
    waiters?.forEach(settle)
    waiters?.clear()
  }

  /** Starts and stops requests, so that each connected remote is asked for as long as somebody wants that. */
  #reconcile(address: string, watch: Watch): void {
    if (watch.waiters.size === 0 && this.#watches.get(address) === watch) this.#watches.delete(address)
    const isWanted = [...watch.waiters].some((waiter) => !waiter.local)
    for (const [connection, controller] of watch.asking) {
      if (isWanted && this.#connections.has(connection)) continue
      controller.abort(NO_LONGER_WANTED)
      watch.asking.delete(connection)
    }
    for (const connection of isWanted ? this.#connections : []) {
      if (watch.asking.has(connection)) continue
      const controller = new AbortController()
      watch.asking.set(connection, controller)
      void this.#ask(connection, address, controller.signal)
    }
  }

  /** A watch outlasts outages, so failures are only waited out, unless the remote has no room for it. */
  async #ask(connection: Connection, address: string, stop: AbortSignal): Promise<void> {
    for (let failures = 1; !stop.aborted; failures++) {
      try {
        const { result } = connection.call(stop, (remote, signal) =>
          checkAnswer(this.#core, [address], async (onRivals) => [await remote.watch(address, { signal, onRivals })]),
        )
        const chunk = (await this.#source.accept(await result)).get(address)
        if (chunk !== undefined) return this.#settle(address, (waiter) => waiter.resolve(chunk))
      } catch (error) {
        if (isOutOfRoom(error)) {
          return this.#watches.get(address)?.waiters.forEach((waiter) => void (waiter.local || waiter.reject(error)))
        }
      }
      await delay(backoff(failures), stop).catch(() => {})
    }
  }
}

function isOutOfRoom(error: unknown): boolean {
  return (
    isSkepError(error) && !!error.details.permanent && (error.details.remoteCode ?? error.code) === 'LIMIT_EXCEEDED'
  )
}

/** Shared, because a live feed ends a watch with every update and a new error would capture a stack each time. */
const NO_LONGER_WANTED = /* @__PURE__ */ new DOMException('The chunk is no longer waited for.', 'AbortError')
