import { identify } from '@libp2p/identify'
import type { Libp2p, PeerId } from '@libp2p/interface'
import { type KadDHT, kadDHT, passthroughMapper } from '@libp2p/kad-dht'
import { ping } from '@libp2p/ping'
import type { Multiaddr } from '@multiformats/multiaddr'
import { randomBytes } from '@skep/hex'
import { delay, withDeadline } from '@skep/internal/async'
import type { Store } from '@skep/store'
import { BlackHoleDatastore } from 'datastore-core/black-hole'
import type { Libp2pOptions } from 'libp2p'
import { parseNodeAddress } from '../address.js'
import { AddressBook, type Entry } from './book.js'
import { dhtKey, type Session } from './contact.js'
import { BIN_SIZE, type Hive } from './hive.js'
import type { Policy } from './policy.js'

const DHT_PROTOCOL = '/skep/kad/1'
/** How many of the nearest nodes a lookup finds. It connects to each, so this is kept near the size of a neighbourhood. */
const LOOKUP_SIZE = 8
const LOOKUP_TIMEOUT = 15_000
/** Newcomers dial those who need them, so later lookups only repair. */
const LOOKUP_PAUSES = { first: 10_000, longest: 300_000 }
const DIAL_INTERVAL = 500

export interface DiscoveryParts {
  store: Store
  hive: Hive<Session>
  libp2p: Libp2p
  policy: Policy
  dial(addresses: Multiaddr[]): Promise<unknown>
}

/** The DHT is only for finding nodes, so whatever peers ask it to store is dropped. */
export function discoveryServices(): Libp2pOptions['services'] {
  const dht = kadDHT({
    protocol: DHT_PROTOCOL,
    clientMode: false,
    peerInfoMapper: passthroughMapper,
    kBucketSize: LOOKUP_SIZE,
    alpha: 3,
    disjointPaths: 1,
    // The first lookups are made below, where their results can be seen.
    allowQueryWithZeroPeers: true,
    initialQuerySelfInterval: LOOKUP_PAUSES.longest,
  })
  return {
    identify: identify({ protocolPrefix: 'skep' }),
    // The DHT pings, and so does the connection monitor of 0.1.0, which hangs up if its stream is refused.
    ping: ping({ maxInboundStreams: 16, maxOutboundStreams: 16 }),
    dht: (components: object) => dht(Object.create(components, { datastore: { value: new BlackHoleDatastore() } })),
  }
}

/** Keeps the hive full: looks nodes up in the DHT, notes them in the address book, and dials those that the hive wants. */
export class Discovery {
  /** Resolves when the first lookups are over and the nodes that they found have been dialled. */
  readonly settled: Promise<void>
  readonly #parts: DiscoveryParts
  readonly #libp2p: Libp2p
  readonly #hive: Hive<Session>
  readonly #book: AddressBook
  readonly #dials = new Map<Entry, Promise<void>>()
  readonly #running: Promise<unknown>

  constructor(parts: DiscoveryParts, signal: AbortSignal) {
    this.#parts = parts
    this.#libp2p = parts.libp2p
    this.#hive = parts.hive
    this.#book = new AddressBook(parts.store, (overlay) => parts.hive.binOf(overlay))
    parts.libp2p.addEventListener('peer:identify', ({ detail }) => {
      if (detail.protocols.includes(DHT_PROTOCOL)) this.#learn(detail.peerId, detail.listenAddrs)
    })
    let onSettled = (): void => {}
    this.settled = new Promise((resolve) => {
      onSettled = resolve
    })
    const loops = [this.#keepDialling(signal), this.#keepLooking(signal, onSettled)]
    this.#running = Promise.allSettled(loops).then(onSettled)
  }

  /** Call after the signal has aborted. */
  async close(): Promise<void> {
    await this.#running
    await this.#save()
  }

  async #keepDialling(signal: AbortSignal): Promise<void> {
    await this.#book.load()
    for (;;) {
      this.#dialWanted()
      await this.#save()
      await delay(DIAL_INTERVAL, signal)
    }
  }

