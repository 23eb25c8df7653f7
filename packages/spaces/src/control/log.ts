import { getBlob, splitBlob } from '@skep/blobs'
import { getRecord } from '@skep/blobs/internal'
import { type Chunk, contentAddress } from '@skep/chunk'
import { isSkepError, type SkepError } from '@skep/errors'
import { yieldToPage } from '@skep/internal/async'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Entrance } from '../format/notes.js'
import { type Operation, type OperationBody, OperationFormat, parentsOf, usersOf } from '../format/operation.js'
import { LARGEST_OPERATION, MOST_OPERATIONS_READ } from '../limits.js'
import { forksAt, Mailbox, rootOf } from '../mailbox.js'
import { addTo, Graph } from './graph.js'
import { State } from './state.js'

/** Each round asks for this many times as many slots of a feed as the last found, so that a long one takes few. */
const GROWTH = 8
const MOST_PROBES = 1024
/** How many feeds are read on the word of operations that cannot be judged yet. */
const MOST_RUMOURED = 8192
/** Sorts after every id, so that a draft comes after its parents and its peers. */
const DRAFT = 'draft'

/** What is stored together with an operation. */
export interface Enclosures {
  /** Also signs it into the feed of this root, which is how a device that nobody knows yet is heard. */
  root?: Signer
  /** The ids of operations by others, which are sent before it. */
  repeats?: readonly string[]
  /** Come after it. */
  chunks?(id: string): Promise<Chunk[]>
}

/** The operations of one space or account, as they are found in the control feeds of its devices. */
export class ControlLog {
  readonly #store: Store
  readonly #entrance: Entrance
  readonly #device: Signer
  readonly #hold: string
  readonly #report: (problem: SkepError) => void
  readonly #format: OperationFormat
  readonly #graph = new Graph()
  readonly #feeds = new Map<string, Mailbox>()
  /** The addresses of the slots that have been read. */
  readonly #slots = new Set<string>()
  /** Operations that lack an ancestor, and which of them wait for each. */
  readonly #waiting = new Map<string, Operation>()
  readonly #waitingFor = new Map<string, string[]>()
  /** The ids of operations that are known of and are not here whole, each with the chunk to wait for. */
  readonly #missing = new Map<string, string>()
  readonly #refused = new Set<string>()
  /** The operations that this store has seen in a slot that was signed twice. */
  readonly forked: Set<string> = new Set()
  #state: State

  constructor(store: Store, entrance: Entrance, device: Signer, hold: string, report: (problem: SkepError) => void) {
    this.#store = store
    this.#entrance = entrance
    this.#device = device
    this.#hold = hold
    this.#report = report
    this.#format = new OperationFormat(entrance)
    this.#state = new State(entrance.owner, [])
    this.expect(entrance.heads)
  }

