import { parseReference, putBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { fromHex, type HexInput, randomBytes, toHex } from '@skep/hex'
import { delay } from '@skep/internal/async'
import { buildManifest } from '@skep/manifest'
import type { ReadOptions, Store } from '@skep/store'
import { type AccessKey, checkAccessKey, MOST_GRANTEES } from '../keys.js'
import { parseGrantees, readGrantees, writeGrantees } from './grantees.js'
import { addVersion, type Version, versionAt } from './history.js'
import { addRow, cipher, encodeTable, openRow, readTable, type Table } from './table.js'

/** Whose list it is, and where it is kept. */
export interface AccessListConfig {
  store: Store
  /** The key that made the list. It alone can change it and see who is on it, and it can always read. */
  publisher: AccessKey
}

/** For the calls that write a version of a list. */
export interface AccessListOptions extends Omit<ReadOptions, 'hold'> {
  /** The hold that keeps what is written. By default, `manifestHold` of the new history. */
  hold?: string
  /** The uid of an upload tag that counts what is written. */
  tag?: number
}

/** Grantees are public keys, compressed or not. A key that is in both lists is revoked. */
export interface AccessListChanges {
  add?: readonly HexInput[]
  revoke?: readonly HexInput[]
  /** Starts from the grantees at this `granteesReference`, as Bee's `PATCH /grantee` does, and not from the list's own. */
  from?: HexInput
}

interface State {
  version: Version
  table: Table
  accessKey: Uint8Array
}

/**
 * One version of a publisher's list of grantees, in Bee's format. It never changes: {@link update} gives the next.
 *
 * The format's cipher has no nonce. Whoever knows one reference in both its real and its protected form can recover
 * every other that the same version protects. And a grantee, also one who was revoked, can recover the key of any other
 * list of the same publisher whose history they learn. Give each circle of readers a publisher's key of its own.
 */
export class AccessList {
  /** The address of the list's history. A reader needs it, with the publisher's public key. */
  readonly history: string
  readonly #config: AccessListConfig
  readonly #state: State

  private constructor(config: AccessListConfig, history: string, state: State) {
    this.history = history
    this.#config = { store: config.store, publisher: config.publisher }
    this.#state = state
  }

  /** Stores a new list, with an access key of its own. */
  static async create(
    config: AccessListConfig & { grantees?: readonly HexInput[] },
    options: AccessListOptions = {},
  ): Promise<AccessList> {
    checkAccessKey('publisher', config.publisher)
    const grantees = [...new Set(parseGrantees('grantees', config.grantees))]
    return AccessList.#write(config, { time: now(), grantees, ...newTable(config.publisher, grantees) }, options)
  }

  /**
   * Reads the newest version in a history that Skep or Bee made.
   * @throws {@link SkepError} `NOT_AUTHORIZED` if it is another publisher's; `MALFORMED` if it is no history.
   */
  static async open(config: AccessListConfig & { history: HexInput }, options: ReadOptions = {}): Promise<AccessList> {
    const { store, publisher } = config
    checkAccessKey('publisher', publisher)
    const history = parseReference(config.history)
    const version = await versionAt(store, history, Number.POSITIVE_INFINITY, options)
    const table = await readTable(store, version.table, options)
    const accessKey = openRow(table, publisher, publisher.publicKey)
    if (accessKey !== undefined) return new AccessList(config, history, { version, table, accessKey })
    throw new SkepError('NOT_AUTHORIZED', `The access history ${history} was not made with this key.`, {
      fix: "Use its publisher's key, or make a list of your own.",
    })
  }

  /** What Bee's `/grantee` routes know the list by. Missing in a history that a Bee upload began. */
  get granteesReference(): string | undefined {
    return this.#state.version.grantees
  }

  /** The grantees' compressed public keys, in hex. */
  async grantees(options: ReadOptions = {}): Promise<string[]> {
    return this.#read(this.granteesReference, options)
  }

  /**
   * The form of `reference` that can be shared: only the publisher and the grantees can turn it back. Nothing is stored.
   * Protect an encrypted reference, since the chunks of a plain one can be read by whoever stores them.
   */
  protect(reference: HexInput): string {
    return toHex(cipher(this.#state.accessKey, fromHex(parseReference(reference))))
  }

  /**
   * Stores the next version, whose history has a new address. Adding keeps the access key, so new grantees can open what
   * was protected with it before. Revoking makes a new one, and so covers only what is protected from then on.
   * The new history shares its older parts with the holds of the earlier ones.
   */
  async update(changes: AccessListChanges, options: AccessListOptions = {}): Promise<AccessList> {
    const { publisher } = this.#config
    const [added, revoked] = [parseGrantees('add', changes.add), new Set(parseGrantees('revoke', changes.revoke))]
    const before = await this.#read(changes.from ?? this.granteesReference, { ...options, hold: undefined })
    const grantees = [...new Set([...before, ...added])].filter((key) => !revoked.has(key))
    const { version, accessKey } = this.#state

    if (revoked.size === 0) {
      const table = new Map(this.#state.table)
      for (const grantee of added) addRow(table, publisher, grantee, accessKey)
      const next = { from: this.history, time: Math.max(now(), version.time), grantees, table, accessKey }
      return AccessList.#write(this.#config, next, options)
    }
    // A second has room for one version, and the old key must stay. Bee does not see a version before its time.
    const time = Math.max(now(), version.time + 1)
    const early = time * 1000 - Date.now()
    if (early > 0 && early <= 1000) await delay(early + 1, options.signal)
    const next = { from: this.history, time, grantees, ...newTable(publisher, grantees) }
    return AccessList.#write(this.#config, next, options)
  }

  async #read(reference: HexInput | undefined, options: ReadOptions): Promise<string[]> {
    const { store, publisher } = this.#config
    return reference === undefined ? [] : readGrantees(store, publisher, reference, options)
  }

  static async #write(
    config: AccessListConfig,
    next: Omit<State, 'version'> & { from?: string; time: number; grantees: string[] },
    options: AccessListOptions,
  ): Promise<AccessList> {
    const { store, publisher } = config
    const { from, time, table, accessKey } = next
    checkLimit('count of grantees and passwords', Math.max(next.grantees.length, table.size - 1), MOST_GRANTEES)
    let version: Version | undefined
    const history = await buildManifest(store, { ...options, from }, async (manifest) => {
      const { hold, tag } = manifest.blobOptions
      const writing = { hold, tag, signal: options.signal }
      version = {
        time,
        table: await putBlob(store, encodeTable(table), writing),
        grantees: await writeGrantees(store, publisher, next.grantees, writing),
      }
      await addVersion(manifest, version, { ...options, hold: undefined })
    })
    return new AccessList(config, history, { version: version as Version, table, accessKey })
  }
}

function newTable(publisher: AccessKey, grantees: readonly string[]): Omit<State, 'version'> {
  const [table, accessKey] = [new Map(), randomBytes(32)]
  for (const grantee of [publisher.publicKey, ...grantees]) addRow(table, publisher, grantee, accessKey)
  return { table, accessKey }
}

function now(): number {
  return Math.floor(Date.now() / 1000)
}
