import type { Connection, Libp2p, PeerId, Stream } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { isSkepError, SkepError } from '@skep/errors'
import type { Peer, PeerIdentity, SyncHost } from '@skep/sync'
import { filter, firstValueFrom, Subject, timeout } from 'rxjs'
import { peerIdOf } from '../address.js'
import { dial, hangUp, openSession } from '../libp2p.js'
import { type Mode, overlayOf, type Session, type Strategy } from './contact.js'
import type { Hive } from './hive.js'
import type { Policy } from './policy.js'
import type { Seats } from './seats.js'

const GREETING_TIMEOUT = 10_000
/** A node greets with two bytes: its place in this list, and whether it will copy the peer's store. */
const MODES: readonly (Mode | undefined)[] = [undefined, 'mirror', 'overlay']

interface Parts {
  libp2p: Libp2p
  host: SyncHost
  hive: Hive<Session>
  policy: Policy
  seats: Seats
  mode: Mode
  isLight: boolean
  strategy(): Strategy
  /** Aborts when the node closes. */
  signal: AbortSignal
}

/** A node's sync sessions: one with each other node, and any number with an app, whose tabs share a key. */
export class Sessions {
  readonly all: Set<Session> = new Set()
  readonly opened: Subject<Session> = new Subject()
  readonly #parts: Parts
  /** Of the sessions that have ended. */
  readonly #past = { sent: 0, received: 0, violations: 0 }

  constructor(parts: Parts) {
    this.#parts = parts
  }

  totals(): { sent: number; received: number; violations: number } {
    const totals = { ...this.#past }
    for (const session of this.all) addTraffic(totals, session.remote)
    return totals
  }

  /** The session with the full node of this id. */
  withNode(id: string | undefined): Session | undefined {
    return [...this.all].find((session) => session.id === id && !session.remote.identity.light)
  }

  /** A peer may open another stream the moment that its side of the session is up, before this side is. */
  async awaited(peerId: PeerId): Promise<Session> {
    const isIts = ({ id }: Session): boolean => id === peerId.toString()
    return [...this.all].find(isIts) ?? firstValueFrom(this.opened.pipe(filter(isIts), timeout(GREETING_TIMEOUT)))
  }

  async dial(addresses: Multiaddr[], options: { isNamed?: boolean; onProgress?(): void } = {}): Promise<Session> {
    const { libp2p, policy, signal } = this.#parts
    const { connection, stream } = await dial(libp2p, addresses, { signal, onProgress: options.onProgress })
    if (options.isNamed) policy.list(connection.remotePeer.toString())
    const place = options.isNamed ? addresses.find((address) => peerIdOf(address) === undefined) : undefined
    return this.open(stream, connection, place?.toString())
  }

  /** Resolves to the new session, or to the one that stays in its place. */
  async open(stream: Stream, connection: Connection, place?: string): Promise<Session> {
    const { host, policy, seats, mode, isLight, strategy, signal } = this.#parts
    const id = connection.remotePeer.toString()
    const pulls = mode === 'mirror' && !isLight && policy.trusts(id)
    const about = Uint8Array.of(MODES.indexOf(mode), pulls ? 1 : 0)
    const isMirror = (identity: PeerIdentity): boolean => this.#isMember(identity, stream, id)
    // Anybody may be a member of an overlay, so there members need seats too.
    const isExempt = (identity: PeerIdentity): boolean => mode === 'mirror' && isMirror(identity)
    const mayNeedSeat = stream.direction === 'inbound' && !policy.names(id)
    let leaveSeat = mayNeedSeat && !seats.isFull ? seats.take() : undefined
    // Only a full node waits to hear who this is before it greets.
    const screen = (identity: PeerIdentity): void => {
      if (!isExempt(identity)) leaveSeat = seats.take()
    }
    let session: Session | undefined
    const serve = (peer: Peer) => {
      if (isExempt(peer.identity)) leaveSeat?.()
      void peer.closed.then(leaveSeat)
      session = this.#describe(peer, stream, connection, place ?? id)
      return strategy().serve(session)
    }
    try {
      const options = { about, signal, serve, isMirror, client: id, ...(mayNeedSeat && !leaveSeat && { screen }) }
      await openSession(host, { connection, stream }, options)
    } catch (error) {
      leaveSeat?.()
      await this.#judge(error, connection)
      throw error
    }
    return this.#admit(session as Session)
  }

  close(): void {
    for (const { remote } of this.all) remote.close()
    this.opened.complete()
  }

  #isMember(identity: PeerIdentity, { direction }: Stream, id: string): boolean {
    const { mode, isLight, policy } = this.#parts
    return isLight ? direction === 'outbound' : modeOf(identity) === mode && (mode === 'overlay' || policy.trusts(id))
  }

  #describe(remote: Peer, stream: Stream, connection: Connection, place: string): Session {
    const { mode, isLight, hive } = this.#parts
    const { direction } = stream
    const { remotePeer, remoteAddr } = connection
    const id = remotePeer.toString()
    const { identity } = remote
    if (direction === 'outbound' && !isLight && modeOf(identity) !== mode) {
      throw new SkepError('INVALID_ARGUMENT', `The node at ${remoteAddr} is not in ${mode} mode, as this one is.`, {
        fix: 'Run both in the same mode, or make this one light.',
      })
    }
    const ended = new AbortController()
    const session: Session = {
      id,
      overlay: overlayOf(remotePeer),
      publicKey: remotePeer.publicKey?.raw as Uint8Array,
      address: remoteAddr.toString(),
      direction,
      role: this.#isMember(identity, stream, id) ? 'member' : 'client',
      remote,
      signal: ended.signal,
      pulls: identity.about[1] === 1,
      place,
    }
    void remote.closed.then((reason) => {
      this.all.delete(session)
      addTraffic(this.#past, remote)
      ended.abort(reason)
      hive.remove(session)
      return this.#judge(reason, connection)
    })
    return session
  }

  #admit(session: Session): Session {
    const { libp2p, hive, strategy, signal } = this.#parts
    if (signal.aborted) session.remote.close()
    signal.throwIfAborted()
    session.signal.throwIfAborted()
    const rival = session.remote.identity.light ? undefined : this.withNode(session.id)
    if (rival !== undefined) {
      // When two nodes dial each other at once, both must keep the same session: the one that the lower id dialled.
      const preferred = libp2p.peerId.toString() < session.id ? 'outbound' : 'inbound'
      if (rival.direction === preferred && session.direction !== preferred) {
        session.remote.close()
        return rival
      }
      rival.remote.close()
    }
    this.all.add(session)
    if (session.role === 'member') {
      strategy().join(session)
      hive.add(session)
    }
    this.opened.next(session)
    return session
  }

  /** A peer that is silent, is turned away or breaks the protocol loses its whole connection, not only the stream. */
  async #judge(reason: unknown, connection: Connection): Promise<void> {
    const codes = ['MALFORMED', 'LIMIT_EXCEEDED', 'CHUNK_INVALID', 'INVALID_SIGNATURE', 'UNSUPPORTED_VERSION'] as const
    if (isSkepError(reason) && (reason.code === 'TIMEOUT' || reason.details.refused)) return connection.abort(reason)
    if (!isSkepError(reason, ...codes)) return
    this.#past.violations++
    await hangUp(connection)
  }
}

function modeOf({ light, about }: PeerIdentity): Mode | undefined {
  return light ? undefined : MODES[about[0] ?? 0]
}

function addTraffic(totals: { sent: number; received: number }, peer: Peer): void {
  const { sent, received } = peer.stats()
  totals.sent += sent
  totals.received += received
}
