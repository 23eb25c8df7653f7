/** All that a structure knows of a space. Structures never import `@skep/spaces`, which implements it. */
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import type { Observable } from 'rxjs'
import { isKeyring, type Keyring } from './keyring.js'
import type { Writers } from './writers.js'

/** Somebody else who has the space open. */
export interface Peer<S = unknown> {
  /** The id of the person's account. */
  member: string
  device: string
  /** Tells the tabs of one device apart. */
  session: string
  state: S
}

/** Who is here now, and what they are doing. It is encrypted and signed, and never stored. */
export interface Presence<S = unknown> {
  /** What was last set here. */
  readonly state: S | undefined
  /** Shows a small JSON value to the others, in place of the last. `undefined` withdraws it. */
  set(state: S | undefined): void
  /** Emits all the others at once, and again after each change. One that has gone is dropped within seconds. */
  readonly others: Observable<Peer<S>[]>
}

/** A space, as a structure uses it: in place of a store, a signer, a secret and a list of writers. */
export interface SpaceAccess {
  readonly id: string
  readonly store: Store
  /** Keep all that belongs to the space in holds below this one. */
  readonly hold: string
  /** The id of the account that has it open. */
  readonly member: string
  /**
   * The key with which this device writes here. Read it for each write: a person who lost the right to write and got it
   * back has a new one. A reader has one too, whose writes are refused.
   */
  readonly signer: Signer
  /** Give it to every log, tree and blob as its `secret`. */
  readonly keyring: Keyring
  /** The keys that have written in the space, each with its person. A key joins them just before its first write. */
  readonly writers: Writers
  /** Emits whether this device may write: at once, and after each change. */
  readonly writable: Observable<boolean>
  readonly presence: Presence
  /** A presence apart from {@link presence}, such as that of one editor. Each name has its own. */
  presenceOf(name: string): Presence
  /** Aborts when the space, its account or its store closes. */
  readonly signal: AbortSignal
  /** The id of the account that a key writes for, if that is known. */
  memberOf(user: string): string | undefined
  /**
   * Resolves once this device may write and `keyring.current` is safe to use. Each append does this by itself.
   * @throws {@link SkepError} `NOT_AUTHORIZED` for a reader, and for a person or a device that was removed.
   */
  authorize(options?: ReadOptions): Promise<void>
  /**
   * Lists chunks as part of the space, so that whoever keeps it offline fetches them. Those that are attached to a
   * draft are listed already.
   */
  include(addresses: AsyncIterable<string> | Iterable<string>, options?: ReadOptions): Promise<void>
}

/** Names a structure in a space. Every writer of the space writes it, each device to a log of its own. */
export interface SpaceConfig {
  space: SpaceAccess
  name: string
}

/** The space of a configuration, if it has one. Whatever the space stands for is refused beside it. */
export function spaceOf(config: object): SpaceAccess | undefined {
  const space = (config as { space?: SpaceAccess } | undefined)?.space
  if (space === undefined) return undefined
  if (!isKeyring(space?.keyring)) throw invalidArgument('space', 'what createSpace or openSpace resolves to', space)
  refuseOptions(config, ['store', 'signer', 'secret', 'writers'], 'The space stands for it, so leave it out.')
  return space
}
