import { SkepError } from '@skep/errors'
import type { Backend, Change, Entry, FileRepair, KeyRange, Persistence, Sharing } from '../backend.js'
import { storageFailed, storageFull } from '../backend.js'
import { toText } from './memory.js'

const ENTRIES = 'entries'
/** Counts the writes. A string, so it lies outside every range of binary keys. */
const REVISION = 'revision'
const LARGEST_KEPT_VALUE = 512
const MOST_KEPT_VALUES = 256

type Key = Uint8Array<ArrayBuffer>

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
  #kept = { at: -1, values: new Map<string, Uint8Array>() }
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
  }

  async connect(): Promise<this> {
    await this.#connection()
    this.#channel = new BroadcastChannel(`skep:${this.#name}`)
    return this
  }

  async getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    const kept = this.#keptNow()
    const known = keys.length === 1 && kept?.get(toText(keys[0] as Uint8Array))
    if (known) return [known.slice()]
    const values = await this.#use('readonly', async (store) => {
      const requests = keys.map((key) => store.get(key as Key))
      // Requests finish in order, and an event for each would cost more than the read.
      if (requests.length > 0) await result(requests.at(-1) as IDBRequest)
      return requests.map((request): Uint8Array | undefined => {
        if (request.error) throw request.error
        return request.result
      })
    })
    if (keys.length <= 2) keys.forEach((key, i) => void this.#keep(kept, { key, value: values[i] }))
    return values
  }

  range({ gte, lt, limit, reverse }: KeyRange & { limit: number; reverse: boolean }): Promise<Entry[]> {
    return this.#use('readonly', async (store) => {
      const range = IDBKeyRange.bound(gte, lt, false, true)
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
    return this.#use('readwrite', async (store) => {
      const kept = this.#keptNow()
      const revision = kept ? this.#kept.at : await revisionOf(store)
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
    const attempt = async (): Promise<T> => {
      for (;;) {
        this.#expected = await revision()
        if (this.#kept.at !== this.#expected) this.#kept = { at: this.#expected, values: new Map() }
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

  /** The kept rows, while the lock makes sure that they are current. */
  #keptNow(): Map<string, Uint8Array> | undefined {
    return navigator.locks !== undefined && this.#kept.at === this.#expected ? this.#kept.values : undefined
  }

  #keep(kept: Map<string, Uint8Array> | undefined, { key, value }: Change): void {
    const text = toText(key)
    if (key[0] === 0 && value) this.#essentials.set(text, { key: key.slice(), value: value.slice() })
    if (!kept?.delete(text) && (kept?.size ?? 0) >= MOST_KEPT_VALUES) kept?.clear()
    if (value && value.length <= LARGEST_KEPT_VALUE) kept?.set(text, value.slice())
  }

  #connection(): Promise<IDBDatabase> {
    if (this.#db !== undefined) return this.#db
    const request = indexedDB.open(this.#name, 1)
    request.onupgradeneeded = () => {
      const store = request.result.createObjectStore(ENTRIES)
      for (const { key, value } of this.#essentials.values()) store.put(value, key as Key)
    }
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
