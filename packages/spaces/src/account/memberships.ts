import { SkepError } from '@skep/errors'
import { randomBytes } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import type { Replica } from '../control/replica.js'
import type { Entrance } from '../format/notes.js'
import { idOf } from '../format/operation.js'
import { unlessOutage } from '../outage.js'
import { Membership } from '../space/membership.js'
import { Space } from '../space/space.js'

/** How many spaces are worked on side by side. */
const AT_ONCE = 8

/** The spaces of an account: its list of them, and those that are in use. */
export class Memberships {
  readonly account: Replica
  readonly #known = new Map<string, Membership>()
  readonly #open = new Map<string, Space>()

  constructor(account: Replica) {
    this.account = account
  }

  of(entrance: Entrance): Membership {
    const id = idOf(entrance)
    const membership = this.#known.get(id) ?? new Membership(this.account, entrance)
    this.#known.set(id, membership)
    membership.replica.log.expect(entrance.heads)
    return membership
  }

  /** Calls `work` for each listed space. One that fails stops no other, and its failure is thrown at the end. */
  async each(work: (membership: Membership) => Promise<unknown>): Promise<void> {
    const left = [...this.account.noted.spaces.values()]
    const failures: unknown[] = []
    const goOn = async (): Promise<void> => {
      for (let next = left.shift(); next; next = left.shift())
        await work(this.of(next)).catch((error) => failures.push(error))
    }
    await Promise.all(Array.from({ length: AT_ONCE }, goOn))
    if (failures.length > 0) throw failures[0]
  }

  /** Sets to work the stewards of those spaces that need one. The others cost no more than a look at one row. */
  wake(): Promise<void> {
    return this.each(async (membership) => (await membership.isDue()) && membership.steward.wake())
  }

  async create(name: string): Promise<Space> {
    const { account } = this
    const { person } = account.self
    account.checkLive()
    const place = { locator: randomBytes(32), owner: person }
    const membership = this.of({ ...place, heads: [] })
    const { replica } = membership
    const names = [replica.noted.rename(replica.id, name), account.noted.names.get(person) ?? []].flat()
    const first = await replica.write(() => ({ statements: account.state.person(person).statements, notes: { names } }))
    await this.list(membership, { ...place, heads: [first as string] })
    return this.#handleOf(membership)
  }

  async open(id: string, options: ReadOptions): Promise<Space> {
    const { account } = this
    const { signal, timeout, local } = options
    if (!account.noted.spaces.has(id)) await account.pull({ signal, timeout, local })
    const entrance = account.noted.spaces.get(id)
    if (entrance === undefined) {
      throw new SkepError('NOT_FOUND', `This account has no space ${id}.`, {
        fix: 'Join it with an invite. If another device did, let that one sync first.',
      })
    }
    const membership = this.of(entrance)
    if (!membership.isOpen) await this.#load(membership, options)
    return this.#handleOf(membership)
  }

  /** Puts a space on the account's list. */
  async list({ replica }: Membership, entrance: Entrance): Promise<void> {
    const name = replica.noted.names.get(replica.id)
    const notes = { names: name ? [name] : [], listing: { entrance, isListed: true } }
    await this.account.write(() => (this.account.noted.spaces.has(replica.id) ? undefined : { notes }))
  }

  /** The replicas close with the account's. */
  async close(reason: SkepError): Promise<void> {
    await Promise.all([...this.#open.values()].map((space) => space.close()))
    await this.account.close(reason)
    await Promise.all([...this.#known.values()].map((membership) => membership.close(reason)))
  }

  async #load(membership: Membership, { signal, timeout, local }: ReadOptions): Promise<void> {
    const { replica, steward } = membership
    await replica.pull({ signal, local: true })
    if (membership.isSettled) return replica.catchUp({ signal, timeout, local }).catch(unlessOutage)
    await replica.pull({ signal, timeout, local, sure: true })
    if (membership.isSettled) return
    this.account.checkLive()
    steward.wake()
    await withDeadline(
      'another device of this account to bring this one into the space',
      { signal, timeout },
      (signal) => replica.until(() => membership.isSettled, signal),
    )
  }

  async #handleOf(membership: Membership): Promise<Space> {
    const { account } = this
    const { id, entrance, signal } = membership.replica
    const before = this.#open.get(id)
    if (before && !before.closing) return before
    await before?.closing
    signal.throwIfAborted()
    if (this.#open.get(id) !== before) return this.#handleOf(membership)
    const space = new Space(membership, {
      unlist: async () => {
        const notes = { names: [], listing: { entrance, isListed: false } }
        await account.write(() => (account.noted.spaces.has(id) ? { notes } : undefined))
      },
      forgetIfUnlisted: async () => {
        if (account.noted.spaces.has(id)) return
        if (this.#known.get(id) === membership) this.#known.delete(id)
        await membership.forget()
      },
    })
    this.#open.set(id, space)
    return space
  }
}
