import { noise } from '@chainsafe/libp2p-noise'
import { yamux } from '@chainsafe/libp2p-yamux'
import { privateKeyFromRaw, publicKeyFromRaw } from '@libp2p/crypto/keys'
import type { Connection, Libp2p, PeerId, Stream } from '@libp2p/interface'
import { peerIdFromPublicKey } from '@libp2p/peer-id'
import type { Multiaddr } from '@multiformats/multiaddr'
import { messageOf, SkepError } from '@skep/errors'
import { type KeySigner, publicKeyToAddress } from '@skep/secp256k1'
import type { ChunkService, Peer, SessionOptions, SyncHost } from '@skep/sync'
import { createLibp2p, type Libp2pOptions } from 'libp2p'
import { transports } from '#transports'
import { peerIdOf } from './address.js'
import { toByteStream } from './byte-stream.js'

export const SYNC_PROTOCOL = '/skep/sync/1'
/** The most that may be in transit on one stream. The protocol keeps to less on a slow link. */
const STREAM_WINDOW = 2 << 20
/** Handshakes are costly, so giving up early on a busy node or a slow link would only make things worse. */
const PATIENCE = 60_000

/** libp2p as every Skep peer runs it, not yet started. It listens nowhere unless `options` say so. */
export function createTransport(signer: KeySigner, options: Libp2pOptions = {}): Promise<Libp2p> {
  supplyWithResolvers()
  return createLibp2p({
    start: false,
    privateKey: privateKeyFromRaw(signer.privateKey),
    transports: transports(),
    connectionEncrypters: [noise()],
    streamMuxers: [yamux({ streamOptions: { maxStreamWindowSize: STREAM_WINDOW } })],
    // Its ping would queue behind data and end a slow connection. The protocol has one that counts silence.
    connectionMonitor: { enabled: false },
    ...options,
    connectionManager: {
      dialTimeout: PATIENCE,
      addressDialTimeout: PATIENCE,
      inboundUpgradeTimeout: PATIENCE / 2,
      inboundStreamProtocolNegotiationTimeout: PATIENCE / 2,
      outboundStreamProtocolNegotiationTimeout: PATIENCE / 2,
      ...options.connectionManager,
    },
    // In browsers the default refuses loopback and plain WebSockets. Noise makes those safe.
    connectionGater: { denyDialMultiaddr: () => false, ...options.connectionGater },
  })
}

/** The peer id of a compressed secp256k1 key. */
export function peerIdFor(publicKey: Uint8Array): PeerId {
  return peerIdFromPublicKey(publicKeyFromRaw(publicKey))
}

/** Opens a sync stream to the peer at any of `addresses`, and calls `onProgress` whenever that has answered. */
export async function dial(
  libp2p: Libp2p,
  addresses: Multiaddr[],
  options: { signal: AbortSignal; onProgress?(): void },
): Promise<{ connection: Connection; stream: Stream }> {
  // Of its own, since a node dials many peers at once and Node warns of a leak at eleven listeners on a signal.
  const signal = AbortSignal.any([options.signal])
  const onProgress = ({ type }: { type: string }): void => {
    if (/^(upgrader|connection):/.test(type)) options.onProgress?.()
  }
  try {
    const connection = await libp2p.dial(addresses, { signal, onProgress })
    const expected = addresses.map(peerIdOf).find((id) => id !== undefined)
    if (expected !== undefined && connection.remotePeer.toString() !== expected) {
      await hangUp(connection)
      throw new Error(`it is ${connection.remotePeer}`)
    }
    return { connection, stream: await connection.newStream(SYNC_PROTOCOL, { signal, onProgress }) }
  } catch (cause) {
    const why = cause instanceof Error ? ` (${messageOf(cause)})` : ''
    throw new SkepError('REMOTE_FAILED', `Could not connect to ${addresses[0]}${why}.`, {
      fix: `Check that the node runs there, and that it allows ${libp2p.peerId}.`,
      cause,
    })
  }
}

/** Starts a sync session, and makes sure that the key which signs the peer's receipts is the one that Noise proved. */
export function openSession(
  host: SyncHost,
  { connection, stream }: { connection: Connection; stream: Stream },
  options: SessionOptions,
): Promise<Peer> {
  const serve = (peer: Peer): ChunkService => {
    const { publicKey } = connection.remotePeer
    if (publicKey?.type !== 'secp256k1' || publicKeyToAddress(publicKey.raw) !== peer.identity.key) {
      throw new SkepError('INVALID_SIGNATURE', `Peer ${connection.remotePeer} claims a key that it has not proved.`)
    }
    return options.serve?.(peer) ?? host.local
  }
  return host.open(toByteStream(stream), { ...options, serve })
}

export async function hangUp(connection: Connection): Promise<void> {
  await connection.close().catch((error) => connection.abort(error))
}

/** libp2p needs `Promise.withResolvers`, which Node 20 lacks. It is added on first use, never on import. */
function supplyWithResolvers(): void {
  if ('withResolvers' in Promise) return
  const value = (): object => {
    const resolvers = {}
    const promise = new Promise((resolve, reject) => Object.assign(resolvers, { resolve, reject }))
    return { promise, ...resolvers }
  }
  Object.defineProperty(Promise, 'withResolvers', { value, writable: true, configurable: true })
}
