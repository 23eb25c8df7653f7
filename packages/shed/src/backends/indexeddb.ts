import { SkepError } from '@skep/errors'
import type { Backend, Change, Entry, FileRepair, KeyRange, Persistence, Sharing } from '../backend.js'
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
      const request = indexedDB.open(name, 1)
      request.onupgradeneeded = () => request.result.createObjectStore(ENTRIES)
      return new IndexedDbBackend(name, await result(request))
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
  readonly #db: IDBDatabase
  #channel: BroadcastChannel | undefined
  /** The revision at which the running task began to read. */
  #expected: number | undefined
  #deleted = false

  readonly sharing: Sharing = {
    isolate: (task) => this.#isolate(task),
    post: (message) => this.#channel?.postMessage(message),
    listen: (listener) => this.#channel?.addEventListener('message', (event) => listener(event.data)),
  }

  constructor(name: string, db: IDBDatabase) {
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
      const store = this.#entries('readonly')
      return Promise.all(keys.map((key) => result(store.get(key as Key))))
    })
  }

  range({ gte, lt, limit, reverse }: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    return this.#use(async () => {
      const range = IDBKeyRange.bound(gte, lt, false, true)
      const store = this.#entries('readonly')
      if (!reverse) {
        const [keys, values] = await Promise.all([
          result(store.getAllKeys(range, limit)),
          result(store.getAll(range, limit)),
        ])
        return keys.map((key, i): Entry => [new Uint8Array(key as ArrayBuffer), values[i]])
      }
      const entries: Entry[] = []
      const request = store.openCursor(range, 'prev')
      let cursor = await result(request)
      while (cursor !== null && entries.push([new Uint8Array(cursor.key as ArrayBuffer), cursor.value]) < limit) {
        cursor.continue()
        cursor = await result(request)
      }
      return entries
    })
  }

  write(changes: readonly Change[]): Promise<void> {
    return this.#use(async () => {
      const store = this.#entries('readwrite')
      const revision: number = (await result(store.get(REVISION))) ?? 0
      if (revision !== (this.#expected ?? revision)) throw new Overtaken()
      try {
        store.put(revision + 1, REVISION)
        for (const { key, value } of changes) {
          if (value === undefined) store.delete(key as Key)
          // Copied, because a view would be stored with the whole buffer behind it.
          else store.put(new Uint8Array(value), key as Key)
        }
      } catch (error) {
        store.transaction.abort()
        throw error
      }
      await commit(store)
    })
  }

  flush(): Promise<void> {
    return this.#use(async () => {
      const store = this.#entries('readwrite', 'strict')
      store.put(true, 'flushed')
      await commit(store)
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
    const revision = (): Promise<number> =>
      this.#use(async () => (await result(this.#entries('readonly').get(REVISION))) ?? 0)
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

  #entries(mode: IDBTransactionMode, durability: IDBTransactionDurability = 'relaxed'): IDBObjectStore {
    return this.#db.transaction(ENTRIES, mode, { durability }).objectStore(ENTRIES)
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

function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result)
    request.onerror = () => reject(request.error)
  })
}

/** Commits without waiting to hear of each request, which saves a round trip. */
function commit({ transaction }: IDBObjectStore): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve()
    transaction.onabort = () => reject(transaction.error)
    transaction.commit()
  })
}

function translate(name: string, error: unknown): SkepError {
  const isFull = error instanceof DOMException && error.name === 'QuotaExceededError'
  return isFull ? storageFull(name, error) : storageFailed(name, error)
}
