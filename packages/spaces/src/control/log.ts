import { getBlob, splitBlob } from '@skep/blobs'
import { getRecord } from '@skep/blobs/internal'
import { type Chunk, contentAddress } from '@skep/chunk'
import { isSkepError, type SkepError } from '@skep/errors'
import { yieldToPage } from '@skep/internal/async'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Entrance } from '../format/notes.js'
import { type OperationBody, OperationFormat, usersOf } from '../format/operation.js'
import { LARGEST_OPERATION, MOST_OPERATIONS_READ } from '../limits.js'
import { forksAt, Mailbox, rootOf } from '../mailbox.js'
import { Backlog } from './backlog.js'
import { Graph } from './graph.js'
import { State } from './state.js'

/** Each round asks for this many times as many slots of a feed as the last found, so that a long one takes few. */
const GROWTH = 8
const MOST_PROBES = 1024
/** How many feeds are read on the word of operations that cannot be judged yet. */
const MOST_RUMOURED = 8192
/** How far one pull goes back from operation to operation by their ids. Feeds have all but those of a fork. */
const MOST_STEPS = 16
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
  readonly #backlog = new Backlog(this.#graph)
  /** The slots that have been read: the user of each, by its address. */
  readonly #slots = new Map<string, string>()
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
    for (const id of ids) this.#backlog.announce(id)
  }

  hasSlot(address: string): boolean {
    return this.#slots.has(address)
  }

  /** The chunks whose arrival is news, by the user of their feed or the id of their operation. */
  awaited(): [key: string, address: string][] {
    const { users, missing } = this.#wanted(false)
    const next = [...users].map((user): [string, string] => [user, this.#feedOf(user).next])
    return [...next, ...[...missing].slice(0, MOST_PROBES)]
  }

  /**
   * Reads all feeds side by side, with one request for each round.
   * @param only - Leaves out the other feeds, except those that it comes to know of.
   */
  async pull(given: ReadOptions, only?: ReadonlySet<string>): Promise<void> {
    const options = { ...given, hold: this.#hold }
    // What is here was once worth fetching, also if its author is heard no more.
    const wanted = () => this.#wanted(options.local === true)
    const reach = new Map([...(only ? wanted().users : [])].map((user) => [user, only?.has(user) ? 1 : 0]))
    const asked = new Set<string>()
    for (let steps = 0; options.local || steps < MOST_STEPS; ) {
      const { users, missing } = wanted()
      const feeds = [...users].filter((user) => reach.get(user) !== 0)
      if (feeds.length > 0) {
        await this.#readFeeds(feeds, reach, options)
        continue
      }
      const sides = (await forksAt(this.#store, this.#slots)).filter((side) => !this.forked.has(operationIn(side)))
      for (const side of sides) this.forked.add(operationIn(side))
      await this.#takeUpdates(sides, this.#slots, options)
      const ids = [...missing.keys()].filter((id) => !asked.has(id)).slice(0, MOST_PROBES)
      if (ids.length + sides.length === 0) return
      for (const id of ids) asked.add(id)
      const found = await this.#store.getMany(ids, options)
      await this.#take(
        found.filter((chunk) => chunk !== undefined),
        options,
      )
      steps++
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

  /** The users whose feeds to read, and the operations to ask for by their ids. */
  #wanted(isEveryone: boolean): { users: Set<string>; missing: Map<string, string> } {
    const { state } = this
    const users = new Set([this.#device.address, ...(isEveryone ? state.named : []), ...state.heard])
    const { waiting, missing } = this.#backlog.pursue((user) => users.has(user) || !state.named.has(user))
    if (this.#graph.size + waiting.length >= MOST_OPERATIONS_READ) {
      const admins = [...state.roles].filter(([, role]) => role === 'owner' || role === 'admin')
      const theirs = admins.flatMap(([id]) => [id, ...state.person(id).devices.keys()])
      const trusted = new Set([this.#device.address, ...theirs.filter((user) => users.has(user))])
      return { users: trusted, missing: this.#backlog.pursue((user) => trusted.has(user)).missing }
    }
    // Without these, a newcomer would learn of one member in each round.
    const most = users.size + MOST_RUMOURED
    for (const operation of waiting)
      for (const user of usersOf(operation)) if (users.size < most && !state.named.has(user)) users.add(user)
    return { users, missing }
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
    const owners = new Map(probes.flatMap(({ user, addresses }) => addresses.map((address) => [address, user])))
    await this.#takeUpdates(updates, owners, options)
    for (const { address } of updates) this.#slots.set(address, owners.get(address) as string)
    for (const { user, feed, from, addresses } of probes) {
      const gap = addresses.findIndex((address) => !this.#slots.has(address))
      feed.length = Math.max(feed.length, from + (gap < 0 ? addresses.length : gap))
      reach.set(user, gap < 0 ? Math.min(addresses.length * GROWTH, MOST_PROBES) : 0)
    }
  }

  #takeUpdates(updates: readonly Chunk[], users: ReadonlyMap<string, string>, options: ReadOptions): Promise<void> {
    const roots = updates.map((update) => ({ address: operationIn(update), data: rootOf(update) }))
    for (const [i, { address }] of updates.entries())
      this.#backlog.announce((roots[i] as Chunk).address, users.get(address))
    return this.#take(roots, options)
  }

  async #take(roots: readonly Chunk[], options: ReadOptions): Promise<void> {
    const backlog = this.#backlog
    const fresh = roots.filter(({ address }) => !backlog.knows(address))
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
      if (backlog.knows(id)) continue
      try {
        if (blob.status === 'rejected') throw blob.reason
        backlog.add(id, this.#format.decode(id, blob.value))
      } catch (error) {
        if (isSkepError(error, 'CHUNK_MISSING')) backlog.lacks(id, String(error.details.address))
        else if (!isBadRecord(error)) throw error
        else {
          backlog.refuse(id)
          this.#report(error as SkepError)
        }
      }
    }
  }
}

function operationIn(update: Chunk): string {
  return contentAddress(rootOf(update))
}
