/** Reads and writes of one IndexedDB transaction, in few requests and short steps. */
import { compareBytes } from '@skep/hex'
import type { Change, Entry } from '../backend.js'
import { toText } from './memory.js'

export type Key = Uint8Array<ArrayBuffer>

/** A few milliseconds of the page's thread. */
const CHANGES_PER_STEP = 128
/** From this many keys on, it pays to read a range that has them all. */
const FEWEST_FOR_A_RANGE = 8

export function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result)
    request.onerror = () => reject(request.error)
  })
}

export async function readKeys(
  store: IDBObjectStore,
  keys: readonly Uint8Array[],
): Promise<(Uint8Array | undefined)[]> {
  const range = narrowRange(keys)
  const entries = range && (await readRange(store, range, 2 * keys.length))
  if (entries && entries.length < 2 * keys.length) {
    const values = new Map(entries.map(([key, value]) => [toText(key), value]))
    return keys.map((key) => values.get(toText(key)))
  }
  const requests = keys.map((key) => store.get(key as Key))
  // Requests finish in order, and an event for each would cost more than the read.
  if (requests.length > 0) await result(requests.at(-1) as IDBRequest)
  return requests.map((request) => {
    if (request.error) throw request.error
    return request.result
  })
}

export async function readRange(store: IDBObjectStore, range: IDBKeyRange, limit: number): Promise<Entry[]> {
  const [keys, values] = await Promise.all([result(store.getAllKeys(range, limit)), result(store.getAll(range, limit))])
  return keys.map((key, i): Entry => [new Uint8Array(key as ArrayBuffer), values[i]])
}

export async function readBackwards(store: IDBObjectStore, range: IDBKeyRange, limit: number): Promise<Entry[]> {
  const entries: Entry[] = []
  const request = store.openCursor(range, 'prev')
  let cursor = await result(request)
  while (cursor !== null && entries.push([new Uint8Array(cursor.key as ArrayBuffer), cursor.value]) < limit) {
    cursor.continue()
    cursor = await result(request)
  }
  return entries
}

/** Applies the changes and commits, or else aborts. */
export async function commit(store: IDBObjectStore, changes: readonly Change[] = []): Promise<void> {
  const { transaction } = store
  const ended = new Promise<boolean>((resolve) => {
    transaction.oncomplete = () => resolve(true)
    transaction.onabort = () => resolve(false)
  })
  try {
    for (const [i, { key, value }] of changes.entries()) {
      // Copied, because a view would be stored with the whole buffer behind it.
      const request: IDBRequest = value ? store.put(new Uint8Array(value), key as Key) : store.delete(key as Key)
      // The transaction stays open for what follows a request's event.
      if (i % CHANGES_PER_STEP === CHANGES_PER_STEP - 1) await result(request)
    }
    // Without waiting to hear of each request, which saves a round trip.
    transaction.commit()
  } catch (error) {
    try {
      transaction.abort()
    } catch {
      // The browser has aborted it, and says why.
    }
    await ended
    throw transaction.error ?? error
  }
  if (!(await ended)) throw transaction.error
}

/** The range of keys that rise, and differ so little in their last bytes that few others can lie between them. */
function narrowRange(keys: readonly Uint8Array[]): IDBKeyRange | undefined {
  const [first, last] = [keys[0], keys.at(-1)]
  if (keys.length < FEWEST_FOR_A_RANGE || !first || first.length !== last?.length) return undefined
  const distance = last.reduce((sum, byte, i) => sum * 256 + byte - (first[i] as number), 0)
  const rises = (): boolean => keys.every((key, i) => i === 0 || compareBytes(keys[i - 1] as Uint8Array, key) < 0)
  return distance < 1.5 * keys.length && rises() ? IDBKeyRange.bound(first, last) : undefined
}
