/** The real hive and router on many nodes, joined by calls in place of sockets and with maps in place of stores. */
import { median, report } from '@skep/bench'
import { type Chunk, compareDistance, createContentChunk } from '@skep/chunk'
import { randomBytes, toHex } from '@skep/hex'
import { Hive, type Route, Router } from '@skep/network/internal'
import type { ChunkService } from '@skep/sync'
import { HOP_LIMIT } from '@skep/sync/internal'

class SimulatedNode implements Route {
  readonly overlay = toHex(randomBytes(32))
  readonly hive = new Hive<SimulatedNode>(this.overlay)
  readonly chunks = new Map<string, Chunk>()
  readonly router: Router
  readonly remote: ChunkService
  reads = 0

  constructor(onRead: (hops: number | undefined) => void) {
    const router = new Router(this.hive, {
      getMany: async (addresses) => addresses.map((address) => this.chunks.get(address)),
      putMany: async (chunks) => {
        for (const chunk of chunks) this.chunks.set(chunk.address, chunk)
        return []
      },
      watch: () => Promise.reject(new Error('Watches are not simulated.')),
    })
    this.router = router
    this.remote = {
      getMany: (addresses, options) => {
        this.reads++
        onRead(options.hops)
        return router.getMany(addresses, options)
      },
      putMany: (chunks, options) => router.putMany(chunks, options),
      watch: (address, options) => router.watch(address, options),
    }
  }
}

export async function simulate(count: number, chunkCount: number): Promise<void> {
  let hops = 0
  let nodes = Array.from({ length: count }, () => new SimulatedNode((left) => (hops = left ? HOP_LIMIT - left : hops)))
  for (const node of nodes) {
    for (const peer of node.hive.suggest(nodes)) {
      node.hive.add(peer)
      peer.hive.add(node)
    }
  }
  const anyNode = (): SimulatedNode => nodes[Math.floor(Math.random() * nodes.length)] as SimulatedNode
  const chunks = Array.from({ length: chunkCount }, () => createContentChunk(randomBytes(16)))
  for (const chunk of chunks) await anyNode().router.putMany([chunk])

  const readAll = async (): Promise<{ found: number; paths: number[] }> => {
    const result = { found: 0, paths: [] as number[] }
    for (const { address } of chunks) {
      hops = 0
      if ((await anyNode().router.getMany([address]))[0]) result.found += 100 / chunkCount
      result.paths.push(hops)
    }
    return result
  }
  const spread = (label: string, values: number[]): void => {
    report(`${label}, median`, median(values), '')
    report(`${label}, most`, Math.max(...values), '')
  }
  const isHome = ({ address }: Chunk): boolean =>
    nodes.reduce((a, b) => (compareDistance(address, a.overlay, b.overlay) < 0 ? a : b)).chunks.has(address)

  const { found, paths } = await readAll()
  report(`${count} simulated nodes: ${chunkCount} chunks, each read from anywhere, found`, found, '%')
  report('of the first 1,000, stored on the very nearest node', chunks.slice(0, 1000).filter(isHome).length / 10, '%')
  report('hops of a read, mean', paths.reduce((sum, length) => sum + length) / chunkCount, '')
  report('hops of a read, most', Math.max(...paths), '')
  spread(
    'peers of a node',
    nodes.map(({ hive }) => hive.size),
  )
  spread(
    'chunks on a node',
    nodes.map((node) => node.chunks.size),
  )
  spread(
    'reads that reach a node',
    nodes.map(({ reads }) => reads),
  )

  for (const gone of nodes.slice(0, count / 10)) for (const peer of gone.hive.peers()) peer.hive.remove(gone)
  nodes = nodes.slice(count / 10)
  report('found after a tenth of the nodes vanish, with no repair', (await readAll()).found, '%')
}
