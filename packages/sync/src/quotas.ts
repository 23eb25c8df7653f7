import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import type { Store } from '@skep/store'

const QUOTAS = 'skep/sync/quota'

/** What a store keeps for one client. */
export interface Usage {
  /** The client's name. On a node that is its peer id. */
  client: string
  /** The hold that has its data. Drop it to release that data. */
  hold: string
  chunks: number
  bytes: number
  /** Its own quota, if it has one in place of the default. */
  quota?: number
}

/**
 * The clients that have data or a quota of their own in a store that is served with a `quota`, largest first.
 * @param hold - Where the host keeps what peers send.
 */
export async function listUsage(store: Store, hold = 'received'): Promise<Usage[]> {
  const usage = new Map<string, Usage>()
  for (const { name, chunks, bytes } of await store.holds.list(hold)) {
    const client = name.slice(hold.length + 1)
    if (client !== '') usage.set(client, { client, hold: name, chunks, bytes })
  }
  for await (const [key, value] of store.private.entries(QUOTAS)) {
    const client = key.slice(QUOTAS.length + 1)
    const used = usage.get(client) ?? { client, hold: `${hold}/${client}`, chunks: 0, bytes: 0 }
    usage.set(client, { ...used, quota: Number(decodeUtf8(value)) })
  }
  return [...usage.values()].sort((a, b) => b.bytes - a.bytes)
}

/**
 * Gives one client a quota of its own, or with `undefined` the default again. It is kept in the store, and holds from
 * the next push on. What the client has stored stays, also if that is more.
 */
export async function setQuota(store: Store, client: string, bytes: number | undefined): Promise<void> {
  if (typeof client !== 'string' || !/^[^/]+$/.test(client)) throw invalidArgument('client', "a client's name", client)
  if (bytes === undefined) return store.private.delete(`${QUOTAS}/${client}`)
  if (bytes !== Infinity) checkInteger('The quota', bytes)
  return store.private.put(`${QUOTAS}/${client}`, encodeUtf8(String(bytes)))
}

export async function quotaOf(store: Store, client: string): Promise<number | undefined> {
  const stored = await store.private.get(`${QUOTAS}/${client}`)
  return stored && Number(decodeUtf8(stored))
}
