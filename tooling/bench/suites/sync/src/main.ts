import { fork } from 'node:child_process'
import { once } from 'node:events'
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
import { startProxy } from '@skep/testing/proxy'
import { receiveBare } from './bare.js'
import { crowd } from './crowd.js'
import { firstScreens } from './first-screen.js'
import { simulate } from './simulation.js'
import { slowLink } from './slow-link.js'
import type { Source } from './source.js'

const SIZE = Number(process.env.SKEP_BENCH_MB ?? 256) * 1e6
const MB = SIZE / 1e6

function withSource(
  size: number,
  work: (source: Source, memory: () => Promise<number>) => Promise<void>,
): Promise<void> {
  return withFolder(async (folder) => {
    const child = fork(new URL('./source.ts', import.meta.url), [folder, String(size)])
    const memory = async (): Promise<number> => {
      child.send('memory')
      return (await once(child, 'message'))[0]
    }
    try {
      await work((await once(child, 'message'))[0], memory)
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
    const proxy = await startProxy(source.node)
    const bytes = (): number => proxy.carried.up + proxy.carried.down
    const syncUntilQuiet = async (): Promise<SkepNode> => {
      const node = await startNode({ store, peers: [proxy.address] })
      await until(() => node.status().peers[0]?.pulling === 'live')
      for (let before = -1; before !== bytes(); await setTimeout(1000)) before = bytes()
      return node
    }
    await (await syncUntilQuiet()).close()
    const before = bytes()
    await syncUntilQuiet()
    report(`a reconnect with nothing new, ${label}`, (bytes() - before) / 1000, 'kB', { atMost: 10 })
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

const PARTS: Record<string, () => Promise<void>> = {
  small: () =>
    withSource(4096, async (source) => {
      await reconnect(source, '4 kB in the store')
      await withStore((writing) => withStore((reading) => latency(source, writing, reading)))
    }),
  large: () =>
    withSource(SIZE, async (source) => {
      await transfer(source)
      await reconnect(source, `${MB} MB in the store`)
    }),
  screens: () => firstScreens(Number(process.env.SKEP_BENCH_WRITES ?? 3000)),
  slow: () => slowLink(1.5e6),
  crowd: () => withSource(4096, (source, memory) => crowd(source, memory, Number(process.env.SKEP_BENCH_APPS ?? 2000))),
  overlay: () => simulate(1000, 10_000),
}

for (const name of process.env.SKEP_BENCH_PARTS?.split(',') ?? Object.keys(PARTS)) {
  const part = PARTS[name]
  if (part === undefined) throw new Error(`SKEP_BENCH_PARTS has ${name}, which is none of ${Object.keys(PARTS)}.`)
  await part()
}
