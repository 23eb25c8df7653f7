import { isSkepError } from '@skep/errors'
import { epochValidator } from '@skep/feeds/epoch'
import { delay } from '@skep/internal/async'
import { openStore, type Store, type StoreOptions, withPassword } from '@skep/store'
import type { Context } from './context.js'
import { readPassword } from './credentials.js'

/** A host stops taking commands a moment before it has closed the store. */
const PATIENCE_WITH_LOCK = 2000

/** What it takes to open or repair the store in the data folder. */
export async function storeOptions(
  context: Context,
  passwordFile: string | undefined,
): Promise<StoreOptions & { name: string }> {
  const encryption = passwordFile === undefined ? undefined : withPassword(await readPassword(context, passwordFile))
  return { name: context.datadir, encryption, validators: [epochValidator] }
}

/** Opens the store in the data folder. Commands call `context.store()`, which also closes it. */
export async function openFolderStore(context: Context, passwordFile: string | undefined): Promise<Store> {
  const options = await storeOptions(context, passwordFile)
  for (const deadline = Date.now() + PATIENCE_WITH_LOCK; ; await delay(100, context.signal)) {
    try {
      return await openStore(options)
    } catch (error) {
      if (!isSkepError(error, 'STORAGE_LOCKED') || Date.now() > deadline) throw error
    }
  }
}
