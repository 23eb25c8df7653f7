import { distinctUntilChanged, type Observable } from 'rxjs'
import type { Cache } from '../cache.js'
import type { Core } from '../core.js'
import { UNSENT } from '../db/tables.js'
import { follow } from '../follow.js'
import { listHolds } from '../holds.js'
import { type PushSelection, selects } from '../names.js'
import { observe } from '../observe.js'
import { sweepEntry } from '../release.js'

const ENTRIES_PER_STEP = 32

/**
 * The log of local writes, and how far each remote has got in it. A remote that has been connected once is remembered,
 * and what it is still owed stays in the store even if its hold is dropped.
 */
export class Outbox {
  readonly #core: Core
  readonly #cache: Cache

  /** @internal */
  constructor(core: Core, cache: Cache) {
    this.#core = core
    this.#cache = cache
  }

  /** Whether all that was written here to the holds at and below `parent`, or to any hold, has reached a remote. */
  async isSent(parent?: string): Promise<boolean> {
    const remotes = await this.#core.cursors()
    return (await listHolds(this.#core, parent)).every(
      ({ name, lastToSend }) =>
        lastToSend === 0 || remotes.some(({ cursor, push }) => cursor >= lastToSend && selects(push, name)),
    )
  }

  /** Emits {@link isSent} now, and whenever the answer changes. */
  observeSent(parent?: string): Observable<boolean> {
    const answers = observe((signal) =>
      follow(
        this.#core,
        ({ outbox }) => outbox,
        () => this.isSent(parent),
        signal,
      ),
    )
    return answers.pipe(distinctUntilChanged())
  }

  /** The remotes that are remembered. {@link listDebts} says what each is owed. */
  async remotes(): Promise<{ id: string; push: PushSelection }[]> {
    return (await this.#core.tables.remotes.list()).map(([, { id, push }]) => ({ id, push }))
  }

  /** Stops keeping data for a remote that will not come back. If it does, it is sent everything again. */
  async forget(id: string): Promise<void> {
    await this.#core.transact(async ({ tables, batch, changes }) => {
      tables.remotes.delete(id, batch)
      changes.outbox = true
    })
    await this.sweep()
  }

  /** @internal Lets go of released chunks that no remote is owed any more, among the log entries after `since`. */
  async sweep(since = 0, until: number = Number.MAX_SAFE_INTEGER): Promise<void> {
    const { holdEntries } = this.#core.tables
    for (let gt = since; ; ) {
      const rows = await holdEntries.list({ gt: [UNSENT, gt], lte: [UNSENT, until], limit: ENTRIES_PER_STEP })
      const last = rows.at(-1)
      if (last === undefined) return
      await this.#core.transact(async (ledger) => {
        const remotes = await this.#core.cursors()
        for (const [[, key]] of rows) await sweepEntry(ledger, key, remotes)
      })
      await this.#cache.trim()
      gt = last[0][1]
    }
  }
}
