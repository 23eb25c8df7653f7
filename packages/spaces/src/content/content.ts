import { parseAddress } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import { linkedController, onAbort } from '@skep/internal/async'
import { createSigner, type Signer } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import { type Cut, type Keyring, Log, type LogKey, type Writer, type Writers } from '@skep/structure'
import { Alarm, readOptions } from '@skep/structure/internal'
import { distinctUntilChanged, map, type Observable, Subject, skip } from 'rxjs'
import type { Replica } from '../control/replica.js'
import type { State } from '../control/state.js'
import { signClaim } from '../format/operation.js'
import { type Cuts, revisionOf } from './cuts.js'
import { Horizon } from './horizon.js'
import { decodeItem, draftOf, INVENTORY, type Item } from './inventory.js'
import { ENVELOPES, type Sealing } from './sealing.js'

/** So that a record of an inventory fits one chunk. */
const ADDRESSES_PER_ITEM = 120
const ITEMS_PER_WRITE = 64

/** What structures write with: this device's key, the keyring and the writers of one open space. */
export class Content {
  readonly keyring: Keyring
  /** As {@link keyring}, but its logs give whole envelopes. */
  readonly rawKeyring: Keyring
  readonly writers: Writers
  readonly #replica: Replica
  readonly #sealing: Sealing
  readonly #hold: string
  readonly #signal: AbortSignal
  readonly #signers: Signer[] = []
  readonly #inventories = new Map<string, Log<Item>>()
  readonly #listed = new Set<string>()
  /** The state in which this device was last found to be free to write. */
  #authorized: State | undefined

