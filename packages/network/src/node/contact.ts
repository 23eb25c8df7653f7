import type { PeerId } from '@libp2p/interface'
import { sha256 } from '@noble/hashes/sha2.js'
import type { SkepError, WaitOptions } from '@skep/errors'
import { type HexInput, toHex } from '@skep/hex'
import { compressPublicKey } from '@skep/secp256k1'
import type { ChunkService, Peer } from '@skep/sync'
import { peerIdFor } from '../libp2p.js'

/** Whether connected nodes hold everything, or each its neighbourhood. */
export type Mode = 'mirror' | 'overlay'

/** A peer with which this node has a session. */
export interface Contact {
  /** Its libp2p peer id. */
  readonly id: string
  readonly overlay: string
  /** Compressed, and proved by the connection's handshake. */
  readonly publicKey: Uint8Array
  /** The far end of the connection. */
  readonly address: string
  readonly direction: 'inbound' | 'outbound'
  /** This node stores with a `member` and asks it, and has it in its hive. A `client` is only served. */
  readonly role: 'member' | 'client'
  readonly remote: Peer
  /** Aborts when the session ends. */
  readonly signal: AbortSignal
}

/** A contact, and what only the node's own parts know of it. */
export interface Session extends Contact {
  /** Whether the peer said that it copies this store by itself. */
  readonly pulls: boolean
  /** What the outbox knows it by: its id, or the named address at which whoever answers is taken for it. */
  readonly place: string
  /** How far the copying from it is, if there is any. */
  pulling?: 'history' | 'live'
  error?: SkepError
}

/** What makes a mode: how peers are answered, and what is done with members. */
export interface Strategy {
  serve(session: Session): ChunkService
  join(member: Session): void
  /** Resolves once the connected members have all that was written here. */
  flushed(options: WaitOptions): Promise<void>
  close(): Promise<void>
}

/**
 * Where the node with this public key lies among the chunk addresses: the SHA-256 of its peer id. That is also its key
 * in libp2p's DHT, so a lookup there finds exactly its neighbours.
 */
export function overlayAddress(publicKey: HexInput): string {
  return overlayOf(peerIdFor(compressPublicKey(publicKey)))
}

/** The peer id of the node with this public key. */
export function nodeId(publicKey: HexInput): string {
  return peerIdFor(compressPublicKey(publicKey)).toString()
}

export function overlayOf(id: PeerId): string {
  return dhtKey(id.toMultihash().bytes)
}

export function dhtKey(bytes: Uint8Array): string {
  return toHex(sha256(bytes))
}
