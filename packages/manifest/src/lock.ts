import { TaskQueue } from '@skep/internal/async'
import type { Store } from '@skep/store'

interface Lock {
  queue: TaskQueue
  users: number
}

const locksByStore = /* @__PURE__ */ new WeakMap<Store, Map<string, Lock>>()

/** Work on one hold takes turns, also across tabs, so that one task cannot release what another is about to count on. */
export async function withLock<T>({ store, hold }: { store: Store; hold: string }, task: () => Promise<T>): Promise<T> {
  const shared = globalThis.navigator?.locks
  if (shared !== undefined) return shared.request(`skep/${store.id}/${hold}`, task)
  const locks = locksByStore.get(store) ?? new Map<string, Lock>()
  const lock = locks.get(hold) ?? { queue: new TaskQueue(), users: 0 }
  locksByStore.set(store, locks.set(hold, lock))
  lock.users++
  try {
    return await lock.queue.run(task)
  } finally {
    if (--lock.users === 0) locks.delete(hold)
  }
}
