import { epochValidator } from '@skep/feeds/epoch'
import { type Link, openStore, type Store } from '@skep/store'

/** An empty store in memory that takes every kind of chunk that the samples have. */
export function openRelay(): Promise<Store> {
  return openStore({ validators: [epochValidator] })
}

/** Connects `store` to `relay` while `work` runs. Then closes the relay, and leaves no debt to it behind. */
export async function whileConnected<T>(store: Store, relay: Store, work: (link: Link) => Promise<T>): Promise<T> {
  const known = (await store.outbox.remotes()).map(({ id }) => id)
  const link = store.connect(relay)
  try {
    return await work(link)
  } finally {
    await link.close()
    await relay.close()
    for (const { id } of await store.outbox.remotes()) if (!known.includes(id)) await store.outbox.forget(id)
  }
}
