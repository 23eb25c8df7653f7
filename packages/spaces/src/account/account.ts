import { SkepError, type WaitOptions } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { parseUser } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import type { Observable } from 'rxjs'
import { linkedDevices } from '../control/devices.js'
import type { Replica } from '../control/replica.js'
import { checkName } from '../format/notes.js'
import { ticketOf } from '../invites/guest.js'
import { checkOptions } from '../options.js'
import type { Space } from '../space/space.js'
import { Steward } from '../steward.js'
import { viewOf } from '../view.js'
import { Joins } from './joins.js'
import type { Memberships } from './memberships.js'
import { erasePhrase } from './record.js'
import { type Proof, rootOf } from './root.js'
import { completeUnlinks, unlink } from './unlink.js'

/** One of a person's devices: a store that has their account. */
export interface Device {
  id: string
  /** The `deviceName` that it was opened with, or empty. Other people do not see it. */
  name: string
  /** In milliseconds since 1970, by the clock of whatever linked it. */
  linkedAt: number
  /** The device whose invite linked it. The first device has none, nor has one that the phrase or the wallet linked. */
  linkedBy?: string
  /** Whether it is the one that this account is open on. */
  isThis: boolean
}

/** A space on an account's list. */
export interface SpaceInfo {
  id: string
  /** As it was when one of the account's devices last read the space. */
  name: string
}

/** How to unlink a device. The phrase or the wallet is needed unless the device was linked through this one. */
export interface UnlinkOptions extends Proof, WaitOptions {
  /**
   * When the device was stolen, in milliseconds since 1970. What it did from then on is undone: its writes, its changes
   * of membership, and the devices that it linked or unlinked. By default all that has arrived from it stays.
   */
  since?: number
}

const HOUR = 3_600_000

/**
 * A person, on one of their devices. It comes from `openAccount`. While it is open it works in the background: it admits
 * those who use this device's invites, and tells the person's spaces of their devices.
 */
export class Account {
  /** `0x` and 40 hex digits, the same on all the person's devices. Members and authors are given by it. */
  readonly id: string
  /** The id of this device. */
  readonly device: string
  /** The hold that keeps the record of the devices and the list of spaces. */
  readonly hold: string
  /** Aborts when the account or its store closes. */
  readonly signal: AbortSignal
  /** Emits the linked devices at once, oldest first, and again after each change. */
  readonly devices: Observable<Device[]>
  /** Emits the person's spaces at once, and again after each change. One that they were removed from stays until they leave it. */
  readonly spaces: Observable<SpaceInfo[]>
  /** Emits for each failure of the work in the background, such as a join that was refused after a restart. */
  readonly problems: Observable<SkepError>
  readonly #replica: Replica
  readonly #memberships: Memberships
  readonly #joins: Joins
  readonly #steward: Steward
  readonly #resumed: Promise<void>
  #phrase: string | undefined
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(memberships: Memberships, phrase: string | undefined) {
    const replica = memberships.account
    this.#replica = replica
    this.#memberships = memberships
    this.#phrase = phrase
    this.id = replica.self.person
    this.device = replica.self.device.address
    this.hold = replica.hold
    this.signal = replica.signal
    this.devices = viewOf(replica, () => this.#devices())
    this.spaces = viewOf(replica, () => this.#spaces())
    this.problems = replica.problems
    this.#joins = new Joins(memberships)
    this.#steward = new Steward(replica, {
      own: () => memberships.wake(),
      hasShared: (state) => replica.pinnable(state).length > 0,
      shared: (options) => completeUnlinks(replica, options),
      isWanted: async () => true,
    })
    this.#steward.wake()
    this.#resumed = this.#joins.resume().catch((error) => replica.report(error))
  }

  /** The name that other members see, or empty. */
  get name(): string {
    return this.#replica.noted.textOf(this.id)
  }

  /**
   * Twelve words that get the account back after all its devices are lost. Only the device that made the account has
   * them, until {@link forgetRecoveryPhrase}. Whoever has them is the person, for good.
   */
  get recoveryPhrase(): string | undefined {
    return this.#phrase
  }

  /** Deletes the phrase from this device, so that a thief does not get it. Call it once the person has written it down. */
  async forgetRecoveryPhrase(): Promise<void> {
    const { self } = this.#open
    await erasePhrase(self.store, this.id)
    this.#phrase = self.root = undefined
  }

  /** Changes the person's name, in all their spaces. */
  async setName(name: string): Promise<void> {
    const replica = this.#open
    checkName(name)
    await replica.write(() =>
      name === this.name ? undefined : { notes: { names: [replica.noted.rename(this.id, name)] } },
    )
  }

  /** The linked devices, after asking the remotes for news unless `local`. */
  async listDevices(options: ReadOptions = {}): Promise<Device[]> {
    await this.#open.catchUp(options)
    return this.#devices()
  }

  /**
   * Makes an invite that links one device, as its `deviceInvite`. Whoever uses it first gets the whole account, so show
   * it only to the person. This device must be online at some time after it is used, and before it expires.
   * @param options - `expiresIn` is in milliseconds: an hour by default.
   */
  async createDeviceInvite(options: { expiresIn?: number } = {}): Promise<string> {
    const replica = this.#open
    const { expiresIn = HOUR } = checkOptions(options, ['expiresIn'])
    return this.#steward.host.create({ role: 'device', uses: 1, expiresIn }, (state) => replica.checkLive(state))
  }