  get state(): State {
    if (this.#state.nodes.length < this.#graph.size) this.#state = new State(this.#entrance.owner, this.#graph.sorted())
    return this.#state
  }

  /** The state that would follow from one more operation by this device. */
  stateWith(state: State, body: OperationBody): State {
    return new State(state.owner, [
      ...state.nodes,
      this.#graph.nodeOf(DRAFT, { ...body, author: this.#device.address }),
    ])
  }

  /** Has the next pull look for these operations. */
  expect(ids: readonly string[]): void {
    for (const id of ids) if (!this.#knows(id) && !this.#missing.has(id)) this.#missing.set(id, id)
  }

  hasSlot(address: string): boolean {
    return this.#slots.has(address)
  }

  /** The chunks whose arrival is news, by the user of their feed or the id of their operation. */
  awaited(): [key: string, address: string][] {
    const next = [...this.#users(false)].map((user): [string, string] => [user, this.#feedOf(user).next])
    return [...next, ...[...this.#missing].slice(0, MOST_PROBES)]
  }

  /**
   * Reads all feeds side by side, with one request for each round.
   * @param only - Leaves out the other feeds, except those that it comes to know of.
   */
  async pull(given: ReadOptions, only?: ReadonlySet<string>): Promise<void> {
    const options = { ...given, hold: this.#hold }
    // What is here was once worth fetching, also if its author is heard no more.
    const users = (): Set<string> => this.#users(options.local === true)
    const reach = new Map([...(only ? users() : [])].map((user) => [user, only?.has(user) ? 1 : 0]))
    const asked = new Set<string>()
    for (;;) {
      const feeds = [...users()].filter((user) => reach.get(user) !== 0)
      if (feeds.length > 0) {
        await this.#readFeeds(feeds, reach, options)
        continue
      }
      const sides = (await forksAt(this.#store, this.#slots)).map(rootOf)
      const fresh = sides.filter((root) => !this.forked.has(contentAddress(root)))
      for (const root of fresh) this.forked.add(contentAddress(root))
      await this.#take(fresh, options)
      const ids = [...this.#missing.keys()].filter((id) => !asked.has(id))
      if (ids.length + fresh.length === 0) return
      for (const id of ids) asked.add(id)
      const found = await this.#store.getMany(ids, options)
      await this.#take(
        found.flatMap((chunk) => chunk?.data ?? []),
        options,
      )
    }
  }

  /** The address of this device's next slot. */
  get nextSlot(): string {
    return this.#feedOf(this.#device.address).next
  }

  /** Where the next operation would go. If another tab gets there first, {@link append} says so. */
  get position(): number {
    return this.#feedOf(this.#device.address).length
  }

  /** Stores an operation atomically. Resolves to its id, or to `undefined` if a slot was taken. */
  async append(position: number, body: OperationBody, enclosed: Enclosures = {}): Promise<string | undefined> {
    const { root, repeats = [] } = enclosed
    const earlier = await Promise.all(repeats.map((id) => getBlob(this.#store, id, { local: true })))
    const { reference: id, chunks } = await this.#format.encode(body, this.#device)
    const updates = [await this.#feedOf(this.#device.address).sign(position, chunks, this.#device)]
    if (root) updates.push(await this.#feedOf(root.address).sign(this.#feedOf(root.address).length, chunks, root))
    const all = [
      ...earlier.flatMap((blob) => splitBlob(blob).chunks),
      ...chunks,
      ...updates,
      ...((await enclosed.chunks?.(id)) ?? []),
    ]
    try {
      await this.#store.putMany(all, { hold: this.#hold, exclusive: true })
      return id
    } catch (error) {
      if (!isSkepError(error, 'SLOT_TAKEN')) throw error
      return undefined
    }
  }

  #users(isEveryone: boolean): Set<string> {
    const { state } = this
    const users = new Set([this.#device.address, ...(isEveryone ? state.named : []), ...state.heard])
    if (this.#graph.size + this.#waiting.size >= MOST_OPERATIONS_READ) {
      const admins = [...state.roles].filter(([, role]) => role === 'owner' || role === 'admin')
      const theirs = admins.flatMap(([id]) => [id, ...state.person(id).devices.keys()])
      return new Set([this.#device.address, ...theirs.filter((user) => users.has(user))])
    }
    // Without these, a newcomer would learn of one member in each round.
    const most = users.size + MOST_RUMOURED
    for (const operation of this.#waiting.values())
      for (const user of usersOf(operation)) if (users.size < most && !state.named.has(user)) users.add(user)
    return users
  }

  #feedOf(user: string): Mailbox {
    const feed = this.#feeds.get(user) ?? new Mailbox(user, 'skep/control', this.#entrance.locator)
    this.#feeds.set(user, feed)
    return feed
  }

  async #readFeeds(users: readonly string[], reach: Map<string, number>, options: ReadOptions): Promise<void> {
    const probes = users.map((user) => {
      const feed = this.#feedOf(user)
      const count = reach.get(user) ?? (feed.length === 0 ? 2 : 1)
      const addresses = Array.from({ length: count }, (_, i) => feed.address(feed.length + i))
      return { user, feed, from: feed.length, addresses }
    })
    const found = await this.#store.getMany(
      probes.flatMap(({ addresses }) => addresses),
      options,
    )
    const updates = found.filter((chunk) => chunk !== undefined)
    await this.#take(updates.map(rootOf), options)
    for (const { address } of updates) this.#slots.add(address)
    for (const { user, feed, from, addresses } of probes) {
      const gap = addresses.findIndex((address) => !this.#slots.has(address))
      feed.length = Math.max(feed.length, from + (gap < 0 ? addresses.length : gap))
      reach.set(user, gap < 0 ? Math.min(addresses.length * GROWTH, MOST_PROBES) : 0)
    }
  }

  async #take(roots: readonly Uint8Array[], options: ReadOptions): Promise<void> {
    const all = roots.map((data) => ({ address: contentAddress(data), data }))
    const fresh = all.filter(({ address }) => !this.#knows(address))
    if (fresh.length === 0) return
    // Whoever gets a copy of this store finds an operation by its id, too.
    const isHere = await this.#store.hasMany(fresh.map(({ address }) => address))
    const copies = fresh.filter((_, i) => !isHere[i])
    if (copies.length > 0) await this.#store.putMany(copies, { hold: this.#hold, send: false })
    const limits = { ...options, maxSize: LARGEST_OPERATION }
    const blobs = await Promise.allSettled(fresh.map(({ data }) => getRecord(this.#store, { root: data }, limits)))
    for (const [i, blob] of blobs.entries()) {
      const id = (fresh[i] as Chunk).address
      await yieldToPage()
      if (this.#knows(id)) continue
      try {
        if (blob.status === 'rejected') throw blob.reason
        this.#add(id, this.#format.decode(id, blob.value))
      } catch (error) {
        if (isSkepError(error, 'CHUNK_MISSING')) this.#missing.set(id, String(error.details.address))
        else if (!isBadRecord(error)) throw error
        else {
          this.#refused.add(id)
          this.#missing.delete(id)
          this.#report(error as SkepError)
        }
      }
    }
  }

  #add(first: string, operation: Operation): void {
    this.#missing.delete(first)
    this.#waiting.set(first, operation)
    const absent = parentsOf(operation).filter((parent) => !this.#graph.has(parent))
    for (const parent of absent) addTo(this.#waitingFor, parent, first)
    this.expect(absent)
    const ready = [first]
    for (const id of ready) {
      const waiting = this.#waiting.get(id)
      if (!waiting || !parentsOf(waiting).every((parent) => this.#graph.has(parent))) continue
      this.#graph.add(id, waiting)
      this.#waiting.delete(id)
      ready.push(...(this.#waitingFor.get(id) ?? []))
      this.#waitingFor.delete(id)
    }
  }

  #knows(id: string): boolean {
    return this.#graph.has(id) || this.#waiting.has(id) || this.#refused.has(id)
  }
}
