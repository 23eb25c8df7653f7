/** The other process: a node on disk with a blob of the given size, and a bare stream of as many bytes. */
import { putBlob } from '@skep/blobs'
import { randomBytes } from '@skep/hex'
import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import { serveBare } from './bare.js'

export interface Source {
  node: string
  webSocket: string
  bare: string
  chunks: string[]
}

const [name, size] = [process.argv[2], Number(process.argv[3])]
const store = await openStore({ name })
const chunks: string[] = []
store.additions.subscribe((address) => chunks.push(address))
function* pieces(): Generator<Uint8Array> {
  for (let at = 0; at < size; at += 1 << 20) yield randomBytes(Math.min(1 << 20, size - at))
}
await putBlob(store, pieces(), { hold: 'source' })
await store.collect()
const node = await startNode({ store, quota: Infinity })
const [tcp = '', webSocket = ''] = [false, true].map((isWs) => node.addresses.find((at) => at.includes('/ws') === isWs))
process.on('message', () => process.send?.(process.memoryUsage.rss()))
process.on('disconnect', () => store.close().then(() => process.exit()))
process.send?.({ node: tcp, webSocket, bare: await serveBare(size), chunks } satisfies Source)
