import type { Libp2p } from '@libp2p/interface'
import { peerIdFromString } from '@libp2p/peer-id'
import type { Multiaddr } from '@multiformats/multiaddr'
import { SkepError, type WaitOptions } from '@skep/errors'
import { onAbort, withDeadline } from '@skep/internal/async'
import type { KeySigner } from '@skep/secp256k1'
import type { Store } from '@skep/store'
import type { ByteStream, SyncHost } from '@skep/sync'
import { firstValueFrom, fromEvent, type Observable, takeUntil } from 'rxjs'
import { peerIdOf } from '../address.js'
import { toByteStream } from '../byte-stream.js'
import { SYNC_PROTOCOL } from '../libp2p.js'
import { Line } from '../line.js'
import { persist } from '../persist.js'
import { type Contact, type Mode, overlayOf, type Session, type Strategy } from './contact.js'
import { Hive, type RoutingTable } from './hive.js'
import { Mirror } from './mirror.js'
import type { Overlay } from './overlay.js'
import type { Policy } from './policy.js'
import { Seats } from './seats.js'
import { Sessions } from './sessions.js'

/** One connected peer, as `node.status()` reports it. */
export interface PeerStatus extends Pick<Contact, 'id' | 'overlay' | 'address' | 'direction' | 'role'> {
  /** How many leading bits its overlay address shares with this node's, up to 16. */
  bin: number
  /** Whether this node is copying its history, or has that and follows it live. */
  pulling?: 'history' | 'live'
  /** Bytes of the sync protocol in this session. */
  sent: number
  received: number
  /** Why data does not get through. */
  error?: string
}

/** A node at one moment. */
export interface NodeStatus {
  id: string
  overlay: string
  mode: Mode
  light: boolean
  addresses: string[]
  depth: number
  peers: PeerStatus[]
  /** The named peers that are not connected. */
  unreachable: { address: string; error?: string }[]
  /** Bytes of the sync protocol since the start. */
  sent: number
  received: number
  /** Connections that were ended because the peer broke the protocol. */
  violations: number
  /** Clients that were turned away because the node was full. */
  refusals: number
}

/** @internal */
export interface NodeParts {
  store: Store
  signer: KeySigner
  libp2p: Libp2p
  host: SyncHost
  policy: Policy
  isLight: boolean
  maxClients: number
  /** Given for overlay mode. */
  Overlay: typeof Overlay | undefined
}

const STREAMS_PER_PROTOCOL = 8

