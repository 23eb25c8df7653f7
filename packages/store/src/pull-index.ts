import { parseAddress, proximity } from '@skep/chunk'
import { checkInteger } from '@skep/errors/internal'
import type { Core } from './core.js'
import { readTotals } from './db/ledger.js'
import { follow } from './follow.js'

/** Chunks that share this many leading bits with the base address, or more, are all in the last bin. */
export const LAST_BIN = 16

/** One chunk, and when it arrived. */
export interface PullEntry {
  address: string
  /** Rises with each chunk that arrives, and is never used twice. Within a bin it has gaps. */
  position: number
}

/** Which arrivals to read. */
export interface PullRange {
  /** Only chunks that share exactly this many leading bits with `base`. All chunks by default. */
  bin?: number
  /** The address that bins are measured from, such as a node's overlay address. The store's id by default. */
  base?: string
  /** Only positions after this one. */
  since?: number
  /** Only positions up to this one. */
  until?: number
}

/**
 * Every chunk in the order of its arrival, by proximity bin, so that a peer can ask for what is new since a position.
 * Bins are worked out while reading, so any base address will do and a new key needs no rebuild.
 */
export class PullIndex {
  readonly #core: Core

  /** @internal */
  constructor(core: Core) {
    this.#core = core
  }

  /** The position of the latest arrival: no bin has anything after it. */
  async cursor(): Promise<number> {
    return (await readTotals(this.#core.tables)).position
  }

  /** Up to `limit` entries (256 by default). They are all that the range has up to `position`: go on from there. */
  async page(range: PullRange & { limit?: number } = {}): Promise<{ entries: PullEntry[]; position: number }> {
    const { tables } = this.#core
    const since = checkInteger('since', range.since ?? 0)
    const limit = checkInteger('limit', range.limit ?? 256, { min: 1 })
    const bin = range.bin === undefined ? undefined : checkInteger('bin', range.bin, { max: LAST_BIN })
    const base = parseAddress(range.base ?? tables.id)
    const until = Math.min(range.until ?? Infinity, await this.cursor())

    const entries: PullEntry[] = []
    if (until <= since) return { entries, position: since }
    for await (const [last, addresses] of tables.arrivals.entries({ gt: since })) {
      for (const [i, address] of addresses.entries()) {
        const position = last - addresses.length + 1 + i
        if (address === '' || position <= since || position > until) continue
        if (bin !== undefined && Math.min(proximity(base, address), LAST_BIN) !== bin) continue
        if (entries.push({ address, position }) === limit) return { entries, position }
      }
      if (last >= until) break
    }
    return { entries, position: until }
  }

  /** Resolves to the cursor once it is past `since`. It has no timeout. */
  async waitFor(since: number, options: { signal?: AbortSignal } = {}): Promise<number> {
    const cursors = follow(
      this.#core,
      ({ added }) => added.length > 0,
      () => this.cursor(),
      options.signal,
    )
    let cursor = 0
    for await (cursor of cursors) if (cursor > since) break
    return cursor
  }

  /** The entries that are there, then those that arrive, until `until` is reached or `signal` aborts. */
  async *subscribe(range: PullRange & { signal?: AbortSignal } = {}): AsyncGenerator<PullEntry> {
    let { since = 0 } = range
    while (since < (range.until ?? Infinity)) {
      await this.waitFor(since, range)
      const { entries, position } = await this.page({ ...range, since })
      yield* entries
      since = position
    }
  }
}
