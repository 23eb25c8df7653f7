import { SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { onAbort } from '@skep/internal/async'
import { createSigner, type KeySigner, parseUser, type Signer } from '@skep/secp256k1'
import type { Store, StoreRemote } from '@skep/store'
import { Subject } from 'rxjs'
import { answer } from './answers.js'
import { Intake } from './intake.js'
import { Notices } from './notices.js'
import { Peer } from './peer.js'
import { binProvider, holdProvider, type StreamProvider } from './providers.js'
import type { Receipt } from './receipts.js'
import type { ChunkService, PeerIdentity, Side, SyncHooks } from './side.js'
import { type ByteStream, Framing } from './wire/framing.js'
import { greet } from './wire/greeting.js'
import type { Hello } from './wire/messages.js'
import { Session } from './wire/session.js'

/** What a {@link SyncHost} serves, and on what terms. */
export interface SyncHostConfig extends SyncHooks {
  store: Store
  /** Signs receipts, and names this side to its peers. The store's {@link deviceSigner} by default. */
  signer?: Signer
  /** Only asks: peers can neither read from this store nor write to it. */
  light?: boolean
  /** Keeps what peers send. `received` by default. */
  hold?: string
  /** The most bytes that this hold and those below it may have. Beyond that, pushes and pulls fail. There is no cap by default. */
  capacity?: number
  /**
   * The most bytes to keep for each client that has no quota of its own. With it, even as `Infinity`, each client's
   * data is in a hold of its own below `hold`: see {@link listUsage}.
   */
  quota?: number
  /** With `false`, clients can pull no stream, and so get only the chunks whose addresses they know. */
  listing?: boolean
  /** The highest version of the protocol to speak. 2 by default. */
  version?: 1 | 2
  /** Streams to serve besides bins and holds. One of those names replaces the built-in provider. */
  providers?: readonly StreamProvider[]
}

/** How one session begins. The timeout is for the peer's greeting. */
export interface SessionOptions extends WaitOptions {
  /** Up to 4,096 bytes for the peer, which finds them in `identity.about`. */
  about?: Uint8Array
  /** Chooses what answers this peer, in place of the local store; or throws, to turn it away before it can ask. */
  serve?(peer: Peer): ChunkService
  /** Sees the peer's greeting before this side greets, which costs a round trip. Throw to tell it why it is refused. */
  screen?(identity: PeerIdentity): void
  /** Whether the peer is a mirror, to which neither `quota` nor `listing` applies. By default it is a client. */
  isMirror?(identity: PeerIdentity): boolean
  /** What a client's hold and quota go by. Its key by default, which the stream below must then have proved. */
  client?: string
}

/**
 * One store's side of the sync protocol, for any number of peers.
 *
 * @example
 * ```ts
 * const peer = await new SyncHost({ store }).open(Duplex.toWeb(socket))
 * await store.connect(peer).flushed()
 * ```
 */
export class SyncHost {
  /** Answers from the store alone. It flushes before it hands out a signed chunk or confirms a push. */
  readonly local: ChunkService
  readonly #options: SyncHostConfig
  readonly #remote: StoreRemote
  readonly #intake: Intake
  readonly #providers: readonly StreamProvider[]

  constructor(options: SyncHostConfig) {
    const {
      store,
      hold = 'received',
      capacity = Infinity,
      quota = Infinity,
      version = 2,
      providers = [],
    } = options ?? {}
    if (typeof store?.asRemote !== 'function') throw invalidArgument('store', 'a store, as openStore gives', store)
    if (capacity !== Infinity) checkInteger('capacity', capacity)
    if (quota !== Infinity) checkInteger('quota', quota)
    checkInteger('version', version, { min: 1, max: 2 })
    this.#remote = store.asRemote({ hold })
    const { getMany, watch } = this.#remote
    this.#options = options
    this.#intake = new Intake({ store, hold, capacity, quota, isGuarded: options.admit !== undefined })
    this.#providers = [...providers, binProvider(store), holdProvider(store)]
    this.local = {
      getMany,
      watch,
      putMany: async (chunks, { account } = {}) => {
        const rivals = await this.#intake.keep(chunks, account)
        await store.flush()
        return rivals
      },
    }
  }

  /**
   * Starts a session on a stream whose other end does the same. It lasts until either side closes it or its store, breaks
   * the protocol, or has been silent for half a minute although it was asked.
   * @throws {@link SkepError} `UNSUPPORTED_VERSION`, `MALFORMED`, `TIMEOUT` or `REMOTE_FAILED`, which has
   * `details.refused` if the peer said why it will not serve this side. The stream is then closed.
   */
  async open(stream: ByteStream, options: SessionOptions = {}): Promise<Peer> {
    const { store, light = false, version = 2 } = this.#options
    const { about = new Uint8Array(0), screen } = options
    const framing = new Framing(stream)
    const session = new Session(framing)
    try {
      const signer = this.#options.signer ?? (await deviceSigner(store))
      const ours = { key: parseUser(signer.address).slice(2), store: store.id, light, about }
      const { theirs, first } = await greet(framing, session, ours, version, {
        ...options,
        screen: screen && ((hello) => screen(toIdentity(hello))),
      })
      const { side, peer } = this.#begin(framing, session, signer, toIdentity(theirs), options)
      const service = options.serve?.(peer) ?? this.local
      void session.run(light ? refuse : (request, exchange) => answer(side, service, request, exchange), first)
      return peer
    } catch (error) {
      session.close(error as SkepError)
      throw error
    }
  }

  #begin(
    framing: Framing,
    session: Session,
    signer: Signer,
    identity: PeerIdentity,
    options: SessionOptions,
  ): { side: Side; peer: Peer } {
    const { store, quota, listing = true } = this.#options
    const receipts = new Subject<Receipt>()
    const isMirror = options.isMirror?.(identity) ?? false
    // Only its own hold shows which forks concern a client that may not list.
    const hasOwnHold = !isMirror && (quota !== undefined || !listing)
    const side: Side = {
      store,
      local: this.#remote,
      signer,
      session,
      peer: identity,
      isMirror,
      mayList: listing || isMirror,
      account: { client: hasOwnHold ? (options.client ?? identity.key) : undefined, isCopy: isMirror },
      notices: new Notices(session, this.#remote),
      intake: this.#intake,
      hooks: this.#options,
      providers: this.#providers,
      onReceipt: (receipt) => receipts.next(receipt),
    }
    const peer = new Peer(side, framing.traffic, receipts.asObservable())
    // After the store's links have closed, so that they do not take the end of the session for a failure.
    const stopListening = onAbort(store.signal, () => queueMicrotask(() => peer.close()))
    void session.closed.then(() => {
      stopListening()
      receipts.complete()
    })
    return { side, peer }
  }
}

function toIdentity({ key, store, light, about }: Hello): PeerIdentity {
  return { key: `0x${key}`, storeId: store, light, about: about.slice() }
}

/** The key by which peers know this store. It is made on first use, kept in the private space, and signs no data. */
export async function deviceSigner(store: Store): Promise<KeySigner> {
  // By id, so that a store restored from an archive does not take on the name of the original.
  const name = `skep/sync/key/${store.id}`
  const key =
    (await store.private.get(name)) ??
    (await store.private.transaction(async (space) => {
      const made = (await space.get(name)) ?? createSigner().privateKey
      space.put(name, made)
      return made
    }))
  return createSigner(key)
}

async function refuse(): Promise<never> {
  throw new SkepError('NOT_AUTHORIZED', 'A light peer only asks.', { details: { permanent: true } })
}
