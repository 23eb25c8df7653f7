import { isSkepError } from '@skep/errors'
import { isUnavailable, type Store } from '@skep/store'

/** Whether something failed only because the remotes cannot be asked, or do not have it yet. */
export function isOutage(error: unknown): boolean {
  return isUnavailable(error) || isSkepError(error, 'UNREACHABLE')
}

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