  async #keepLooking(signal: AbortSignal, onSettled: () => void): Promise<void> {
    for (let pause = LOOKUP_PAUSES.first; ; pause = Math.min(3 * pause, LOOKUP_PAUSES.longest)) {
      while (this.#hive.size === 0) {
        pause = LOOKUP_PAUSES.first
        await delay(DIAL_INTERVAL / 10, signal)
      }
      // The DHT takes a new peer into its table a moment after the hive does.
      const deadline = Date.now() + LOOKUP_TIMEOUT
      const self = this.#libp2p.peerId.toMultihash().bytes
      while (!(await this.#lookUp(self, signal)) && Date.now() < deadline) await delay(DIAL_INTERVAL / 5, signal)
      await this.#dialWanted()
      const { depth } = this.#hive
      const thin = this.#hive.bins().flatMap((peers, bin) => (peers.length < BIN_SIZE || bin >= depth ? [bin] : []))
      // A lookup of its own address returns the nearest, itself among them. Only bins beyond those can hide others.
      const known = this.#book.entries().map(({ overlay }) => this.#hive.binOf(overlay))
      const seenFrom = known.sort((a, b) => b - a)[LOOKUP_SIZE - 2] ?? -1
      for (const bin of thin.filter((bin) => bin <= seenFrom)) await this.#lookUp(this.#keyIn(bin), signal)
      await this.#dialWanted()
      onSettled()
      await delay(pause, signal)
    }
  }

  /** The DHT hashes what it looks up, so a key in a given bin has to be found by trial. */
  #keyIn(bin: number): Uint8Array {
    for (;;) {
      const key = randomBytes(32)
      if (this.#hive.binOf(dhtKey(key)) === bin) return key
    }
  }

  /** Resolves to whether anybody answered. */
  async #lookUp(key: Uint8Array, stop: AbortSignal): Promise<boolean> {
    let isAnswered = false
    const dht = this.#libp2p.services.dht as KadDHT
    const lookUp = async (signal: AbortSignal): Promise<void> => {
      for await (const event of dht.getClosestPeers(key, { signal })) {
        if (event.name !== 'PEER_RESPONSE') continue
        isAnswered = true
        for (const { id, multiaddrs } of event.closer) this.#learn(id, multiaddrs)
      }
    }
    // What it found until then is in the book, and the next round tries again.
    await withDeadline('a lookup', { signal: stop, timeout: LOOKUP_TIMEOUT }, lookUp).catch(() => stop.throwIfAborted())
    return isAnswered
  }

  #learn(id: PeerId, multiaddrs: readonly Multiaddr[]): void {
    if (id.type !== 'secp256k1' || id.equals(this.#libp2p.peerId) || !this.#parts.policy.allows(id.toString())) return
    const addresses = multiaddrs.flatMap((address) => {
      try {
        return [parseNodeAddress(`${address.toString().replace(/\/p2p\/\w+$/, '')}/p2p/${id}`).toString()]
      } catch {
        return []
      }
    })
    this.#book.learn(id, addresses)
  }

  #dialWanted(): Promise<unknown> {
    const { policy, dial } = this.#parts
    const now = Date.now()
    const available = this.#book.entries().filter(({ id, restsUntil }) => restsUntil <= now && policy.allows(id))
    for (const entry of this.#hive.suggest(available)) {
      if (this.#dials.has(entry)) continue
      const note = (succeeded: boolean): void => {
        this.#book.noteDial(entry, succeeded)
        this.#dials.delete(entry)
      }
      const dialling = dial(entry.addresses.map((address) => parseNodeAddress(address)))
      this.#dials.set(
        entry,
        dialling.then(
          () => note(true),
          () => note(false),
        ),
      )
    }
    return Promise.all(this.#dials.values())
  }

  /** A full disk, or a store that has closed first, only costs the next start some time. */
  #save(): Promise<void> {
    return this.#book.save().catch(() => {})
  }
}
