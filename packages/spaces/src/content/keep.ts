/** Fetches every structure of a space without knowing what any of them is, by the inventories of its writers. */
import { getBlob } from '@skep/blobs'
import { isSkepError } from '@skep/errors'
import type { ReadOptions, Store } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { type Format, Log, type Scope } from '@skep/structure'
import { keepEach } from '@skep/structure/internal/many-writers'
import { addressesOf, decodeEnvelope } from '../format/update.js'
import { MOST_LOGS } from '../limits.js'
import type { Content } from './content.js'
import { decodeItem, INVENTORY } from './inventory.js'

const LARGEST_LIST = 32 << 20
const CHUNKS_PER_READ = 512

/** Resolves once all that there is now is in holds below `hold`, and goes on until `options.signal` aborts. */
export async function keepContent(scope: Scope, content: Content, hold: string, options: ReadOptions): Promise<void> {
  const { store } = scope
  const started = new Map<string, Promise<void>>()
  const failures: unknown[] = []
  const start = (user: string, topic: string, format: Format<void>): void => {
    const path = `${user}/${topic}`
    if (started.has(path)) return
    const config = { store, feed: { user, topic }, secret: content.rawKeyring, hold: `${hold}/${path}` }
    const keeping = new Log(config, format, scope).keepOffline(options)
    const excused = keeping.catch((error) =>
      scope.excuse(error, { user, hasOthers: isSkepError(error, 'KEY_MISSING') }, options),
    )
    started.set(
      path,
      excused.catch((error) => void failures.push(error)),
    )
  }
  const updates: Format<void> = {
    async decode({ payload }, options) {
      const { attached } = decodeEnvelope(payload)
      if (typeof attached !== 'string') return fetchAll(store, attached, options)
      return fetchAll(
        store,
        addressesOf(await getBlob(store, attached, { ...options, maxSize: LARGEST_LIST })),
        options,
      )
    },
  }
  const inventoryOf = (user: string): Format<void> => {
    const topics = new Set<string>()
    return {
      async decode({ payload }, options) {
        const { kind, hashes } = decodeItem(decodeEnvelope(payload).payload)
        if (kind === 'chunks') return fetchAll(store, hashes, options)
        for (const topic of hashes) if (topics.size < MOST_LOGS && topics.add(topic)) start(user, topic, updates)
      },
    }
  }
  await keepEach(scope, content.writers, async ({ user }) => start(user, INVENTORY, inventoryOf(user)), options)
  // The inventories add to this as they are read.
  for (const keeping of started.values()) await keeping
  if (failures.length > 0) throw failures[0]
}

async function fetchAll(store: Store, addresses: readonly string[], options: ReadOptions): Promise<void> {
  let missing: string | undefined
  for (let from = 0; from < addresses.length; from += CHUNKS_PER_READ) {
    const batch = addresses.slice(from, from + CHUNKS_PER_READ)
    const found = await store.getMany(batch, options)
    missing ??= batch.find((_, i) => found[i] === undefined)
  }
  if (missing !== undefined) throw chunkMissing(missing)
}
