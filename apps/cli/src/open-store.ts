import { isSkepError } from '@skep/errors'
import { epochValidator } from '@skep/feeds/epoch'
import { delay } from '@skep/internal/async'
import { openStore, type Store, withPassword } from '@skep/store'
import type { Context } from './context.js'
import { readPassword } from './credentials.js'

/** A host stops taking commands a moment before it has closed the store. */
const PATIENCE_WITH_LOCK = 2000

/** Opens the store in the data folder. Commands call `context.store()`, which also closes it. */
export async function openFolderStore(context: Context, passwordFile: string | undefined): Promise<Store> {
  const encryption = passwordFile === undefined ? undefined : withPassword(await readPassword(context, passwordFile))
  for (const deadline = Date.now() + PATIENCE_WITH_LOCK; ; await delay(100, context.signal)) {
    try {
      return await openStore({ name: context.datadir, encryption, validators: [epochValidator] })
    } catch (error) {
      if (!isSkepError(error, 'STORAGE_LOCKED') || Date.now() > deadline) throw error
    }
  }
}
