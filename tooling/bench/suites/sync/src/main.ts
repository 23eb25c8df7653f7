import { fork } from 'node:child_process'
import { once } from 'node:events'
import { type AddressInfo, createServer, connect as dialTcp } from 'node:net'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { inTurns, median, report, seconds, withFolder } from '@skep/bench'
import { hashBlob } from '@skep/blobs'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { connect } from '@skep/network'
import { type Contact, type SkepNode, startNode } from '@skep/network/node'
import { createSigner } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'
import { ALL_CHUNKS } from '@skep/sync'
import { receiveBare } from './bare.js'
import { simulate } from './simulation.js'
import type { Source } from './source.js'

const SIZE = Number(process.env.SKEP_BENCH_MB ?? 256) * 1e6
const MB = SIZE / 1e6

function withSource(size: number, work: (source: Source) => Promise<void>): Promise<void> {
  return withFolder(async (folder) => {
    const child = fork(new URL('./source.ts', import.meta.url), [folder, String(size)])
    try {
      await work((await once(child, 'message'))[0])
    } finally {
      child.disconnect()
      await once(child, 'exit')
    }
  })
}

function withStore<T>(work: (store: Store) => Promise<T>): Promise<T> {
  return withFolder(async (folder) => {
    const store = await openStore({ name: join(folder, 'store') })
    return work(store).finally(() => store.close())
  })
}

async function until(condition: () => boolean): Promise<void> {
  while (!condition()) await setTimeout(10)
}

function withPeer<T>(address: string, work: (peer: Contact['remote']) => Promise<T>): Promise<T> {
  return withStore(async (store) => {
    const node = await startNode({ store, light: true, peers: [address] })
    await until(() => node.hive.size > 0)
    return work((node.contacts()[0] as Contact).remote)
  })
}

async function transfer(source: Source): Promise<void> {
  const read = async (peer: Contact['remote']): Promise<void> => {
    const left = [...source.chunks]
    const worker = async (): Promise<void> => {
      while (left.length > 0) {
        if ((await peer.getMany(left.splice(0, 512))).includes(undefined)) throw new Error('A chunk is missing.')
      }
    }
    await Promise.all([worker(), worker(), worker(), worker()])
  }
  const times = await inTurns(3, {
    bare: () => receiveBare(source.bare, SIZE),
    hashed: () => receiveBare(source.bare, SIZE, hashBlob),
    verified: () => withPeer(source.node, (peer) => seconds(() => read(peer))),
    stored: () => withPeer(source.node, (peer) => seconds(() => peer.pull(ALL_CHUNKS))),
  })
  report(`${MB} MB between two processes: a bare libp2p stream`, MB / times.bare, 'MB/s')
  report('the bare stream, only hashed: the most that verifying allows', MB / times.hashed, 'MB/s')
  report('  as a share of the bare stream', times.bare / times.hashed, '×')
  report('read from disk, sent and verified', MB / times.verified, 'MB/s')
  report('  as a share of the bare stream', times.bare / times.verified, '×', { atLeast: 0.5 })
  report('also stored and flushed, with signed receipts', MB / times.stored, 'MB/s')
  report('  as a share of the bare stream', times.bare / times.stored, '×', { atLeast: 0.5 })
}

/** Counts every byte of the TCP connection, handshakes included, between two mirrors that have the same. */
function reconnect(source: Source, label: string): Promise<void> {
  return withStore(async (store) => {
    let bytes = 0
    const proxy = createServer((near) => {
      const far = dialTcp(Number(source.node.split('/')[4]), '127.0.0.1')
      for (const socket of [near, far]) socket.on('data', (piece) => (bytes += piece.length)).on('error', () => {})
      near.pipe(far).pipe(near)
    })
    await once(proxy.listen(0, '127.0.0.1'), 'listening')
    const address = source.node.replace(/tcp\/\d+/, `tcp/${(proxy.address() as AddressInfo).port}`)
    const syncUntilQuiet = async (): Promise<SkepNode> => {
      const node = await startNode({ store, peers: [address] })
      await until(() => node.status().peers[0]?.pulling === 'live')
      for (let before = -1; before !== bytes; await setTimeout(1000)) before = bytes
      return node
    }
    await (await syncUntilQuiet()).close()
    bytes = 0
    await syncUntilQuiet()
    report(`a reconnect with nothing new, ${label}`, bytes / 1000, 'kB', { atMost: 10 })
    proxy.close()
  })
}

async function latency(relay: Source, writing: Store, reading: Store): Promise<void> {
  await Promise.all([writing, reading].map((store) => connect(store, relay.node).ready()))
  const signer = createSigner()
  const feed = { user: signer.address, name: 'latency' }
  const writer = new FeedWriter({ store: writing, feed, signer })
  const updates = new FeedReader({ store: reading, feed }).follow({ from: 0 })[Symbol.asyncIterator]()
  const times: number[] = []
  for (let i = 0; i < 300; i++) {
    const arrival = updates.next()
    await setTimeout(5)
    times.push(1000 * (await seconds(() => Promise.all([writer.append(`update ${i}`), arrival]))))
  }
  report('a write reaches a subscriber through a relay, on disk: median', median(times), 'ms', { atMost: 20 })
  report('  95th percentile', times.sort((a, b) => a - b)[285] as number, 'ms')
}

await withSource(4096, async (source) => {
  await reconnect(source, '4 kB in the store')
  await withStore((writing) => withStore((reading) => latency(source, writing, reading)))
})
await withSource(SIZE, async (source) => {
  await transfer(source)
  await reconnect(source, `${MB} MB in the store`)
})
await simulate(1000, 10_000)
