import type { Connection, Libp2p, PeerId, Stream } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { isSkepError, SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import type { Peer, SyncHost } from '@skep/sync'
import { filter, firstValueFrom, Subject, timeout } from 'rxjs'
import { dial, hangUp, openSession } from '../libp2p.js'
import { type Mode, overlayOf, type Session, type Strategy } from './contact.js'
import type { Hive } from './hive.js'
import type { Policy } from './policy.js'

/** Each session's memory is bounded by the protocol's budgets, and this bounds their sum. */
export const MOST_SESSIONS = 256
const GREETING_TIMEOUT = 10_000
/** A node greets with two bytes: its place in this list, and whether it will copy the peer's store. */
const MODES: readonly (Mode | undefined)[] = [undefined, 'mirror', 'overlay']

interface Parts {
  libp2p: Libp2p
  host: SyncHost
  hive: Hive<Session>
  policy: Policy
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

  async dial(addresses: Multiaddr[], { isNamed }: { isNamed?: boolean } = {}): Promise<Session> {
    const { libp2p, policy, signal } = this.#parts
    const { connection, stream } = await dial(libp2p, addresses, signal)
    if (isNamed) policy.list(connection.remotePeer.toString())
    return this.open(stream, connection)
  }

  /** Resolves to the new session, or to the one that stays in its place. */
  async open(stream: Stream, connection: Connection): Promise<Session> {
    const { host, policy, mode, isLight, strategy, signal } = this.#parts
    const id = connection.remotePeer.toString()
    const pulls = mode === 'mirror' && !isLight && policy.trusts(id)
    const about = Uint8Array.of(MODES.indexOf(mode), pulls ? 1 : 0)
    let session: Session | undefined
    const serve = (peer: Peer) => {
      checkLimit('number of peers', this.all.size + 1, MOST_SESSIONS)
      session = this.#describe(peer, stream, connection)
      return strategy().serve(session)
    }
    try {
      await openSession(host, { connection, stream }, { about, signal, serve })
    } catch (error) {
      await this.#judge(error, connection)
      throw error
    }
    return this.#admit(session as Session)
  }

  close(): void {
    for (const { remote } of this.all) remote.close()
    this.opened.complete()
  }

  #describe(remote: Peer, { direction }: Stream, connection: Connection): Session {
    const { mode, isLight, policy, hive } = this.#parts
    const { remotePeer, remoteAddr } = connection
    const id = remotePeer.toString()
    const { about, light } = remote.identity
    const theirs = light ? undefined : MODES[about[0] ?? 0]
    if (direction === 'outbound' && !isLight && theirs !== mode) {
      throw new SkepError('INVALID_ARGUMENT', `The node at ${remoteAddr} is not in ${mode} mode, as this one is.`, {
        fix: 'Run both in the same mode, or make this one light.',
      })
    }
    const isMember = isLight ? direction === 'outbound' : theirs === mode && (mode === 'overlay' || policy.trusts(id))
    const ended = new AbortController()
    const session: Session = {
      id,
      overlay: overlayOf(remotePeer),
      publicKey: remotePeer.publicKey?.raw as Uint8Array,
      address: remoteAddr.toString(),
      direction,
      role: isMember ? 'member' : 'client',
      remote,
      signal: ended.signal,
      pulls: about[1] === 1,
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

  /** A peer that breaks the protocol loses its whole connection, not only the stream. */
  async #judge(reason: unknown, connection: Connection): Promise<void> {
    const codes = ['MALFORMED', 'LIMIT_EXCEEDED', 'CHUNK_INVALID', 'INVALID_SIGNATURE', 'UNSUPPORTED_VERSION'] as const
    if (!isSkepError(reason, ...codes)) return
    this.#past.violations++
    await hangUp(connection)
  }
}

function addTraffic(totals: { sent: number; received: number }, peer: Peer): void {
  const { sent, received } = peer.stats()
  totals.sent += sent
  totals.received += received
}
