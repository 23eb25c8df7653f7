import { delay, onAbort } from '@skep/internal/async'
import type { ConnectOptions, Link, Remote, RemoteCallOptions, Store } from '@skep/store'
import { unreachable } from '@skep/store/internal'
import type { Peer } from '@skep/sync'
import { aborted } from './persist.js'

/** The milliseconds without a step forward after which an attempt to connect is given up. */
export const DIAL_SILENCE = 15_000
/** Those after which an impatient read gives up on it: before any sign of life, and after one. */
const PATIENCE = { unheard: 3000, heard: 8000 }

/** Why a read leaves the peer that it had asked. */
const MOVED_ON = 'moved on'

/**
 * A node as one of a store's remotes, for one session or for the first attempt at one. A read that it cannot answer is
 * handed over to the next session, so that it is neither failed nor answered as if offline while the node can be reached.
 */
export class Line {
  readonly link: Link
  /** Those that reads are asking or waiting for. They are aborted whenever there is reason to think again. */
  readonly #attempts = new Map<AbortController, RemoteCallOptions>()
  readonly #reads = new Set<Promise<unknown>>()
  #peer: Peer | undefined
  #isSilent = false
  #leaving: Promise<void> | undefined
  #timers: ReturnType<typeof setTimeout>[] = []

  /** @param session - Without it, this stands in for a node that is being dialled, and sends nothing. */
  constructor(store: Store, session?: { peer: Peer; remote: Remote; sending?: ConnectOptions }) {
    const never = (_: unknown, { signal }: RemoteCallOptions): Promise<never> => aborted(signal)
    const reads: Pick<Remote, 'getMany' | 'findEnd'> = {
      getMany: (addresses, options) => this.#read(options, (peer, asking) => peer.getMany(addresses, asking)),
      findEnd: (search, options) => this.#read(options, (peer, asking) => peer.findEnd(search, asking)),
    }
    this.#peer = session?.peer
    this.link = store.connect(
      { putMany: never, watch: never, ...session?.remote, ...reads },
      session ? session.sending : { push: 'none' },
    )
    session?.peer.stalled.subscribe((isStalled) => this.#setSilent(isStalled))
  }

  /** Call when dialling begins, and at each step of it that shows the node to be there. */
  noteProgress(isHeard: boolean): void {
    if (this.#leaving) return
    this.#timers.forEach(clearTimeout)
    this.#setSilent(false)
    this.#timers = [
      setTimeout(() => this.#setSilent(true), isHeard ? PATIENCE.heard : PATIENCE.unheard),
      setTimeout(() => this.leave(), DIAL_SILENCE),
    ]
  }

  /** Takes no more reads. Those that are under way ask `successor`, or else are answered as if offline. */
  leave(successor?: Peer): Promise<void> {
    this.#leaving ??= (async () => {
      this.#timers.forEach(clearTimeout)
      this.#peer = successor
      this.#isSilent = false
      for (const attempt of this.#attempts.keys()) attempt.abort(MOVED_ON)
      // Closing the link fails the calls that it has under way, so their answers must reach the store first.
      if (this.#reads.size > 0) await Promise.allSettled(this.#reads).then(() => delay(0))
      await this.link.close().catch(() => {})
    })()
    return this.#leaving
  }

  #setSilent(isSilent: boolean): void {
    if (this.#leaving) return
    this.#isSilent = isSilent
    if (isSilent) for (const [attempt, { impatient }] of this.#attempts) if (impatient) attempt.abort(MOVED_ON)
  }

  #read<T>(options: RemoteCallOptions, ask: (peer: Peer, options: RemoteCallOptions) => Promise<T>): Promise<T> {
    if (this.#leaving) return Promise.reject(unreachable())
    const read = this.#keepAsking(options, ask).finally(() => this.#reads.delete(read))
    this.#reads.add(read)
    return read
  }

  async #keepAsking<T>(
    options: RemoteCallOptions,
    ask: (peer: Peer, options: RemoteCallOptions) => Promise<T>,
  ): Promise<T> {
    for (;;) {
      const peer = this.#peer
      if ((this.#leaving && peer === undefined) || (this.#isSilent && options.impatient)) throw unreachable()
      const attempt = new AbortController()
      const { signal } = attempt
      const unlisten = onAbort(options.signal, (reason) => attempt.abort(reason))
      this.#attempts.set(attempt, options)
      try {
        return await (peer === undefined ? aborted(signal) : ask(peer, { ...options, signal }))
      } catch (error) {
        // The end of a session is a failure, and must not pass for an answer if that is noticed first.
        if (error !== MOVED_ON) throw error
      } finally {
        this.#attempts.delete(attempt)
        unlisten()
      }
    }
  }
}

/** All that a peer does as a remote, as plain functions of which some can be replaced. Closing it is left to the caller. */
export function remoteOf(peer: Peer, place: string): Remote {
  return {
    place,
    identify: () => peer.identify(),
    movedAt: () => peer.movedAt(),
    getMany: (addresses, options) => peer.getMany(addresses, options),
    putMany: (chunks, options) => peer.putMany(chunks, options),
    offer: (addresses, options) => peer.offer(addresses, options),
    watch: (address, options) => peer.watch(address, options),
    keeps: (checkpoints, options) => peer.keeps(checkpoints, options),
    forks: (cursor, options) => peer.forks(cursor, options),
    publish: (message) => peer.publish(message),
    subscribe: (topic, hops) => peer.subscribe(topic, hops),
  }
}
