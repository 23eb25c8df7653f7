import { sha256 } from '@noble/hashes/sha2.js'
import { decodeUtf8, encodeUtf8, toHex } from '@skep/hex'
import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'

export type Interval = readonly [from: number, to: number]

/** The positions of one peer's stream that have been taken over, kept in the store's private space. */
export class Intervals {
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

  /** A stream that has become shorter was restored from a backup, and is read again from its start. */
  async load(cursor: number): Promise<void> {
    const stored = await this.#store.private.get(this.#key)
    this.#done = stored === undefined ? [] : JSON.parse(decodeUtf8(stored))
    if ((this.#done.at(-1)?.[1] ?? 0) > cursor) this.#done = []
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
    return this.#saves.run(() => this.#store.private.put(this.#key, encodeUtf8(JSON.stringify(this.#done))))
  }
}
