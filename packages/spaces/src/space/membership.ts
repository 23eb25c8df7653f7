import { sha256 } from '@noble/hashes/sha2.js'
import { isSkepError, SkepError } from '@skep/errors'
import { concatBytes, encodeUtf8, equalBytes, fromHex, toHex } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { Cuts } from '../content/cuts.js'
import { Sealing } from '../content/sealing.js'
import { personOf } from '../control/devices.js'
import { type Change, Replica } from '../control/replica.js'
import type { State } from '../control/state.js'
import type { Ending } from '../control/writing.js'
import type { Entrance } from '../format/notes.js'
import { idOf } from '../format/operation.js'
import { isHub } from '../outage.js'
import { Steward } from '../steward.js'
import { changeRole, leaversFor } from './roles.js'

/** One space of an account, whether or not the app has it open, and what this device owes to it. */
export class Membership {
  readonly hold: string
  readonly replica: Replica
  readonly sealing: Sealing
  readonly cuts: Cuts
  readonly steward: Steward
  /** Whether the app has it open. */
  isOpen = false
  readonly #account: Replica

  constructor(account: Replica, entrance: Entrance) {
    this.#account = account
    this.hold = `space/${idOf(entrance)}`
    this.replica = new Replica(account.self, entrance, `${this.hold}/control`, account.signal)
    this.sealing = new Sealing(this.replica)
    this.cuts = new Cuts(this.replica, this.sealing)
    this.steward = new Steward(this.replica, {
      own: () => this.carry(),
      hasShared: (state) => this.#toPin(state).length + leaversFor(account.self.person, state).length > 0,
      shared: (options) => this.#doShared(options),
      isWanted: () => this.#isWanted(),
    })
  }

  /** Whether the space knows of this device, or has no more to say to it. */
  get isSettled(): boolean {
    const { state, self } = this.replica
    if (state.roles.has(self.person)) return state.person(self.person).devices.has(self.device.address)
    return this.replica.entrance.heads.every((id) => state.byId.has(id))
  }

  /** Whether anything has happened here, or in the account, since the steward last found all done. */
  async isDue(): Promise<boolean> {
    const { store } = this.replica.self
    const row = await store.private.get(this.#key)
    return !row || !equalBytes(row.subarray(32), this.#digest()) || store.has(toHex(row.subarray(0, 32)))
  }

  /** Brings the space up to date with the person's devices and name, and the account with the space's name. */
  async carry(): Promise<void> {
    const [account, { replica }] = [this.#account, this]
    if (account.noted.strays.has(replica.id)) await this.withdraw()
    if (this.#toCarry(replica.state)) await replica.write((state) => this.#toCarry(state))
    await account.writeIf(() => {
      const name = account.noted.spaces.has(replica.id) && account.noted.newerIn(replica.noted, replica.id)
      return name ? { notes: { names: [name] } } : undefined
    })
  }

  /** If this device has been unlinked, tells the space so. It is for a space that the person's other devices may not know. */
  async withdraw(): Promise<void> {
    const account = this.#account
    const { person, device } = account.self
    if (account.isLive) return
    await this.replica.writeIf((state) => {
      const statements = account.state.person(person).statements.filter(({ link }) => !link)
      const { devices } = personOf(person, [...state.statementsOf(person), ...statements])
      return devices.get(device.address)?.unlinks.length === 0 ? undefined : { statements, withdraws: true }
    })
  }

  async close(reason: SkepError): Promise<void> {
    await Promise.all([this.replica.close(reason), this.steward.idle()])
  }

  /** Lets go of the control log too. */
  async forget(): Promise<void> {
    const { store } = this.replica.self
    await this.close(new SkepError('CLOSED', 'The space has been left and dropped.', { fix: 'Ask for a new invite.' }))
    await store.holds.drop(this.hold)
    await store.private.delete(this.#key)
  }

  get #key(): string {
    return `skep/tended/${this.replica.id}`
  }

  #digest(): Uint8Array {
    const { state, self, noted } = this.#account
    const ids = state.person(self.person).statements.map(({ id }) => id)
    return sha256(encodeUtf8(JSON.stringify([self.device.address, noted.textOf(self.person), ids])))
  }

  #toCarry(state: State): Change | undefined {
    const [account, { self, noted }] = [this.#account, this.replica]
    const { person, device, root } = self
    const isHeard = state.isLive(person, device.address)
    if (!account.isLive || !state.roles.has(person) || (!isHeard && !root)) return undefined
    const known = state.statementsOf(person)
    const statements = account.state.person(person).statements.filter(({ id }) => !known.some((one) => one.id === id))
    if (!isHeard) {
      const isBack = personOf(person, [...known, ...statements]).devices.get(device.address)?.unlinks.length === 0
      return isBack && statements.length > 0 ? { statements, root: root?.signer } : undefined
    }
    const name = noted.newerIn(account.noted, person)
    return name || statements.length > 0 ? { statements, notes: name && { names: [name] } } : undefined
  }

  #toPin(state: State): Ending[] {
    const { writing, roles } = state
    const { person } = this.replica.self
    const isAdmin = ['owner', 'admin'].includes(roles.get(person) ?? '')
    return this.replica.pinnable(state).filter((ending) => writing.mayPin(person, ending, isAdmin))
  }

  async #doShared(options: ReadOptions): Promise<void> {
    const { replica, cuts } = this
    if (!replica.isLive) return
    for (const person of leaversFor(replica.self.person, replica.state))
      await changeRole(this, { person, role: 'none' }, options)
    if (this.#toPin(replica.state).length === 0) return
    try {
      await replica.pull({ ...options, sure: !(await isHub(replica.self.store)) })
      for (const { id, until } of this.#toPin(replica.state)) {
        const keys = [...replica.state.writing.keys.values()].filter(({ endings }) =>
          endings.some((one) => one.id === id),
        )
        const tables = await cuts.pin(keys, until, options)
        await replica.writeIf((state) =>
          this.#toPin(state).some((ending) => ending.id === id) ? { pins: [{ of: id, tables }] } : undefined,
        )
      }
    } catch (error) {
      if (!isSkepError(error, 'UNREACHABLE')) throw error
    }
  }

  async #isWanted(): Promise<boolean> {
    const { replica } = this
    if (this.isOpen) return true
    if (!this.#account.noted.spaces.has(replica.id)) return false
    if (!this.isSettled || this.#toCarry(replica.state)) return true
    await replica.self.store.private.put(this.#key, concatBytes([fromHex(replica.log.nextSlot), this.#digest()]))
    return false
  }
}
