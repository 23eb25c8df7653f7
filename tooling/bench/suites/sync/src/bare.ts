/** The baseline: bytes over a libp2p stream with the same transport, encryption and multiplexer, and nothing else. */
import { once } from 'node:events'
import { noise } from '@chainsafe/libp2p-noise'
import { yamux } from '@chainsafe/libp2p-yamux'
import { tcp } from '@libp2p/tcp'
import { multiaddr } from '@multiformats/multiaddr'
import { seconds } from '@skep/bench'
import { randomBytes } from '@skep/hex'
import { createLibp2p, type Libp2p } from 'libp2p'

const PROTOCOL = '/bench/bytes/1'

function create(listen: string[]): Promise<Libp2p> {
  return createLibp2p({
    addresses: { listen },
    transports: [tcp()],
    connectionEncrypters: [noise()],
    streamMuxers: [yamux()],
  })
}

/** Resolves to its address. */
export async function serveBare(size: number): Promise<string> {
  const libp2p = await create(['/ip4/127.0.0.1/tcp/0'])
  const piece = randomBytes(128 << 10)
  await libp2p.handle(PROTOCOL, async (stream) => {
    for (let sent = 0; sent < size; sent += piece.length) {
      stream.send(piece)
      while (stream.writableNeedsDrain) await once(stream, 'drain')
    }
    await stream.close()
  })
  return String(libp2p.getMultiaddrs()[0])
}

/** Gives what arrives to `consume`, and resolves to the seconds that it took. */
export async function receiveBare(
  address: string,
  size: number,
  consume: (pieces: AsyncIterable<Uint8Array>) => Promise<unknown> = discard,
): Promise<number> {
  const libp2p = await create([])
  const connection = await libp2p.dial(multiaddr(address))
  async function* pieces(): AsyncGenerator<Uint8Array> {
    let received = 0
    for await (const piece of await connection.newStream(PROTOCOL)) {
      received += piece.byteLength
      yield* piece instanceof Uint8Array ? [piece] : piece
    }
    if (received < size) throw new Error(`Only ${received} bytes came.`)
  }
  const time = await seconds(() => consume(pieces()))
  await libp2p.stop()
  return time
}

async function discard(pieces: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const _ of pieces);
}
