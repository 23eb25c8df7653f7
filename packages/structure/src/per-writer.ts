import { SkepError } from '@skep/errors'
import { invalidArgument, refuseOptions } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import type { Observable } from 'rxjs'
import type { FeedFork } from './format.js'
import { FeedIdentity } from './identity.js'
import { keepEach } from './keep-each.js'
import { Keeping } from './keeping.js'
import type { Keyring } from './keyring.js'
import type { Log, LogConfig } from './log.js'
import type { Pages } from './merge.js'
import { readOptions, Scope } from './scope.js'
import { checkSigner } from './signing.js'
import { type SpaceAccess, type SpaceConfig, spaceOf } from './space.js'
import type { Foundation } from './structure.js'
import { followWriters, toWriters, type Writer, type Writers } from './writers.js'

/** Names a structure that many write. */
export interface LogSetConfig {
  store: Store
  /** Each writer has a feed of this name. */
  name: string
  /** Whose records count: their addresses, or a set that changes. */
  writers: Writers | readonly string[]
  /** Signs this device's records. Without one, the structure is only read. */
  signer?: Signer
  /** 32 bytes that hide its name and its records from relays. All its writers use the same. */
  secret?: HexInput | Keyring
  /** The hold that keeps it. `structure/<topic>` by default. */
  hold?: string
}

/** The parts of one structure, one for each writer: a log, or something that is kept in one, such as a signed map. */
export class PerWriter<P extends { log: Pick<Log<unknown>, 'track' | 'forks' | 'keepOffline' | 'drop'> }>
  implements Foundation
{
  /** Keeps each writer's part in a hold below it. */
  readonly hold: string
  readonly scope: Scope
  readonly problems: Observable<SkepError>
  readonly writers: Writers
  readonly space: SpaceAccess | undefined
  readonly #config: LogSetConfig
  readonly #open: (config: LogConfig, scope: Scope) => P
  readonly #parts = new Map<string, P>()
  readonly #keeping = new Keeping()

  /**
   * @param kind - The name of the parts' format, which keeps structures of one name apart.
   * @param scope - That of a larger structure. By default it has its own.
   */
  constructor(
    given: LogSetConfig | SpaceConfig,
    kind: string | undefined,
    open: (config: LogConfig, scope: Scope) => P,
    scope?: Scope,
  ) {
    this.space = spaceOf(given)
    const config = this.space ? inSpace(this.space, given) : (given as LogSetConfig)
    this.scope = scope ?? new Scope(config)
    this.problems = this.scope.problems
    this.writers = toWriters(config.writers)
    this.#config = config
    this.#open = open
    if (config.signer) checkSigner(config.signer)
    const nobody = { user: '00'.repeat(20), name: JSON.stringify([kind, config.name]) }
    this.hold = config.hold ?? `${this.space?.hold ?? 'structure'}/${new FeedIdentity(nobody, config.secret).topic}`
  }

  /** The address of this device's key, if it has one. */
  get self(): string | undefined {
    const { signer } = this.#config
    return signer && checkSigner(signer)
  }

  /** One writer's part. It can be written if that is this device's key. */
  of(user: string): P {
    const isOwn = user === this.self
    const key = isOwn ? `own ${user}` : user
    const known = this.#parts.get(key)
    if (known) return known
    const { store, name, secret, signer } = this.#config
    const config = { store, secret, feed: { user, name }, hold: `${this.hold}/${user}` }
    const part = this.#open({ ...config, signer: isOwn ? signer : undefined }, this.scope)
    this.#parts.set(key, part)
    return part
  }

  /** The part that this device writes. Ask for each write, since its key in a space can change. */
  own(): P {
    const { self } = this
    if (self !== undefined) return this.of(self)
    throw new SkepError('NOT_AUTHORIZED', `"${this.#config.name}" was opened for reading.`, {
      fix: 'Give it a signer.',
    })
  }

  /** Reads all the parts at once. One that fails by its writer's fault is reported and left out, as is `undefined`. */
  async each<R>(read: (part: P, writer: Writer) => Promise<R | undefined>, given: ReadOptions): Promise<R[]> {
    this.scope.checkOpen()
    const options = readOptions(given)
    const writers = await this.writers.list(options)
    const hasOthers = writers.length > 1
    const results = writers.map((writer) =>
      read(this.of(writer.user), writer).catch((error) =>
        this.scope.excuse(error, { user: writer.user, hasOthers }, options),
      ),
    )
    return (await Promise.all(results)).filter((result) => result !== undefined)
  }

  /** A sequence from each part, for merging. One that fails by its writer's fault is reported, and ends there. */
  async pages<R>(read: (part: P, writer: Writer) => Pages<R>, given: ReadOptions): Promise<Pages<R>[]> {
    this.scope.checkOpen()
    const [{ scope }, options] = [this, readOptions(given)]
    const writers = await this.writers.list(options)
    async function* excusing(pages: Pages<R>, { user }: Writer): Pages<R> {
      try {
        yield* pages
      } catch (error) {
        await scope.excuse(error, { user, hasOthers: writers.length > 1 }, options)
      }
    }
    return writers.map((writer) => excusing(read(this.of(writer.user), writer), writer))
  }

  /** Gives something at once, and again whenever a part or the set of writers may have changed. It ends by throwing. */
  changes(options: ReadOptions): AsyncGenerator<unknown, never> {
    const track = ({ user }: Writer, options: ReadOptions): AsyncIterable<void> =>
      this.of(user).log.track(async () => {}, options)
    return followWriters(this.scope, this.writers, track, readOptions(options))
  }

  async forks(options: ReadOptions = {}): Promise<FeedFork[]> {
    return this.self === undefined ? [] : this.own().log.forks(options)
  }

  keepOffline(options: ReadOptions = {}): Promise<void> {
    const keep = ({ user }: Writer, options: ReadOptions): Promise<void> => this.of(user).log.keepOffline(options)
    return this.#keeping.start(this.scope, options, (options) => keepEach(this.scope, this.writers, keep, options))
  }

  async drop(): Promise<void> {
    this.#keeping.stop()
    if (this.self !== undefined) await this.own().log.drop()
    await this.scope.store.holds.drop(this.hold)
    this.#parts.clear()
  }

  close(): void {
    this.scope.close()
  }
}

function inSpace(space: SpaceAccess, given: { name: string }): LogSetConfig {
  refuseOptions(given, ['feed', 'sources'], 'In a space, a name stands for the feeds of all its writers.')
  if (typeof given.name !== 'string') throw invalidArgument('The name of a structure in a space', 'text', given.name)
  return {
    ...given,
    store: space.store,
    secret: space.keyring,
    writers: space.writers,
    get signer() {
      return space.signer
    },
  }
}
