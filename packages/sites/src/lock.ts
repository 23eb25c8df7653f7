import { TaskQueue } from '@skep/errors/internal'
import type { Store } from '@skep/store'
import type { Site } from './site.js'

const queues = /* @__PURE__ */ new WeakMap<Store, Map<string, TaskQueue>>()

/** Work on one site's holds takes turns, also across tabs: pruning must not release what a write is about to name. */
export async function withLock<T>({ store, hold }: Site, task: () => Promise<T>): Promise<T> {
  const locks = globalThis.navigator?.locks
  if (locks !== undefined) return locks.request(`skep/${store.id}/${hold}`, task)
  const sites = queues.get(store) ?? new Map<string, TaskQueue>()
  const queue = sites.get(hold) ?? new TaskQueue()
  queues.set(store, sites.set(hold, queue))
  return queue.run(task)
}
