import { SkepError } from '@skep/errors'
import { delay } from '@skep/internal/async'
import { type Backend, type Change, createMemoryBackend } from '@skep/shed'
import { never } from './clock.js'
import type { Weather } from './weather.js'

/** The contents of a disk. */
export type Image = readonly Change[]

/** A disk that outlives the processes that use it. It promises what `Backend` does, and no more. */
export class Disk {
  readonly #weather: Weather
  #data = createMemoryBackend()
  /** What takes back each batch that has not been flushed, oldest first. */
  readonly #unflushed: Change[][] = []
  #process: object | undefined
  #failing = { code: 'STORAGE_FULL' as 'STORAGE_FULL' | 'STORAGE_FAILED', after: 0, count: 0 }
  #fuse: { writes: number; blow(): void } | undefined

  constructor(weather: Weather) {
    this.#weather = weather
  }

  /** The back end for a new process. Once the disk is detached from it, its calls never return. */
  attach(): Backend {
    const owner = {}
    this.#process = owner
    const access = async <T>(work: () => Promise<T>): Promise<T> => {
      if (this.#weather.strikes('slowDisk')) await delay(this.#weather.random.int(4))
      if (this.#process !== owner) return never()
      const result = await work()
      return this.#process === owner ? result : never()
    }
    return {
      getMany: (keys) => access(() => this.#data.getMany(keys)),
      range: (range) => access(() => this.#data.range(range)),
      write: (changes) => access(() => this.#write(changes)),
      flush: () => access(async () => this.#flush()),
      close: async () => {},
    }
  }

  detach(): void {
    this.#process = undefined
    this.#fuse = undefined
  }

  /** Takes back the latest of the batches that were not flushed: none, some or all. */
  losePower(): void {
    const lost = this.#unflushed.splice(
      this.#weather.random.pick([0, this.#weather.random.int(this.#unflushed.length + 1)]),
    )
    for (const undo of lost.reverse()) void this.#data.write(undo)
    this.#unflushed.length = 0
  }

  /** All that has been flushed, as of the call. */
  async copy(): Promise<Image> {
    const copy = createMemoryBackend()
    const undo = this.#unflushed.toReversed()
    for (const changes of [await everythingIn(this.#data), ...undo]) await copy.write(changes)
    return everythingIn(copy)
  }

  /** Replaces all that it has. No process may be attached. */
  async putBack(image: Image): Promise<void> {
    const data = createMemoryBackend()
    this.#data = data
    this.#unflushed.length = 0
    await data.write(image)
  }

  /** Lets `after` writes and flushes through, and then refuses `count`. */
  fail(code: 'STORAGE_FULL' | 'STORAGE_FAILED', after: number, count: number): void {
    this.#failing = { code, after, count }
  }

  /** Calls `blow` when so many more writes have been applied, before the last of them returns. */
  setFuse(writes: number, blow: () => void): void {
    this.#fuse = { writes, blow }
  }

  async #write(changes: readonly Change[]): Promise<void> {
    this.#checkHealth()
    // The memory back end acts at the call, so nothing can come between these two.
    const [before] = await Promise.all([this.#data.getMany(changes.map(({ key }) => key)), this.#data.write(changes)])
    this.#unflushed.push(changes.map(({ key }, i) => ({ key, value: before[i] })))
    if (this.#fuse && --this.#fuse.writes === 0 && !this.#weather.isCalm) this.#fuse.blow()
  }

  #flush(): void {
    this.#checkHealth()
    this.#unflushed.length = 0
  }

  #checkHealth(): void {
    const failing = this.#failing
    if (!this.#weather.isCalm && failing.after-- <= 0 && failing.count-- > 0)
      throw new SkepError(failing.code, 'The simulated disk refused a write.')
  }
}

async function everythingIn(data: Backend): Promise<Image> {
  const rows = await data.range({
    gte: new Uint8Array(0),
    lt: new Uint8Array(64).fill(255),
    limit: Infinity,
    reverse: false,
  })
  return rows.map(([key, value]) => ({ key, value }))
}
