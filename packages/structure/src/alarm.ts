import { isSkepError } from '@skep/errors'
import { backoff, delay, linkedController, onAbort } from '@skep/internal/async'
import type { Store } from '@skep/store'

/** Beyond this many missing chunks, the one that has been waited for longest is given up. */
const MOST_AWAITED = 1024

/** Wakes a loop when something that it waits for has happened. A ring that comes while the loop is busy is kept. */
export class Alarm {
  readonly #store: Store
  readonly #options: { signal: AbortSignal; local?: boolean }
  readonly #watches = new Map<string, { address: string; stop: AbortController }>()
  #isRung = false
  #failure: { error: unknown } | undefined
  #wake = (): void => {}

  /** @param options - `signal` ends all its waiting. */
  constructor(store: Store, options: { signal: AbortSignal; local?: boolean }) {
    this.#store = store
    this.#options = options
    onAbort(options.signal, (reason) => this.fail(reason))
  }

  ring(): void {
    this.#isRung = true
    this.#wake()
  }

  fail(error: unknown): void {
    this.#failure ??= { error }
    this.ring()
  }

  /** Rings when a chunk is here or on a remote. It replaces the watch that has the same `key`. */
  watch(key: string, address: string, onArrival?: () => unknown): void {
    const old = this.#watches.get(key)
    if (old?.address === address) return
    old?.stop.abort(REPLACED)
    const watch = { address, stop: linkedController(this.#options.signal) }
    this.#watches.set(key, watch)
    const arrived = async (): Promise<void> => {
      await onArrival?.()
      if (this.#watches.get(key) === watch) this.#watches.delete(key)
      watch.stop.abort(REPLACED)
      this.ring()
    }
    this.#store
      .watch(address, { signal: watch.stop.signal, local: this.#options.local })
      .then(arrived)
      .catch((error) => error === REPLACED || this.fail(error))
  }

  /** If `error` is about a missing chunk, rings once that has come. */
  awaitMissing(error: unknown, key = '', onArrival?: () => void): void {
    const address = isSkepError(error, 'CHUNK_MISSING') ? error.details.address : undefined
    if (typeof address !== 'string') return
    const [oldest] = this.#watches.size > MOST_AWAITED ? [...this.#watches].filter(([key]) => key.includes('/')) : []
    oldest?.[1].stop.abort(REPLACED)
    if (oldest) this.#watches.delete(oldest[0])
    // The pause keeps a chunk that comes and is lost again from spinning the loop.
    this.watch(`${key}/${address}`, address, () => delay(backoff(1), this.#options.signal).then(onArrival))
  }

  /** Rings after a pause that grows with the number of failures in a row. */
  retry(failures: number): void {
    delay(backoff(failures, { longest: 5000 }), this.#options.signal).then(
      () => this.ring(),
      () => {},
    )
  }

  async wait(): Promise<void> {
    if (!this.#isRung) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve
      })
    }
    this.#isRung = false
    if (this.#failure) throw this.#failure.error
  }
}

/** Shared, because a live feed ends a watch with every update and a new error would capture a stack each time. */
const REPLACED = /* @__PURE__ */ new DOMException('The chunk is no longer waited for.', 'AbortError')
