import { SkepError } from '@skep/errors'
import type { Backend, Change, Entry, FileRepair, KeyRange, Persistence, Sharing } from '../backend.js'
import { storageFailed, storageFull } from '../backend.js'
import { Lease } from './lease.js'
import { toText } from './memory.js'
import { commit, type Key, readBackwards, readKeys, readRange, result } from './requests.js'

const ENTRIES = 'entries'
/** Counts the writes. A string, so it lies outside every range of binary keys. */
const REVISION = 'revision'
const LARGEST_KEPT_VALUE = 512
const MOST_KEPT_VALUES = 256
const MOST_KEYS_KEPT_AT_ONCE = 2

/** Values by their keys as text. A key that is known to have none is there too. */
type Kept = Map<string, Uint8Array | undefined>

/** Another tab wrote between a task's reads and its write. */
class Overtaken extends Error {}

export const persistence: Persistence = {
  async open(name) {
    try {
      return await new IndexedDbBackend(name).connect()
    } catch (error) {
      throw translate(name, error)
    }
  },
  exists: async (name) => (await indexedDB.databases()).some((database) => database.name === name),
  delete: (name) => result(indexedDB.deleteDatabase(name)).then(() => {}),
}

/** The browser looks after its own files. */
export async function repairFiles(_name: string): Promise<FileRepair | undefined> {
  return undefined
}

class IndexedDbBackend implements Backend {
  readonly #name: string
  #db: Promise<IDBDatabase> | undefined
  #channel: BroadcastChannel | undefined
  /** The revision at which the running task began to read. */
  #expected: number | undefined
  /** Small rows as they are at revision `at`. They save a task its round trips while no other tab writes. */
  #kept: { at: number; values: Kept } = { at: -1, values: new Map() }
  /** Whether `at` has been compared with the revision since the lock was taken. */
  #wasChecked = false
  readonly #lease: Lease
  /** The schema and the keyring, without which nothing that is written after the site's data was cleared could be read. */
  readonly #essentials = new Map<string, Change>()
  #ended: string | undefined

  readonly sharing: Sharing = {
    isolate: (task) => this.#isolate(task),
    post: (message) => this.#channel?.postMessage(message),
    listen: (listener) => this.#channel?.addEventListener('message', (event) => listener(event.data)),
  }

  constructor(name: string) {
    this.#name = name
    this.#lease = new Lease(`skep:${name}`)
  }

  async connect(): Promise<this> {
    await this.#connection()
    this.#channel = new BroadcastChannel(`skep:${this.#name}`)
    return this
  }

  async getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    const kept = keys.length <= MOST_KEYS_KEPT_AT_ONCE ? this.#keptNow() : undefined
    if (kept && keys.every((key) => kept.has(toText(key)))) return keys.map((key) => kept.get(toText(key))?.slice())
    const values = await this.#use('readonly', (store) => readKeys(store, keys))
    if (keys.length <= MOST_KEYS_KEPT_AT_ONCE)
      keys.forEach((key, i) => void this.#keep(kept, { key, value: values[i] }))
    return values
  }

  range({ gte, lt, limit, reverse }: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    const read = reverse ? readBackwards : readRange
    return this.#use('readonly', (store) => read(store, IDBKeyRange.bound(gte, lt, false, true), limit))
  }

  write(changes: readonly Change[]): Promise<void> {
    return this.#use('readwrite', async (store) => {
      const kept = this.#keptNow()
      const revision = kept ? this.#kept.at : await revisionOf(store)
      if (revision !== (this.#expected ?? revision)) throw new Overtaken()
      store.put(revision + 1, REVISION)
      await commit(store, changes)
      // A new map, so that a read which began before the write cannot add to it.
      this.#kept = { at: revision + 1, values: new Map(kept) }
      if (this.#expected !== undefined) this.#expected = revision + 1
      for (const change of changes) {
        if (change.key[0] === 0 || kept?.has(toText(change.key))) this.#keep(this.#kept.values, change)
      }
    })
  }

  flush(): Promise<void> {
    const mark = (store: IDBObjectStore): Promise<void> => {
      store.put(true, 'flushed')
      return commit(store)
    }
    return this.#use('readwrite', mark, 'strict')
  }

  async close(): Promise<void> {
    this.#ended ??= 'closed'
    this.#lease.close()
    this.#channel?.close()
    this.#channel = undefined
    await this.#db?.then(
      (db) => db.close(),
      () => {},
    )
  }

