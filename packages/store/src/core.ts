import type { ChunkValidator } from '@skep/chunk'
import { Observable, Subject } from 'rxjs'
import { type Changes, Ledger, readTotals } from './db/ledger.js'
import type { RemoteRecord, Tables } from './db/tables.js'

/** What the parts of a store share. */
export class Core {
  readonly tables: Tables
  readonly validators: readonly ChunkValidator[]
  /** Emits after each transaction, this tab's or another's, and completes when the store closes. */
  readonly changes: Subject<Changes> = new Subject()
  readonly closing: AbortController = new AbortController()
  /** The cursors of connected remotes that have no id, and so no row in the database. */
  readonly anonymous: Set<RemoteRecord> = new Set()
  /** Whether a repair has left holds whose latest writes may be lost. */
  isUnsure = false

  constructor(tables: Tables, validators: readonly ChunkValidator[]) {
    this.tables = tables
    this.validators = validators
    tables.shed.listen((changes) => this.changes.next(changes as Changes))
  }

  async transact<T>(task: (ledger: Ledger) => Promise<T>): Promise<T> {
    const { shed } = this.tables
    const { result, changes } = await shed.transaction(async (batch) => {
      const ledger = new Ledger(this.tables, batch, await readTotals(this.tables))
      const result = await task(ledger)
      ledger.finish()
      return { result, changes: ledger.changes }
    })
    if (changes.outbox || changes.lost || changes.added.length + changes.forked.length + changes.tags.length > 0) {
      shed.post(changes)
      this.changes.next(changes)
    }
    return result
  }

  /** Emits, one by one, the addresses that transactions list under `kind`. */
  observe(kind: 'added' | 'forked'): Observable<string> {
    return new Observable((subscriber) =>
      this.changes.subscribe({
        next: (changes) => {
          for (const address of changes[kind]) subscriber.next(address)
        },
        complete: () => subscriber.complete(),
      }),
    )
  }

  /** Every remote that local writes may be waiting for. */
  async cursors(): Promise<RemoteRecord[]> {
    return [...this.anonymous, ...(await this.tables.remotes.list()).map(([, remote]) => remote)]
  }
}
