import { SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { withDeadline } from '@skep/internal/async'
import { createSigner, type KeySigner, parseUser, type Signer } from '@skep/secp256k1'
import type { Store } from '@skep/store'
import { Subject } from 'rxjs'
import { answer } from './answers.js'
import { Intake } from './intake.js'
import { Peer } from './peer.js'
import { binProvider, holdProvider, type StreamProvider } from './providers.js'
import type { Receipt } from './receipts.js'
import type { ChunkService, PeerIdentity, Side, SyncHooks } from './side.js'
import { type ByteStream, Framing, PRIORITY } from './wire/framing.js'
import { decodeHello, encodeHello } from './wire/messages.js'
import { Session } from './wire/session.js'

export interface SyncHostConfig extends SyncHooks {
  store: Store
  /** Signs receipts, and names this side to its peers. The store's {@link deviceSigner} by default. */
  signer?: Signer
  /** Only asks: peers can neither read from this store nor write to it. */
  light?: boolean
  /** Keeps what peers send. `received` by default. */
  hold?: string
  /** The most bytes that this hold may have. Beyond that, pushes and pulls fail. There is no cap by default. */
  capacity?: number
  /** Streams to serve besides bins and holds. One of those names replaces the built-in provider. */
  providers?: readonly StreamProvider[]
}

export interface SessionOptions extends WaitOptions {
  /** Up to 4,096 bytes for the peer, which finds them in `identity.about`. */
  about?: Uint8Array
  /** Chooses what answers this peer, in place of the local store; or throws, to turn it away before it can ask. */
  serve?(peer: Peer): ChunkService
}

/** One store's side of the sync protocol, for any number of peers. */
export class SyncHost {
  /** Answers from the store alone. It flushes before it hands out a signed chunk or confirms a push. */
  readonly local: ChunkService
  readonly #options: SyncHostConfig
  readonly #intake: Intake
  readonly #providers: readonly StreamProvider[]

  constructor(options: SyncHostConfig) {
    const { store, hold = 'received', capacity = Infinity, providers = [] } = options ?? {}
    if (typeof store?.asRemote !== 'function') throw invalidArgument('store', 'a store, as openStore gives', store)
    if (capacity !== Infinity) checkInteger('capacity', capacity)
    const { getMany, watch } = store.asRemote({ hold })
    this.#options = options
    this.#intake = new Intake(store, hold, capacity, options.admit !== undefined)
    this.#providers = [...providers, binProvider(store), holdProvider(store)]
    this.local = {
      getMany,
      watch,
      putMany: async (chunks) => {
        const rivals = await this.#intake.keep(chunks)
        await store.flush()
        return rivals
      },
    }
  }

  /**
   * Starts a session on a stream whose other end does the same. It lasts until either side closes it or its store, or
   * breaks the protocol.
   * @throws {@link SkepError} `UNSUPPORTED_VERSION`, `MALFORMED`, `REMOTE_FAILED` or `TIMEOUT`; the stream is then closed.
   */
  async open(stream: ByteStream, options: SessionOptions = {}): Promise<Peer> {
    const { store, light = false } = this.#options
    const framing = new Framing(stream)
    try {
      const signer = this.#options.signer ?? (await deviceSigner(store))
      const about = options.about ?? new Uint8Array(0)
      const key = parseUser(signer.address).slice(2)
      void framing.write(encodeHello({ key, store: store.id, light, about }), PRIORITY.read)
      const hello = decodeHello(await withDeadline('the peer to say hello', options, () => framing.read()))
      const identity = { key: `0x${hello.key}`, storeId: hello.store, light: hello.light, about: hello.about.slice() }
      return this.#begin(framing, signer, identity, options)
    } catch (error) {
      framing.close()
      throw error
    }
  }

  #begin(framing: Framing, signer: Signer, identity: PeerIdentity, { serve }: SessionOptions): Peer {
    const { store, light } = this.#options
    const session = new Session(framing)
    const receipts = new Subject<Receipt>()
    const side: Side = {
      store,
      signer,
      session,
      peer: identity,
      intake: this.#intake,
      hooks: this.#options,
      providers: this.#providers,
      onReceipt: (receipt) => receipts.next(receipt),
    }
    const peer = new Peer(side, framing.traffic, receipts.asObservable())
    const service = serve?.(peer) ?? this.local
    const closing = store.additions.subscribe({ complete: () => peer.close() })
    void session.closed.then(() => {
      closing.unsubscribe()
      receipts.complete()
    })
    void session.run(light ? refuse : (request, exchange) => answer(side, service, request, exchange))
    return peer
  }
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
