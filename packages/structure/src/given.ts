import type { Ruling } from './ruling.js'

/** How many records a follower can tell from their copies, after a fork. */
const MOST_REMEMBERED = 1 << 16

/** The writes that a follower has given lately. A write is known by its digest, and by the index where it was first made. */
export class Given {
  readonly #origins = new Map<string, Set<number>>()
  readonly #order: [digest: string, origin: number][] = []

  hasLike(digest: string): boolean {
    return this.#origins.has(digest)
  }

  /** Whether this very write was given, from any slot that has it. A later ruling may show that an earlier one was a copy. */
  has(index: number, digest: string, ruling: Ruling): boolean {
    const [origin, given] = [originOf(index, digest, ruling), this.#origins.get(digest) ?? new Set<number>()]
    if (given.has(origin)) return true
    return ruling.slots.has(index) && [...given].some((at) => originOf(at, digest, ruling) === origin)
  }

  add(index: number, digest: string, ruling: Ruling): void {
    const origin = originOf(index, digest, ruling)
    this.#origins.set(digest, (this.#origins.get(digest) ?? new Set<number>()).add(origin))
    if (this.#order.push([digest, origin]) < 2 * MOST_REMEMBERED) return
    for (const [old, at] of this.#order.splice(0, MOST_REMEMBERED)) {
      this.#origins.get(old)?.delete(at)
      if (this.#origins.get(old)?.size === 0) this.#origins.delete(old)
    }
  }
}

function originOf(index: number, digest: string, { slots }: Ruling): number {
  return slots.get(index)?.sides.find((side) => side.digest === digest)?.origin ?? index
}
