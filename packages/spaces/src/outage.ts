import type { Store } from '@skep/store'
import { isOutage } from '@skep/store/internal'

/** For `catch`, where there is a way on without the remotes. */
export function unlessOutage(error: unknown): undefined {
  if (!isOutage(error)) throw error
}

/**
 * Whether a store has all that others have sent without asking anybody: they send to it, and it has never had a remote.
 * Any other store that cannot ask may have only a part.
 */
export async function isHub(store: Store): Promise<boolean> {
  if (store.connected || (await store.outbox.remotes()).length > 0) return false
  return (await store.holds.list('received')).length > 0
}
