import { SkepError } from '@skep/errors'
import { deleteDB, type IDBPDatabase, openDB } from 'idb'
import type { Backend, Change, Entry, KeyRange, Persistence, Sharing } from '../backend.js'
import { storageFailed, storageFull } from '../backend.js'

const ENTRIES = 'entries'
/** Counts the writes. A string, so it lies outside every range of binary keys. */
const REVISION = 'revision'

type Key = Uint8Array<ArrayBuffer>

/** Another tab wrote between a task's reads and its write. */
class Overtaken extends Error {}

export const persistence: Persistence = {
  async open(name) {
    try {
      return new IndexedDbBackend(name, await openDB(name, 1, { upgrade: (db) => db.createObjectStore(ENTRIES) }))
    } catch (error) {
      throw translate(name, error)
    }
  },
  exists: async (name) => (await indexedDB.databases()).some((database) => database.name === name),
  delete: (name) => deleteDB(name),
}

class IndexedDbBackend implements Backend {
  readonly #name: string
  readonly #db: IDBPDatabase
  #channel: BroadcastChannel | undefined
  /** The revision at which the running task began to read. */
  #expected: number | undefined
  #deleted = false

  readonly sharing: Sharing = {
    isolate: (task) => this.#isolate(task),
    post: (message) => this.#channel?.postMessage(message),
    listen: (listener) => this.#channel?.addEventListener('message', (event) => listener(event.data)),
  }

  constructor(name: string, db: IDBPDatabase) {
    this.#name = name
    this.#db = db
    this.#channel = new BroadcastChannel(`skep:${name}`)
    db.addEventListener('versionchange', () => {
      this.#deleted = true
      db.close()
    })
  }

  getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    return this.#use(() => {
      const { store } = this.#db.transaction(ENTRIES)
      return Promise.all(keys.map((key) => store.get(key as Key)))
    })
  }

  range({ gte, lt, limit, reverse }: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    return this.#use(async () => {
      const range = IDBKeyRange.bound(gte, lt, false, true)
      const { store } = this.#db.transaction(ENTRIES)
      if (!reverse) {
        const [keys, values] = await Promise.all([store.getAllKeys(range, limit), store.getAll(range, limit)])
        return keys.map((key, i): Entry => [new Uint8Array(key as ArrayBuffer), values[i]])
      }
      const entries: Entry[] = []
      let cursor = await store.openCursor(range, 'prev')
      while (cursor !== null && entries.push([new Uint8Array(cursor.key as ArrayBuffer), cursor.value]) < limit) {
        cursor = await cursor.continue()
      }
      return entries
    })
  }

  write(changes: readonly Change[]): Promise<void> {
    return this.#use(async () => {
      const { store, done } = this.#db.transaction(ENTRIES, 'readwrite', { durability: 'relaxed' })
      const apply = async (): Promise<void> => {
        const revision: number = (await store.get(REVISION)) ?? 0
        if (revision !== (this.#expected ?? revision)) throw new Overtaken()
        await Promise.all([
          store.put(revision + 1, REVISION),
          // A view would be stored with the whole buffer behind it.
          ...changes.map(({ key, value }) =>
            value === undefined ? store.delete(key as Key) : store.put(new Uint8Array(value), key as Key),
          ),
        ])
      }
      // `done` first: it has the reason for an abort, where the requests only say that there was one.
      const failure = (await Promise.allSettled([done, apply()])).find((result) => result.status === 'rejected')
      if (failure !== undefined) throw failure.reason
    })
  }

  flush(): Promise<void> {
    return this.#use(async () => {
      const { store, done } = this.#db.transaction(ENTRIES, 'readwrite', { durability: 'strict' })
      await Promise.all([done, store.put(true, 'flushed')])
    })
  }

  async close(): Promise<void> {
    this.#channel?.close()
    this.#channel = undefined
    this.#db.close()
  }

  /**
   * The revision check alone makes this safe, and is all there is on pages without HTTPS. Where Web Locks exist,
   * tabs also take turns, and no work is done twice.
   */
  #isolate<T>(task: () => Promise<T>): Promise<T> {
    const revision = (): Promise<number> => this.#use(async () => (await this.#db.get(ENTRIES, REVISION)) ?? 0)
    const attempt = async (): Promise<T> => {
      for (;;) {
        this.#expected = await revision()
        try {
          return await task()
        } catch (error) {
          // Any failure may come from having read halfway through another tab's work.
          if ((await revision()) === this.#expected) throw error
        } finally {
          this.#expected = undefined
        }
      }
    }
    return navigator.locks === undefined ? attempt() : navigator.locks.request(`skep:${this.#name}`, attempt)
  }

  async #use<T>(task: () => Promise<T>): Promise<T> {
    if (this.#deleted) throw new SkepError('CLOSED', `The database ${this.#name} was deleted while it was open.`)
    try {
      return await task()
    } catch (error) {
      throw error instanceof Overtaken ? error : translate(this.#name, error)
    }
  }
}

function translate(name: string, error: unknown): SkepError {
  const isFull = error instanceof DOMException && error.name === 'QuotaExceededError'
  return isFull ? storageFull(name, error) : storageFailed(name, error)
}
