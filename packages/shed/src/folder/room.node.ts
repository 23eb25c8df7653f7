import { statfsSync } from 'node:fs'

const SMALLEST_MARGIN = 256 << 10
const LARGEST_MARGIN = 96 << 20
/** The disk is asked again after this much has been written. */
const RECHECK_AFTER = 1 << 20

/** Keeps a margin of the disk free. Deleting is writing too, so a store that took the last byte could never shrink. */
export class Room {
  readonly #folder: string
  readonly #needed: () => number
  #allowance = 0

  /** @param needed - About how much room it takes to shrink the store. */
  constructor(folder: string, needed: () => number) {
    this.#folder = folder
    this.#needed = needed
  }

  /** Without end on a file system that does not say. */
  get free(): number {
    try {
      const { blocks, bavail, bsize } = statfsSync(this.#folder)
      return blocks === 0 ? Infinity : bavail * bsize
    } catch {
      return Infinity
    }
  }

  /** What is free beyond the margin. It is negative once the margin is in use. */
  get spare(): number {
    return this.free - Math.min(LARGEST_MARGIN, SMALLEST_MARGIN + this.#needed())
  }

  /** Whether the store may grow by `size` bytes, which are then counted as written. */
  take(size: number): boolean {
    if (this.#allowance < size) {
      // The index grows as well, and the margin with both.
      const spare = this.spare / 4
      if (spare * 3 < size) return false
      this.#allowance = Math.min(spare, RECHECK_AFTER)
    }
    this.#allowance -= size
    return true
  }
}