  /** Ends a device invite that has not been used. */
  async cancelDeviceInvite(invite: string): Promise<void> {
    const replica = this.#open
    await this.#steward.host.cancel(invite, (state) => replica.checkLive(state))
  }

  /**
   * Unlinks another device, and changes the key of the account and of each of its spaces. The devices that it linked
   * stay, unless `since` undoes them. The phrase need not be given while this account has it, or was opened with it.
   * @throws {@link SkepError} `NOT_FOUND`; `NOT_AUTHORIZED` if it takes the phrase; `UNREACHABLE` if a space of the account
   * has never been read on this device and cannot be fetched.
   */
  async unlinkDevice(device: string, options: UnlinkOptions = {}): Promise<void> {
    const { self } = this.#open
    const { since } = checkOptions(options, ['recoveryPhrase', 'wallet', 'since', 'signal', 'timeout'])
    const id = parseUser(device)
    if (since !== undefined) checkInteger('since', since, { max: Date.now() })
    const root = (await rootOf(options)) ?? self.root ?? (await rootOf({ recoveryPhrase: this.#phrase }))
    if (root && root.address !== this.id)
      throw new SkepError('NOT_AUTHORIZED', 'The recovery phrase or the wallet is that of another account.')
    await unlink(this.#memberships, id, root, options)
  }

  /** The person's spaces, after asking the remotes for news unless `local`. */
  async listSpaces(options: ReadOptions = {}): Promise<SpaceInfo[]> {
    await this.#open.catchUp(options)
    return this.#spaces()
  }

  /** Makes a space that this person owns, with no network. */
  async createSpace(options: { name?: string } = {}): Promise<Space> {
    this.signal.throwIfAborted()
    return this.#memberships.create(checkName(checkOptions(options, ['name']).name ?? ''))
  }

  /**
   * Opens one of the person's spaces, and gives the same object until that is closed. One that has been opened here
   * before opens offline too.
   * @throws {@link SkepError} `NOT_FOUND` unless it is on the account's list; `UNREACHABLE`; `TIMEOUT` if this device is
   * new, and no other device of the account has told the space of it.
   */
  async openSpace(id: string, options: ReadOptions = {}): Promise<Space> {
    this.signal.throwIfAborted()
    const hex = typeof id === 'string' ? /^(?:0x)?([\da-f]{64})$/.exec(id.trim().toLowerCase())?.[1] : undefined
    // It is not quoted, since it may be an invite.
    if (hex === undefined)
      throw new SkepError('INVALID_ARGUMENT', 'The id of a space has 64 hex digits.', {
        fix: 'For an invite, call join.',
      })
    return this.#memberships.open(hex, options)
  }

  /**
   * Uses an invite, or a link that has one, and resolves to the space once the inviter's device has admitted this account.
   * `signal` and `timeout` (30 seconds by default) end only the wait: the request stands, also across restarts, and the
   * space appears in {@link spaces} when the answer comes. Calling it again uses nothing up.
   * @throws {@link SkepError} `INVALID_ARGUMENT` for damaged text; `INVITE_REFUSED`, with `details.reason`; `TIMEOUT`.
   */
  async join(invite: string | Uint8Array, options: WaitOptions = {}): Promise<Space> {
    this.signal.throwIfAborted()
    const ticket = ticketOf(invite, 'space')
    await this.#joins.join(ticket, options)
    return this.#memberships.open(ticket.log, { local: true })
  }

  /**
   * Fetches the news of the account and of all its spaces, and does now what it would do in the background. It is for
   * programs that end soon. It does not wait for the sending: await the link's `flushed` after it.
   */
  async sync(options: WaitOptions = {}): Promise<void> {
    this.signal.throwIfAborted()
    await this.#steward.sync(options)
    await this.#resumed
    await this.#joins.sync(options)
    await this.#memberships.each(({ steward }) => steward.sync(options))
  }

  /** Closes its spaces, and ends the work in the background. The store stays open. It can be called twice. */
  close(): Promise<void> {
    const reason = new SkepError('CLOSED', 'The account is closed.', { fix: 'Open it again.' })
    this.#closing ??= this.#memberships.close(reason).then(() => this.#steward.idle())
    return this.#closing
  }

  get #open(): Replica {
    this.signal.throwIfAborted()
    return this.#replica
  }

  #devices(): Device[] {
    const { state, noted } = this.#replica
    const devices = linkedDevices(state.person(this.id)).map(({ id, link: { time, author } }) => ({
      id,
      name: noted.textOf(id),
      linkedAt: time,
      ...(author !== this.id && { linkedBy: author }),
      isThis: id === this.device,
    }))
    return devices.sort((a, b) => a.linkedAt - b.linkedAt)
  }

  #spaces(): SpaceInfo[] {
    const { noted } = this.#replica
    return [...noted.spaces.keys()].map((id) => ({ id, name: noted.textOf(id) }))
  }
}