  /**
   * The revision check alone makes this safe, and is all there is on pages without HTTPS. Where Web Locks exist,
   * tabs also take turns, and no work is done twice.
   */
  #isolate<T>(task: () => Promise<T>): Promise<T> {
    const revision = (): Promise<number> => this.#use('readonly', revisionOf)
    return this.#lease.run(async (isKept) => {
      this.#wasChecked &&= isKept
      for (;;) {
        const current = this.#keptNow() ? this.#kept.at : await revision()
        if (this.#kept.at !== current) this.#kept = { at: current, values: new Map() }
        this.#expected = current
        this.#wasChecked = true
        try {
          return await task()
        } catch (error) {
          this.#wasChecked = false
          // Any failure may come from having read halfway through another tab's work.
          if ((await revision()) === this.#expected) throw error
        } finally {
          this.#expected = undefined
        }
      }
    })
  }

  /** The kept rows, while the lock makes sure that they are current. */
  #keptNow(): Kept | undefined {
    return this.#wasChecked && this.#lease.isHeld ? this.#kept.values : undefined
  }

  #keep(kept: Kept | undefined, { key, value }: Change): void {
    const text = toText(key)
    if (key[0] === 0 && value) this.#essentials.set(text, { key: key.slice(), value: value.slice() })
    if (!kept?.delete(text) && (kept?.size ?? 0) >= MOST_KEPT_VALUES) kept?.clear()
    if ((value?.length ?? 0) <= LARGEST_KEPT_VALUE) kept?.set(text, value?.slice())
  }

  #connection(): Promise<IDBDatabase> {
    if (this.#db !== undefined) return this.#db
    const request = indexedDB.open(this.#name, 1)
    request.onupgradeneeded = () => {
      const store = request.result.createObjectStore(ENTRIES)
      for (const { key, value } of this.#essentials.values()) store.put(value, key as Key)
    }
    this.#wasChecked = false
    this.#kept = { at: -1, values: new Map() }
    this.#db = result(request).then((db) => {
      db.onversionchange = () => {
        this.#ended = 'deleted'
        db.close()
      }
      return db
    })
    return this.#db
  }

  /** A browser may close a connection at any time, as when it has put the page to sleep. It is then opened again. */
  async #use<T>(
    mode: IDBTransactionMode,
    task: (store: IDBObjectStore) => Promise<T>,
    durability: IDBTransactionDurability = 'relaxed',
  ): Promise<T> {
    for (let isRetry = false; ; isRetry = true) {
      if (this.#ended)
        throw new SkepError('CLOSED', `The database ${this.#name} was ${this.#ended} while it was in use.`)
      const connection = this.#connection()
      let store: IDBObjectStore | undefined
      try {
        store = (await connection).transaction(ENTRIES, mode, { durability }).objectStore(ENTRIES)
        return await task(store)
      } catch (error) {
        if (error instanceof Overtaken) throw error
        // Safari reports a lost connection as an unknown error, and does not close it.
        const isLost = store === undefined || (error as Error | null)?.name === 'UnknownError'
        if (isLost && this.#db === connection) {
          this.#db = undefined
          store?.transaction.db.close()
        }
        // A write that has begun may have gone through, and so is not repeated.
        if (!isLost || isRetry || (store && mode === 'readwrite')) throw translate(this.#name, error)
      }
    }
  }
}

async function revisionOf(store: IDBObjectStore): Promise<number> {
  return (await result(store.get(REVISION))) ?? 0
}

function translate(name: string, error: unknown): SkepError {
  const isFull = error instanceof DOMException && error.name === 'QuotaExceededError'
  return isFull ? storageFull(name, error) : storageFailed(name, error)
}
