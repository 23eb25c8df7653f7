import { type ChunkValidator, contentValidator, singleOwnerValidator } from '@skep/chunk'
import { checkInteger, invalidArgument, refuseOptions } from '@skep/errors/internal'
import { deleteShed, type ShedOptions, shedExists } from '@skep/shed'
import { openPackedShed } from '@skep/shed/internal'
import { Core } from './core.js'
import { openTables } from './db/tables.js'
import { Store } from './store.js'
import { UNSURE } from './unsure.js'

/** What {@link openStore} takes. */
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
 * A folder of an earlier release is upgraded, and one on a full or read-only disk opens for reading.
 *
 * @example
 * ```ts
 * const store = await openStore({ name: './data', encryption: withPassword(password) })
 * await store.put(createContentChunk(bytes), { hold: 'notes' })
 * await store.close()
 * ```
 * @throws {@link SkepError} `STORAGE_LOCKED`, `STORAGE_DAMAGED`, `WRONG_PASSWORD` or `UNSUPPORTED_VERSION`
 */
export async function openStore(options: StoreOptions = {}): Promise<Store> {
  // `openStore('./data')` would otherwise keep nothing.
  if (typeof options !== 'object') throw invalidArgument('options', "an object such as { name: './data' }", options)
  refuseOptions(
    options,
    ['encryptStorage', 'secretForStorageKey', 'password', 'secret', 'encrypt'],
    'Give `encryption: withPassword(password)`.',
  )
  refuseOptions(
    options,
    ['wipeStorage', 'instanceIdHash', 'nHashCharsForSubDirs', 'storageInitTimeout'],
    'Use `name`, and `wipe` to start afresh.',
  )
  const { name, cacheCapacity = 256 << 20 } = options
  if (cacheCapacity !== Infinity) checkInteger('cacheCapacity', cacheCapacity)
  if (options.wipe && name !== undefined) await deleteShed(name)

  const core = await openCore(options)
  try {
    const store = new Store(core, cacheCapacity)
    core.isUnsure = (await core.tables.private.first({ prefix: UNSURE })) !== undefined
    await store.holds.dropAbandoned()
    return store
  } catch (error) {
    await core.tables.shed.close()
    throw error
  }
}

export async function openCore(options: StoreOptions): Promise<Core> {
  const shed = await openPackedShed(options, 'data')
  try {
    return new Core(await openTables(shed), [contentValidator, singleOwnerValidator, ...(options.validators ?? [])])
  } catch (error) {
    await shed.close()
    throw error
  }
}

/** Whether there is a store called `name`, even a damaged one. */
export function storeExists(name: string): Promise<boolean> {
  return shedExists(name)
}

/** Deletes a store, if there is one. In Node it must be closed; other files in its folder stay. */
export function deleteStore(name: string): Promise<void> {
  return deleteShed(name)
}
