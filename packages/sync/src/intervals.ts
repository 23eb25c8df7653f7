import { sha256 } from '@noble/hashes/sha2.js'
import { decodeUtf8, encodeUtf8, toHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'

export type Interval = readonly [from: number, to: number]

/** The positions of one peer's stream that have been taken over, kept in the store's private space. */
export class Intervals {
  /** The peer's checkpoint for those positions. There is none from a peer of version 1. */
  theirs: string | undefined
  /** This store's checkpoints for the chunks that it took. The array stays the same, so that it can be watched. */
  readonly ours: string[] = []
  readonly #store: Store
  readonly #key: string
  readonly #saves = new TaskQueue()
  /** In order, and never touching. */
  #done: Interval[] = []

  /** The key has this store's id too, since a private space can be copied to another store. */
  constructor(store: Store, peer: string, stream: string) {
    this.#store = store
    this.#key = `skep/sync/intervals/${toHex(sha256(encodeUtf8(`${store.id} ${peer} ${stream}`)))}`
  }

  /** The last position that has been taken over, or 0. */
  get end(): number {
    return this.#done.at(-1)?.[1] ?? 0
  }

  async load(): Promise<void> {
    const bytes = await this.#store.private.get(this.#key)
    const stored: { done: Interval[]; theirs?: string; ours: string[] } | Interval[] =
      bytes === undefined ? [] : JSON.parse(decodeUtf8(bytes))
    // A bare array is from version 1. Nothing vouches for it, so the stream is compared once more.
    if (Array.isArray(stored)) return
    this.#done = stored.done
    this.theirs = stored.theirs
    this.ours.push(...stored.ours)
  }

  /** Takes the peer's checkpoint for a range. A live range may have overtaken it, with a later one of its series. */
  vouch(checkpoint: string | undefined): void {
    const [[series, count], [knownSeries, knownCount]] = [checkpoint?.split(':') ?? [], this.theirs?.split(':') ?? []]
    if (series !== knownSeries || Number(count) > Number(knownCount)) this.theirs = checkpoint
  }

  clear(): void {
    this.#done = []
    this.theirs = undefined
    this.ours.length = 0
  }

  /** What is missing from position 1 to `until`. */
  gaps(until: number): Interval[] {
    const gaps: Interval[] = []
    let next = 1
    for (const [from, to] of [...this.#done, [until + 1, until + 1] as const]) {
      if (from > next && next <= until) gaps.push([next, Math.min(from - 1, until)])
      next = to + 1
    }
    return gaps
  }

  add([from, to]: Interval): Promise<void> {
    const before = this.#done.filter(([, end]) => end + 1 < from)
    const after = this.#done.filter(([start]) => start - 1 > to)
    const touched = this.#done.slice(before.length, this.#done.length - after.length)
    const joined: Interval = [Math.min(from, touched[0]?.[0] ?? from), Math.max(to, touched.at(-1)?.[1] ?? to)]
    this.#done = [...before, joined, ...after]
    return this.#saves.run(() => {
      const { theirs, ours } = this
      return this.#store.private.put(this.#key, encodeUtf8(JSON.stringify({ done: this.#done, theirs, ours })))
    })
  }
}