/** A store on the network, made by `startNode`. It closes with its store. */
export class SkepNode {
  /** The libp2p peer id. */
  readonly id: string
  readonly overlay: string
  readonly mode: Mode
  /** The node's own key, from which its id and its overlay address follow. */
  readonly signer: KeySigner
  /** The members, by distance. */
  readonly hive: RoutingTable<Contact>
  /** Emits each peer whose session begins. */
  readonly arrivals: Observable<Contact>
  readonly #parts: NodeParts
  readonly #sessions: Sessions
  readonly #strategy: Strategy
  readonly #stop = new AbortController()
  readonly #unreachable = new Map<Multiaddr, SkepError | undefined>()
  readonly #seats: Seats
  readonly #leaveStore: () => void
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(parts: NodeParts) {
    const { store, libp2p, host, policy, isLight, Overlay } = parts
    const { local } = host
    const hive = new Hive<Session>(overlayOf(libp2p.peerId))
    const mode = Overlay ? 'overlay' : 'mirror'
    const strategy = (): Strategy => this.#strategy
    const [seats, { signal }] = [new Seats(parts.maxClients), this.#stop]
    const sessions = new Sessions({ libp2p, host, hive, policy, seats, mode, isLight, strategy, signal })
    this.#seats = seats
    this.id = libp2p.peerId.toString()
    this.overlay = hive.base
    this.mode = mode
    this.signer = parts.signer
    this.hive = hive
    this.arrivals = sessions.opened.asObservable()
    this.#parts = parts
    this.#sessions = sessions
    this.#strategy = Overlay
      ? new Overlay({ store, local, hive, libp2p, policy, dial: (addresses) => sessions.dial(addresses) })
      : new Mirror(store, local, hive, isLight)
    this.#leaveStore = onAbort(store.signal, () => queueMicrotask(() => this.close()))
  }

  /** Where it listens, each with its id: what others pass to `connect` or name as a peer. */
  get addresses(): string[] {
    return this.#parts.libp2p.getMultiaddrs().map(String)
  }

  /** @internal */
  async start(named: readonly Multiaddr[]): Promise<void> {
    const { libp2p, store } = this.#parts
    await libp2p.handle(
      SYNC_PROTOCOL,
      async (stream, connection) => void (await this.#sessions.open(stream, connection)),
      {
        maxInboundStreams: STREAMS_PER_PROTOCOL,
      },
    )
    await libp2p.start()
    for (const address of named) if (peerIdOf(address) !== this.id) void this.#keepConnected(address, new Line(store))
  }

  /** Every peer with a session, members and clients alike. */
  contacts(): Contact[] {
    return [...this.#sessions.all]
  }

  /** Who is connected, and how syncing with each goes. */
  status(): NodeStatus {
    const { id, overlay, mode, addresses, hive } = this
    const peers = [...this.#sessions.all].map(({ id, overlay, address, direction, role, pulling, error, remote }) => {
      const { sent, received } = remote.stats()
      const bin = hive.binOf(overlay)
      return { id, overlay, address, direction, role, bin, pulling, sent, received, error: error?.message }
    })
    const unreachable = [...this.#unreachable].map(([at, error]) => ({ address: String(at), error: error?.message }))
    const light = this.#parts.isLight
    const totals = { ...this.#sessions.totals(), refusals: this.#seats.refusals }
    return { id, overlay, mode, light, addresses, depth: hive.depth, peers, unreachable, ...totals }
  }

  /**
   * Resolves once all that was written here is safe on the connected mirrors, or in its neighbourhoods.
   * If no other node is connected, it first waits for one.
   */
  async flushed(options: WaitOptions = {}): Promise<void> {
    await withDeadline('another node to connect', options, async (signal) => {
      const arrivals = this.arrivals.pipe(takeUntil(fromEvent(signal, 'abort')))
      while (this.hive.size === 0 && !signal.aborted) {
        this.#stop.signal.throwIfAborted()
        await firstValueFrom(arrivals, { defaultValue: undefined })
      }
    })
    await this.#strategy.flushed(options)
  }

  /**
   * Serves another protocol, such as `/my-app/chat/1`, to the peers that have a session. The stream is reset if
   * `handler` fails. Resolves to a function that stops serving it.
   */
  async handle(
    protocol: string,
    handler: (stream: ByteStream, from: Contact) => void | Promise<void>,
  ): Promise<() => Promise<void>> {
    const { libp2p } = this.#parts
    await libp2p.handle(
      protocol,
      async (stream, connection) => handler(toByteStream(stream), await this.#sessions.awaited(connection.remotePeer)),
      { maxInboundStreams: STREAMS_PER_PROTOCOL },
    )
    return () => libp2p.unhandle(protocol)
  }

  /** Opens a stream of another protocol to a peer. It rejects if the peer does not serve that. */
  openStream(to: Contact, protocol: string, options: WaitOptions = {}): Promise<ByteStream> {
    return withDeadline(`${to.id} to open ${protocol}`, options, async (signal) => {
      try {
        return toByteStream(await this.#parts.libp2p.dialProtocol(peerIdFromString(to.id), protocol, { signal }))
      } catch (cause) {
        throw new SkepError('REMOTE_FAILED', `Peer ${to.id} did not open ${protocol}.`, { cause })
      }
    })
  }

  /** Ends every connection and stops listening. The store stays open. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      this.#leaveStore()
      this.#stop.abort(new SkepError('CLOSED', 'The node is closed.'))
      const closing = this.#strategy.close()
      this.#sessions.close()
      await Promise.all([closing, this.#parts.libp2p.stop()])
    })()
    return this.#closing
  }

  async #keepConnected(address: Multiaddr, standIn: Line): Promise<void> {
    let id = peerIdOf(address)
    const dialling = { isNamed: true, onProgress: () => standIn.noteProgress(true) }
    const attempt = async (): Promise<void> => {
      const session = this.#sessions.withNode(id) ?? (await this.#sessions.dial([address], dialling))
      id = session.id
      this.#unreachable.delete(address)
      void standIn.leave(session.remote)
      const reason = await session.remote.closed
      if (this.#sessions.withNode(id) === undefined) throw reason
    }
    this.#unreachable.set(address, undefined)
    standIn.noteProgress(false)
    await persist(this.#stop.signal, attempt, (error) => {
      this.#unreachable.set(address, error)
      void standIn.leave()
    })
    await standIn.leave()
  }
}
