import { SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { linkedController, onAbort } from '@skep/internal/async'
import { parseUser, type Signer } from '@skep/secp256k1'
import type { ReadOptions, Store } from '@skep/store'
import { type Keyring, type Presence, Scope, type SpaceAccess, type Writers } from '@skep/structure'
import { Observable, takeUntil } from 'rxjs'
import { Content } from '../content/content.js'
import { keepContent } from '../content/keep.js'
import type { Role } from '../control/authority.js'
import { linkedDevices } from '../control/devices.js'
import type { Replica } from '../control/replica.js'
import { checkName } from '../format/notes.js'
import { checkOptions } from '../options.js'
import { viewOf } from '../view.js'
import type { Membership } from './membership.js'
import { SpacePresence } from './presence.js'
import { changeRole, checkAdmin } from './roles.js'

/** A person in a space. */
export interface Member {
  /** The id of their account. */
  id: string
  /** As they chose it. Two members may have the same, and it is empty if they chose none. */
  name: string
  role: Role
  /** The ids of their linked devices. */
  devices: string[]
  /** Whether they have asked to leave, which an admin's device has yet to carry out. */
  isLeaving: boolean
}

/** What a page shows of a space at its top. */
export interface SpaceStatus {
  name: string
  /** It is `undefined` once this device, or its person, has been removed. */
  role: Role | undefined
}

/** The terms of an invite to a space. */
export interface InviteOptions {
  /** `writer` by default. Only the owner invites an `admin`. */
  role?: Exclude<Role, 'owner'>
  /** How many people it lets in: one by default. */
  uses?: number
  /** Milliseconds until it expires: seven days by default. This device must come online and admit before then. */
  expiresIn?: number
}

/** An invite that can still be used. Its text cannot be had again. */
export interface Invite {
  id: string
  role: Exclude<Role, 'owner'>
  /** The id of the account that made it. */
  createdBy: string
  /** In milliseconds since 1970. */
  expiresAt: number
  usesLeft: number
}

/** What a space asks of its account. */
export interface Home {
  unlist(): Promise<void>
  /** Lets go of the control log too, unless the space is on the account's list. */
  forgetIfUnlisted(): Promise<void>
}

const WEEK = 7 * 24 * 3_600_000

/**
 * A group of people, and all that they write together. Give it to any structure as `space`. It comes from an account's
 * `createSpace`, `openSpace` or `join`. Everything here works offline, and reaches the others when the store syncs.
 *
 * @example
 * ```ts
 * const space = await account.createSpace({ name: 'Hives' })
 * const notes = await DocSynchronizer.init({ space, name: 'notes', doc: { items: [] } })
 * const link = `https://app.example/#${await space.createInvite({ role: 'writer' })}`
 * space.members.subscribe((members) => show(members))
 * ```
 */
export class Space implements SpaceAccess {
  /** 64 hex digits, the same for every member. It is no secret, and opens nothing. */
  readonly id: string
  readonly store: Store
  /** All that this store has of the space is in this hold and below it. Export or publish it after {@link keepOffline}. */
  readonly hold: string
  /** The id of the account that has it open. */
  readonly member: string
  /** Aborts when the space, its account or its store closes. */
  readonly signal: AbortSignal
  /** Emits the members at once, the owner first, and again after each change. */
  readonly members: Observable<Member[]>
  /** Emits its {@link name} and this account's {@link role}: at once, and after each change. */
  readonly status: Observable<SpaceStatus>
  /** Emits whether this device may write: at once, and after each change. */
  readonly writable: Observable<boolean>
  /** Emits for each change of membership that does not count, and for each failure of the work in the background. */
  readonly problems: Observable<SkepError>
  /** Who has the space open, and what they show to the others. */
  readonly presence: Presence
  /** For structures: the keys that content is encrypted under. */
  readonly keyring: Keyring
  /** For structures: the keys whose writes count. */
  readonly writers: Writers
  readonly #membership: Membership
  readonly #replica: Replica
  readonly #home: Home
  readonly #content: Content
  readonly #life: AbortController
  readonly #presences = new Map<string | null, SpacePresence<unknown>>()
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(membership: Membership, home: Home) {
    const { replica, sealing, cuts, hold } = membership
    this.#membership = membership
    this.#replica = replica
    this.#home = home
    this.#life = linkedController(replica.signal)
    this.id = replica.id
    this.store = replica.self.store
    this.hold = hold
    this.member = replica.self.person
    this.signal = this.#life.signal
    this.#content = new Content(replica, sealing, cuts, hold, this.signal)
    this.keyring = this.#content.keyring
    this.writers = this.#content.writers
    const closed = new Observable<void>((subscriber) => onAbort(this.signal, () => subscriber.next()))
    const canWrite = (): boolean => replica.isLive && this.role !== 'reader'
    this.members = viewOf(replica, () => this.#members()).pipe(takeUntil(closed))
    this.status = viewOf(replica, () => ({ name: this.name, role: this.role })).pipe(takeUntil(closed))
    this.writable = viewOf(replica, canWrite).pipe(takeUntil(closed))
    this.problems = replica.problems.pipe(takeUntil(closed))
    this.presence = this.#presenceOf(null)
    membership.isOpen = true
    membership.steward.wake()
  }

  /** Its name, which the owner and the admins choose. It may be empty. */
  get name(): string {
    return this.#replica.noted.textOf(this.id)
  }

  /** This account's role. It is `undefined` once this device has heard that it, or its person, was removed. */
  get role(): Role | undefined {
    return this.#replica.isLive ? this.#replica.state.roles.get(this.member) : undefined
  }

  /** For structures: the key with which this device writes here. */
  get signer(): Signer {
    return this.#content.signer
  }

  /** The members, after asking the remotes for news unless `local`. */
  async listMembers(options: ReadOptions = {}): Promise<Member[]> {
    await this.#open.catchUp(options)
    return this.#members()
  }

  /** @throws {@link SkepError} `NOT_AUTHORIZED` unless this account is an admin or the owner. */
  async setName(name: string): Promise<void> {
    const replica = this.#open
    checkName(name)
    await replica.write((state) => {
      checkAdmin(replica, state, 'rename it')
      return name === this.name ? undefined : { notes: { names: [replica.noted.rename(this.id, name)] } }
    })
    await this.#membership.carry()
  }

  /**
   * Makes an invite: letters and digits, for a link. Whoever has it can join, so send it privately. This device admits
   * them by itself, whenever its account is open and online, so the two need not be online together.
   * @throws {@link SkepError} `NOT_AUTHORIZED` unless this account is an admin or the owner.
   */
  async createInvite(options: InviteOptions = {}): Promise<string> {
    const replica = this.#open
    const { role = 'writer', uses = 1, expiresIn = WEEK } = checkOptions(options, ['role', 'uses', 'expiresIn'])
    return this.#membership.steward.host.create({ role: checkRole(role), uses, expiresIn }, (state) => {
      checkAdmin(replica, state, 'invite')
      checkAdmin(replica, state, 'invite an admin', role === 'admin')
    })
  }

  /** The invites that can still be used, by all admins, oldest first. */
  async listInvites(options: ReadOptions = {}): Promise<Invite[]> {
    await this.#open.catchUp(options)
    const { state } = this.#replica
    return [...state.invites.values()].flatMap((invite) => {
      const { key: id, role, node, expires: expiresAt, uses, usedBy } = invite
      const isOpen = role !== 'device' && state.stands(invite) && expiresAt >= Date.now() && usedBy.size < uses
      return isOpen ? { id, role, createdBy: node.person, expiresAt, usesLeft: uses - usedBy.size } : []
    })
  }

  /**
   * Ends an invite, given by its text or its id. It takes effect once the device that made it has heard of it.
   * @throws {@link SkepError} `NOT_FOUND`; `NOT_AUTHORIZED` unless this account is an admin or the owner.
   */
  async cancelInvite(invite: string): Promise<void> {
    const replica = this.#open
    await this.#membership.steward.host.cancel(invite, (state) => checkAdmin(replica, state, 'cancel an invite'))
  }

  /**
   * Gives a member another role. What a writer wrote before they were made a reader stays.
   * @throws {@link SkepError} `NOT_FOUND`; `NOT_AUTHORIZED` unless this account is an admin or, for admins, the owner.
   */
  async setRole(member: string, role: Exclude<Role, 'owner'>, options: WaitOptions = {}): Promise<void> {
    this.signal.throwIfAborted()
    const change = { person: parseUser(member), role: checkRole(role) }
    await changeRole(this.#membership, change, options)
  }

  /**
   * Removes a member and changes the key. They cannot read what a device writes once it has heard of this, and nothing
   * that they write from now on counts. Their earlier work stays. Removing somebody twice does no harm.
   * @throws {@link SkepError} `NOT_FOUND`; `NOT_AUTHORIZED` unless this account is an admin or, for admins, the owner.
   */
  async removeMember(member: string, options: WaitOptions = {}): Promise<void> {
    this.signal.throwIfAborted()
    await changeRole(this.#membership, { person: parseUser(member), role: 'none' }, options)
  }

  /**
   * Takes the space off the account's list, closes it, and asks to be removed, which an admin's device does by itself.
   * What is stored stays until {@link drop}.
   * @throws {@link SkepError} `NOT_AUTHORIZED` for the owner, unless nobody else is a member.
   */
  async leave(): Promise<void> {
    await this.#open.writeIf((state) => {
      if (state.owner !== this.member) return state.leaving.has(this.member) ? undefined : { leaves: true }
      if (state.roles.size > 1) {
        throw new SkepError('NOT_AUTHORIZED', 'The owner cannot leave a space that has other members.', {
          fix: 'Remove them first.',
        })
      }
      return undefined
    })
    await this.#home.unlist()
    await this.close()
  }

  /**
   * Fetches the news of the membership, and does now what this device would do in the background: it admits those who
   * wait, hands on keys and completes removals. It is for programs that end soon. It does not wait for the sending.
   */
  async sync(options: WaitOptions = {}): Promise<void> {
    this.signal.throwIfAborted()
    await this.#membership.steward.sync(options)
  }

  /**
   * Fetches every structure of the space, also those that were never opened here, and resolves once all can be read with
   * no network. It keeps them current until `signal` aborts or the space closes. Call it again after a restart.
   */
  async keepOffline({ signal, timeout }: WaitOptions = {}): Promise<void> {
    const replica = this.#open
    const life = linkedController(signal, this.signal)
    const scope = new Scope({ store: this.store })
    scope.problems.subscribe((problem) => replica.report(problem))
    onAbort(life.signal, () => scope.close())
    await keepContent(scope, this.#content, `${this.hold}/copy`, { signal: life.signal, timeout })
  }

  /**
   * Closes the space, and lets go of its content in this store. Copies elsewhere stay, and so does the membership: the
   * space can be opened again. After {@link leave}, it lets go of the record of the members too.
   */
  async drop(): Promise<void> {
    await this.close()
    await this.#content.drop()
    await this.#home.forgetIfUnlisted()
  }

  /** A presence apart from {@link presence}, such as that of one editor. Each name has its own. */
  presenceOf(name: string): Presence {
    return this.#presenceOf(checkName(name))
  }

  /** The id of the account that a key writes for, if that is known. */
  memberOf(user: string): string | undefined {
    const key = parseUser(user)
    return key === this.signer.address ? this.member : this.#replica.state.writing.keys.get(key)?.person
  }

  /**
   * For structures: resolves once this device may write.
   * @throws {@link SkepError} `NOT_AUTHORIZED` for a reader, and for a person or a device that was removed.
   */
  authorize(options?: ReadOptions): Promise<void> {
    return this.#content.authorize(options)
  }

  /** For structures: lists chunks as part of the space, so that whoever keeps it offline fetches them. */
  include(addresses: AsyncIterable<string> | Iterable<string>, options?: ReadOptions): Promise<void> {
    return this.#content.include(addresses, options)
  }

  /** Ends its presence, its keeping and the following of its structures. This device's invites stay open. */
  close(): Promise<void> {
    this.#closing ??= Promise.all([...this.#presences.values()].map((presence) => presence.leave())).then(() => {
      this.#life.abort(new SkepError('CLOSED', 'The space is closed.', { fix: 'Open it again.' }))
      this.#membership.isOpen = false
      this.#membership.steward.wake()
    })
    return this.#closing
  }

  /** @internal Set from the moment when {@link close} is called. */
  get closing(): Promise<void> | undefined {
    return this.#closing
  }

  get #open(): Replica {
    this.signal.throwIfAborted()
    return this.#replica
  }

  #presenceOf(name: string | null): Presence {
    const presence = this.#presences.get(name) ?? new SpacePresence(this.#replica, this.keyring, name, this.signal)
    this.#presences.set(name, presence)
    return presence
  }

  #members(): Member[] {
    const { state, noted } = this.#replica
    return [...state.roles].map(([id, role]) => {
      const devices = linkedDevices(state.person(id)).map((device) => device.id)
      return { id, name: noted.textOf(id), role, devices, isLeaving: state.leaving.has(id) }
    })
  }
}

function checkRole(role: string): Exclude<Role, 'owner'> {
  if (role === 'admin' || role === 'writer' || role === 'reader') return role
  throw invalidArgument('The role', '"admin", "writer" or "reader"', role)
}
