import type { Core } from '../core.js'
import type { Ledger } from '../db/ledger.js'
import type { RemoteRecord } from '../db/tables.js'
import { type PushSelection, selects } from '../names.js'

/**
 * How far one remote has got in the outbox. That is a row in the database, which other tabs move too, or only an object
 * in memory while the remote has no id.
 */
export class Progress {
  /** The row as it was last read. Its cursor may be ahead of the stored one, past entries that are not for this remote. */
  current: RemoteRecord
  readonly #core: Core
  readonly #anonymous: RemoteRecord
  #id: string | undefined

  constructor(core: Core, push: PushSelection) {
    this.#core = core
    this.#anonymous = { id: '', push, cursor: 0 }
    this.current = { ...this.#anonymous }
    core.anonymous.add(this.#anonymous)
  }

  /** Takes up the row of the remote `id`. It starts over if the selection is not the one that it was reached with. */
  async register(id: string, place: string | undefined): Promise<void> {
    const { push } = this.#anonymous
    this.current = await this.#core.transact(async ({ tables, batch, changes }) => {
      const known = await tables.remotes.get(id)
      const isSame = known !== undefined && isSameSelection(known.push, push)
      if (isSame && (place === undefined || known.place === place)) return known
      const record = { ...(isSame ? known : { id, push, cursor: 0 }), place }
      for (const [, other] of place === undefined ? [] : await tables.remotes.list()) {
        if (other.place === place && other.id !== id) tables.remotes.delete(other.id, batch)
      }
      tables.remotes.put(id, record, batch)
      changes.outbox = true
      return record
    })
    this.#id = id
    this.close()
  }

  /** Takes in what other tabs have sent, and any rewinding. */
  async load(): Promise<RemoteRecord> {
    const stored = await this.#stored()
    if (stored === undefined) return this.current
    const cursor =
      stored.rewinds === this.current.rewinds ? Math.max(stored.cursor, this.current.cursor) : stored.cursor
    this.current = { ...stored, cursor }
    return this.current
  }

  /** Changes the row, unless it has been rewound since it was loaded. Resolves to whether it did. */
  update(change: (record: RemoteRecord, ledger: Ledger) => unknown): Promise<boolean> {
    return this.#core.transact(async (ledger) => {
      const stored = await this.#stored()
      const record = stored ?? this.current
      if (record.rewinds !== this.current.rewinds) return false
      await change(record, ledger)
      if (stored !== undefined) save(ledger, stored)
      this.current = { ...record }
      return true
    })
  }

  /** Whether the remote was still without an id. */
  close(): boolean {
    return this.#core.anonymous.delete(this.#anonymous)
  }

  /** There is no row once the remote has been forgotten, or taken over by a link with another selection. */
  async #stored(): Promise<RemoteRecord | undefined> {
    if (this.#id === undefined) return this.#anonymous
    const stored = await this.#core.tables.remotes.get(this.#id)
    return stored && isSameSelection(stored.push, this.#anonymous.push) ? stored : undefined
  }
}

/** Sets a remote's cursor back. A parcel that is under way to it then no longer moves the cursor. */
export function rewind(record: RemoteRecord, cursor: number): void {
  record.cursor = Math.min(record.cursor, cursor)
  record.rewinds = (record.rewinds ?? 0) + 1
}

/** Before a hold's entries take the name `to`: sends back to the first of them each remote that has passed them by. */
export async function rewindForRename(
  core: Core,
  ledger: Ledger,
  from: { id: number; name: string },
  to: string,
): Promise<void> {
  for (const record of await core.cursors()) {
    if (!selects(record.push, to) || selects(record.push, from.name)) continue
    // A hold's number is below those of all its entries.
    rewind(record, from.id)
    save(ledger, record)
  }
}

function save({ tables, batch, changes }: Ledger, record: RemoteRecord): void {
  if (record.id !== '') tables.remotes.put(record.id, record, batch)
  changes.outbox = true
}

function isSameSelection(a: PushSelection, b: PushSelection): boolean {
  return JSON.stringify(a) === JSON.stringify(b)
}