  constructor(replica: Replica, sealing: Sealing, cuts: Cuts, hold: string, signal: AbortSignal) {
    this.#replica = replica
    this.#sealing = sealing
    this.#hold = hold
    this.#signal = signal
    const changes = this.#changes()
    const horizon = new Horizon(replica, sealing)
    const reading = (user: string, topic: Uint8Array): Partial<LogKey> => {
      const hex = toHex(topic)
      const narrowed = async (options: ReadOptions): Promise<Cut | undefined> =>
        horizon.narrow(user, hex, await cuts.of(user, hex, options), options)
      return { changes, cut: (options) => (replica.isLive ? cuts.of(user, hex, options) : narrowed(options)) }
    }
    this.rawKeyring = sealing.keyring(reading, true)
    this.keyring = sealing.keyring((user, topic) => {
      const hex = toHex(topic)
      const path = `${user}/${hex}`
      let readyIn: State | undefined
      const prepare = async (options: ReadOptions): Promise<void> => {
        if (readyIn === replica.state && !signal.aborted) return
        await this.authorize(options)
        if (user !== this.signer.address) throw spentKey(user)
        const { state } = replica
        if (hex !== INVENTORY && !this.#listed.has(path)) await this.#list(path, hex, options)
        if (state === this.#authorized) readyIn = state
      }
      return { ...reading(user, topic), prepare }
    })
    this.writers = { list: (options) => this.#listWriters(options), follow: (options) => this.#followWriters(options) }
  }

  /** The first of this device's keys that has not lost the right to write. */
  get signer(): Signer {
    const { id, self, state } = this.#replica
    for (let generation = 0; ; generation++) {
      this.#signers[generation] ??= createSigner(self.device.derive(`skep/writing-key/${generation}`, id))
      const signer = this.#signers[generation] as Signer
      if (!state.writing.claimed.has(signer.address) || state.writing.keys.get(signer.address)?.endings.length === 0)
        return signer
    }
  }

  async authorize({ signal }: ReadOptions = {}): Promise<void> {
    const replica = this.#replica
    const { person, device } = replica.self
    const lacks = (state: State): 'claim' | 'key' | undefined => {
      replica.checkLive(state)
      if (state.roles.get(person) === 'reader')
        throw new SkepError('NOT_AUTHORIZED', 'This account may read the space, but not write to it.', {
          fix: 'Ask an admin to make it a writer.',
        })
      if (!state.writing.keys.has(this.signer.address)) return 'claim'
      return replica.key ? undefined : 'key'
    }
    for (;;) {
      this.#signal.throwIfAborted()
      signal?.throwIfAborted()
      if (this.#authorized === replica.state || !lacks(replica.state)) break
      await replica.write(async (state) => {
        const lacking = lacks(state)
        const claim = lacking === 'claim' ? await signClaim(replica.id, device.address, this.signer) : undefined
        return lacking && { claim, needsKey: true }
      })
    }
    this.#authorized = replica.state
    void this.#sealing.current
  }

  async include(addresses: AsyncIterable<string> | Iterable<string>, options: ReadOptions = {}): Promise<void> {
    await this.authorize(options)
    const batch: string[] = []
    const write = async (): Promise<void> => {
      const items: Item[] = []
      while (batch.length > 0) items.push({ kind: 'chunks', hashes: batch.splice(0, ADDRESSES_PER_ITEM) })
      await this.#inventory().append(() => items.map(draftOf), readOptions(options))
    }
    for await (const address of addresses)
      if (batch.push(parseAddress(address)) === ADDRESSES_PER_ITEM * ITEMS_PER_WRITE) await write()
    if (batch.length > 0) await write()
  }

  /** Lets go of all but the control log. Each log that this device writes notes where it ended, so that none forks. */
  async drop(): Promise<void> {
    const { self, hold: control } = this.#replica
    const { store } = self
    const { signer, keyring: secret } = this
    const user = signer.address
    for await (const [key] of store.private.entries(`${this.#notePath}/${user}`)) {
      const feed = { user, topic: key.slice(key.lastIndexOf('/') + 1) }
      await new Log({ store, feed, signer, secret, hold: `${this.#hold}/dropped` }, ENVELOPES).drop()
      // It lists itself again with its next write, in case no copy of the inventory is left.
      await store.private.delete(key)
    }
    await this.#inventory().drop()
    for (const { name } of await store.holds.list(this.#hold))
      if (name !== control && name !== this.#hold) await store.holds.drop(name)
  }

  get #notePath(): string {
    return `skep/listed/${this.#replica.id}`
  }

  /** A crash between the two writes only lists the log twice. */
  async #list(path: string, topic: string, options: ReadOptions): Promise<void> {
    const { store } = this.#replica.self
    const note = `${this.#notePath}/${path}`
    if (!(await store.private.get(note))) {
      await this.#inventory().append(() => [draftOf({ kind: 'logs', hashes: [topic] })], options)
      await store.private.put(note, Uint8Array.of(1))
    }
    this.#listed.add(path)
  }

  #inventory(): Log<Item> {
    const { signer, keyring: secret } = this
    const user = signer.address
    const config = { store: this.#replica.self.store, feed: { user, topic: INVENTORY }, signer, secret }
    const log =
      this.#inventories.get(user) ??
      new Log({ ...config, hold: `${this.#hold}/inventory/${user}` }, { decode: ({ payload }) => decodeItem(payload) })
    this.#inventories.set(user, log)
    return log
  }

  #writers(): Writer[] {
    return [...this.#replica.state.writing.keys.values()].map((key) => {
      const revision = revisionOf(key)
      return { user: key.user, member: key.person, device: key.device, ...(revision && { revision }) }
    })
  }

  async #listWriters(options: ReadOptions): Promise<Writer[]> {
    this.#signal.throwIfAborted()
    // Each writer's log can say for itself whether it is known. With no writer, there is none to say it.
    const sure = options.sure && this.#replica.state.writing.keys.size === 0
    await this.#replica.catchUp({ ...options, sure })
    return this.#writers()
  }

  async *#followWriters(options: ReadOptions): AsyncGenerator<Writer[]> {
    const life = linkedController(options.signal, this.#signal)
    const alarm = new Alarm(this.#replica.self.store, life)
    const listening = this.#replica.states.subscribe(() => alarm.ring())
    try {
      for (let last = ''; ; ) {
        await alarm.wait()
        const writers = this.#writers()
        const [before, now] = [last, JSON.stringify(writers)]
        last = now
        if (now !== before) yield writers
      }
    } finally {
      listening.unsubscribe()
      life.abort()
    }
  }

  /** Emits when a key has come or a cut has changed. A member who joins or begins to write wakes no follower. */
  #changes(): Observable<unknown> {
    const replica = this.#replica
    const summary = ({ writing: { keys, claimed } }: State): string =>
      JSON.stringify([
        replica.isLive,
        replica.keychain.size,
        claimed.size - keys.size,
        [...keys.values()].map(revisionOf).filter(Boolean),
      ])
    const changes = new Subject<unknown>()
    const listening = replica.states
      .pipe(map(summary), distinctUntilChanged(), skip(1))
      .subscribe((value) => changes.next(value))
    onAbort(this.#signal, (reason) => {
      listening.unsubscribe()
      changes.error(reason)
    })
    return changes
  }
}

function spentKey(user: string): SkepError {
  return new SkepError('NOT_AUTHORIZED', `${user} is not the key with which this device writes to the space now.`, {
    fix: 'Open the structure again.',
  })
}
