import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Socket } from 'node:net'

/** About what one packet carries. */
const PACKET = 1400

export interface Conditions {
  /** The milliseconds that a round trip gains. */
  roundTrip?: number
  /** Bytes a second, in each direction. What is sent faster queues without limit, as in the worst of modems. */
  rate?: number
}

export interface Proxy {
  /** The node's address, by way of the proxy. */
  readonly address: string
  /** Set them at any time. */
  conditions: Conditions
  connections: number
  /** The bytes that have come through, towards the node and from it. */
  readonly carried: { up: number; down: number }
  /** The longest chain so far of answers that each came before the next question, on the latest connection. */
  roundTrips: number
  /** Makes the open connections drop everything without a sign, as after sleep. New ones work, unless it is `lasting`. */
  silence(options?: { lasting?: boolean }): void
  /** Ends a silence by resetting the connections that it has struck. */
  revive(): void
  close(): void
}

/** A poor network between an app and the node at the multiaddr `target`, which is on loopback. */
export async function startProxy(target: string, conditions: Conditions = {}): Promise<Proxy> {
  const sockets = new Set<Socket>()
  const silenced = new WeakSet<Socket>()
  let isSilent = false
  /** When each direction has sent all that it has queued. Connections share it. */
  const freeAt = { up: 0, down: 0 }

  const carry = (from: Socket, to: Socket, way: 'up' | 'down', seen: { up: number; down: number }): void => {
    const queue: { dueAt: number; piece: Buffer | undefined; depth: number }[] = []
    const release = (): void => {
      for (let next = queue[0]; next !== undefined; next = queue[0]) {
        if (next.dueAt > performance.now()) return void setTimeout(release, next.dueAt - performance.now())
        queue.shift()
        if (silenced.has(from) || to.destroyed) continue
        if (next.piece === undefined) return void to.end()
        seen[way] = Math.max(seen[way], next.depth)
        if (way === 'down') proxy.roundTrips = seen.down
        proxy.carried[way] += next.piece.length
        to.write(next.piece)
      }
    }
    const enqueue = (piece: Buffer | undefined): void => {
      const { roundTrip = 0, rate = Infinity } = proxy.conditions
      if (silenced.has(from)) return
      freeAt[way] = Math.max(freeAt[way], performance.now()) + (1000 * (piece?.length ?? 0)) / rate
      const depth = way === 'up' ? seen.down + 1 : seen.up
      if (queue.push({ dueAt: freeAt[way] + roundTrip / 2, piece, depth }) === 1) release()
    }
    sockets.add(from.setNoDelay())
    from.on('error', () => {})
    from.on('data', (data: Buffer) => {
      const size = proxy.conditions.rate === undefined ? data.length : PACKET
      for (let at = 0; at < data.length; at += size) enqueue(data.subarray(at, at + size))
    })
    from.on('close', () => {
      sockets.delete(from)
      enqueue(undefined)
    })
  }

  const server = createServer((near) => {
    const far = connect(Number(/tcp\/(\d+)/.exec(target)?.[1]), '127.0.0.1')
    const seen = { up: 0, down: 0 }
    proxy.connections++
    if (isSilent) silenced.add(near).add(far)
    carry(near, far, 'up', seen)
    carry(far, near, 'down', seen)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const proxy: Proxy = {
    address: target.replace(/tcp\/\d+/, `tcp/${(server.address() as AddressInfo).port}`),
    conditions,
    connections: 0,
    carried: { up: 0, down: 0 },
    roundTrips: 0,
    silence({ lasting = false } = {}) {
      isSilent = lasting
      for (const socket of sockets) silenced.add(socket)
    },
    revive() {
      isSilent = false
      for (const socket of sockets) if (silenced.has(socket)) socket.destroy()
    },
    close() {
      server.close()
      for (const socket of sockets) socket.destroy()
    },
  }
  return proxy
}
