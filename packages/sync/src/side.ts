import type { Chunk } from '@skep/chunk'
import type { Signer } from '@skep/secp256k1'
import type { RemoteCallOptions, Store, StoreRemote } from '@skep/store'
import type { Attaching, Attachments, Delivery } from './chunks.js'
import type { Account, Intake } from './intake.js'
import type { Notices } from './notices.js'
import type { StreamProvider } from './providers.js'
import type { Receipt } from './receipts.js'
import type { Session } from './wire/session.js'

/** Who is at the other end, by its own account. The stream below must prove that, if it matters. */
export interface PeerIdentity {
  /** The address of the key that signs its receipts. */
  readonly key: string
  readonly storeId: string
  /** A light peer only asks. */
  readonly light: boolean
  /** What it passed as `about`. */
  readonly about: Uint8Array
}

/** Lets a program add to what is sent, and judge what comes in. */
export interface SyncHooks {
  /**
   * Gives the attachments, of up to 1,024 bytes, for chunks that are about to be pushed or streamed to a peer. A chunk
   * with `null` is left out of a push, where its refusal would hold up all behind it, and counts as sent.
   */
  attach?(chunks: readonly Chunk[], peer: PeerIdentity): Attaching | Promise<Attaching>
  /**
   * Says for each valid chunk that a peer pushes or streams whether it may come in. One refusal fails a whole push; in
   * a stream, the chunk is passed over for good. To give a reason, or to have a stream tried again later, throw.
   */
  admit?(delivery: Delivery, peer: PeerIdentity): readonly boolean[] | Promise<readonly boolean[]>
}

/** What a request to a peer, or to a service, may say. */
export interface RequestOptions extends RemoteCallOptions {
  /** How many more times the request may be passed on. With 0 the peer answers from its own store. */
  hops?: number
  /** For a push. They take the place of those from the `attach` hook. */
  attachments?: Attachments
  /** @internal For a push: on whose behalf it is kept here. */
  account?: Account
}

/** What answers a peer's requests. The contract is that of a `Remote`: in particular, `putMany` must flush. */
export interface ChunkService {
  getMany(addresses: readonly string[], options: RequestOptions): Promise<(Chunk | undefined)[]>
  /** Resolves to the rivals of any signed chunks whose addresses were taken. */
  putMany(chunks: readonly Chunk[], options: RequestOptions): Promise<readonly Chunk[]>
  watch(address: string, options: RequestOptions): Promise<Chunk>
  /** Set if `putMany` passes chunks on to others. A chunk that is offered is then wanted even if it is here. */
  readonly forwards?: boolean
}

/** All that this side of one session works with. */
export interface Side {
  store: Store
  /** The store as others see it. */
  local: StoreRemote
  signer: Signer
  intake: Intake
  hooks: SyncHooks
  providers: readonly StreamProvider[]
  session: Session
  peer: PeerIdentity
  /** Whether the peer is a mirror, as opposed to a client. */
  isMirror: boolean
  /** Whether the peer may learn of addresses that it has not named. */
  mayList: boolean
  /** Where the peer's pushes are kept. */
  account: Account
  notices: Notices
  onReceipt(receipt: Receipt): void
}
