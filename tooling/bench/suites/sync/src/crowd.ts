/** Many apps on one node, which is in another process. Each has a store, a key and a WebSocket, and watches one slot. */
import { median, report, seconds } from '@skep/bench'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { connect } from '@skep/network'
import { createSigner } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'
import type { Source } from './source.js'

const AT_ONCE = 20
const SAMPLES = 100

/** @param memory - Resolves to the bytes that the node's process has resident. */
export async function crowd(relay: Source, memory: () => Promise<number>, count: number): Promise<void> {
  const [signer, before] = [createSigner(), await memory()]
  const join = async (): Promise<Store> => {
    const store = await openStore()
    await connect(store, relay.webSocket).ready({ timeout: Infinity })
    return store
  }
  const feedOf = (app: number): { user: string; name: string } => ({ user: signer.address, name: `app ${app}` })
  const apps: Store[] = []
  while (apps.length < count) {
    apps.push(...(await Promise.all(Array.from({ length: Math.min(AT_ONCE, count - apps.length) }, join))))
  }
  const arrivals = apps.map((store, i) => new FeedReader({ store, feed: feedOf(i) }).follow({ from: 0 }).next())
  for (const arrival of arrivals) arrival.catch(() => {})
  const writing = await join()

  const times: number[] = []
  for (let i = 0; i < Math.min(SAMPLES, count); i++) {
    const app = Math.floor((i * count) / Math.min(SAMPLES, count))
    const writer = new FeedWriter({ store: writing, feed: feedOf(app), signer })
    times.push(1000 * (await seconds(() => Promise.all([writer.append('update', { local: true }), arrivals[app]]))))
  }
  const after = await memory()
  report(`${count} connected apps: the node's resident memory`, after / 1e6, 'MB')
  report('  for each app', (after - before) / count / 1000, 'kB')
  report('  an update from one app to another: median', median(times), 'ms')
  report('  95th percentile', times.sort((a, b) => a - b)[Math.floor(times.length * 0.95)] as number, 'ms')
  await Promise.all([writing, ...apps].map((store) => store.close()))
}
