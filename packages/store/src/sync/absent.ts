import { selects } from '../names.js'
import type { Store } from '../store.js'

/** Whether a remote that is sent the writes to `hold` is not connected, and so may have what the others lack. */
export async function hasAbsentRemote(store: Store, hold: string): Promise<boolean> {
  const here = [...store.internals.connections].map(({ id }) => id)
  return (await store.outbox.remotes()).some(({ id, push }) => selects(push, hold) && !here.includes(id))
}
