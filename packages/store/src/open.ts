import { type ChunkValidator, contentValidator, singleOwnerValidator } from '@skep/chunk'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { deleteShed, openShed, type ShedOptions, shedExists } from '@skep/shed'
import { Core } from './core.js'
import { openTables } from './db/tables.js'
import { Store } from './store.js'

export interface StoreOptions extends ShedOptions {
  /** The bytes of unheld chunks to keep before evicting the least recently used. 256 MiB by default. */
  cacheCapacity?: number
  /** Kinds of chunk to accept besides content chunks and single-owner chunks. */
  validators?: readonly ChunkValidator[]
  /** Deletes all that the store has before opening it. */
  wipe?: boolean
}

/**
 * Opens the store called `name`, creating it if it is new: a folder in Node, an IndexedDB database in browsers.
 * Without a name, the store is in memory.
 * @throws {@link SkepError} `STORAGE_LOCKED`, `WRONG_PASSWORD` or `UNSUPPORTED_VERSION`
 */
export async function openStore(options: StoreOptions = {}): Promise<Store> {
  // `openStore('./data')` would otherwise keep nothing.
  if (typeof options !== 'object') throw invalidArgument('options', "an object such as { name: './data' }", options)
  const { name, validators = [], cacheCapacity = 256 << 20 } = options
  if (cacheCapacity !== Infinity) checkInteger('cacheCapacity', cacheCapacity)
  if (options.wipe && name !== undefined) await deleteShed(name)

  const shed = await openShed(options)
  try {
    const core = new Core(await openTables(shed), [contentValidator, singleOwnerValidator, ...validators])
    const store = new Store(core, cacheCapacity)
    await store.holds.dropAbandoned()
    return store
  } catch (error) {
    await shed.close()
    throw error
  }
}

export function storeExists(name: string): Promise<boolean> {
  return shedExists(name)
}

/** Deletes a store, if there is one. In Node it must be closed; other files in its folder stay. */
export function deleteStore(name: string): Promise<void> {
  return deleteShed(name)
}
