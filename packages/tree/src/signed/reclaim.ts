import { isUnavailable, type Store } from '@skep/store'

const PAGE_SIZE = 256

/**
 * Puts chunks that are in this store into `hold`, and into the outbox, as if they had been written now.
 *
 * What was dropped stays in the cache for a while, and a writer that finds it there builds on it. That may be the only
 * copy, so it must not be evicted from under the new writes.
 * @param sources - The addresses. Each source ends at the first page that the store lacks some of, since the rest of
 * it can only be elsewhere.
 */
export function reclaim(
  store: Store,
  hold: string,
  sources: Iterable<Iterable<string> | AsyncIterable<string>>,
): Promise<void> {
  return store.holds.stage(hold, async (staging) => {
    const keep = async (addresses: readonly string[]): Promise<boolean> => {
      const chunks = (await store.getMany(addresses, { local: true })).filter((chunk) => chunk !== undefined)
      await store.putMany(chunks, { hold: staging })
      return chunks.length === addresses.length
    }
    for (const source of sources) {
      const page: string[] = []
      try {
        for await (const address of source) if (page.push(address) === PAGE_SIZE && !(await keep(page.splice(0)))) break
        await keep(page)
      } catch (error) {
        if (!isUnavailable(error)) throw error
      }
    }
  })
}
