/** The side of an invite that lets people in. Only the device that made one does, so uses and expiry are real. */
import { type Chunk, contentAddress } from '@skep/chunk'
import { isSkepError, SkepError } from '@skep/errors'
import { checkInteger, checkLimit } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8, isHex, randomBytes, toHex } from '@skep/hex'
import { parseUser } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import { linkedDevices, personOf } from '../control/devices.js'
import { follows } from '../control/graph.js'
import type { Change, Replica } from '../control/replica.js'
import type { InviteState, State } from '../control/state.js'
import { encodeTicket, parseTicket, type Refusal, type Request, SEED_SIZE } from '../format/invite.js'
import type { Invite } from '../format/operation.js'
import { signStatement } from '../format/statement.js'
import { MOST_DEVICES, MOST_DEVICES_EVER, MOST_MEMBERS, MOST_OPERATIONS, MOST_REQUESTS, MOST_USES } from '../limits.js'
import { forksAt, rootOf } from '../mailbox.js'
import { Lobby } from './lobby.js'

type Signed = Request & { author: string }

const NONE = /* @__PURE__ */ new Uint8Array(0)
const TEN_YEARS = 10 * 365 * 24 * 3_600_000

export class Host {
  readonly #replica: Replica
  readonly #lobbies = new Map<string, Lobby>()
  /** The slots that have been read, and the requests in them that are done with or whose data has not come. */
  readonly #slots = new Map<string, string>()
  readonly #done = new Set<string>()
  readonly #late = new Map<string, { update: Chunk; lacks: string }>()

  constructor(replica: Replica) {
    this.#replica = replica
  }

  /** This device's invites that have not expired. Those that are spent are among them, so that a latecomer is told. */
  get open(): InviteState[] {
    const { state, self } = this.#replica
    const now = Date.now()
    return [...state.invites.values()].filter(
      ({ node, expires }) => node.author === self.device.address && expires >= now,
    )
  }

  hasSlot(address: string): boolean {
    return this.#slots.has(address)
  }

  /** The chunks whose arrival is news. */
  awaited(): [key: string, address: string][] {
    const lobbies = this.open
      .map((invite) => this.#lobbyOf(invite))
      .filter(({ requests }) => requests.length < MOST_REQUESTS)
    const next = lobbies.map(({ signer, requests }): [string, string] => [signer.address, requests.next])
    return [...next, ...[...this.#late].map(([id, { lacks }]): [string, string] => [id, lacks])]
  }

  /** @param check - Throws if this device may not invite. */
  async create(
    terms: Pick<Invite, 'role' | 'uses'> & { expiresIn: number },
    check: (state: State) => void,
  ): Promise<string> {
    const { id: log, self } = this.#replica
    const { role } = terms
    const uses = checkInteger('uses', terms.uses, { min: 1 })
    checkLimit('number of uses of an invite', uses, MOST_USES)
    const expires = Date.now() + checkInteger('expiresIn', terms.expiresIn, { min: 1, max: TEN_YEARS })
    const salt = toHex(randomBytes(32))
    const invite = { key: this.#lobbyOf({ salt }).signer.address, salt, role, expires, uses }
    await this.#replica.write((state) => {
      check(state)
      checkLimit('number of changes to a space', state.nodes.length + 1, MOST_OPERATIONS)
      return { invite }
    })
    const { address: device, box } = self.device
    const kind = role === 'device' ? role : 'space'
    return encodeTicket({ kind, log, person: self.person, device, box, seed: this.#seedOf(salt), expires })
  }

  /** @param invite - Its text, or its id. */
  async cancel(invite: string, check: (state: State) => void): Promise<void> {
    const isId = typeof invite === 'string' && invite.length <= 42 && isHex(invite)
    const key = isId ? parseUser(invite) : new Lobby(this.#replica.self.store, parseTicket(invite)).signer.address
    await this.#replica.write((state) => {
      check(state)
      const found = state.invites.get(key)
      if (!found) throw new SkepError('NOT_FOUND', 'There is no such invite here.', { fix: 'Check where it was made.' })
      return found.isCancelled ? undefined : { cancels: key }
    })
  }

  /** Answers the requests that have come. @param only - The invites whose lobbies have news, if that is known. */
  async serve(options: ReadOptions, only?: ReadonlySet<string>): Promise<void> {
    const { store } = this.#replica.self
    if (this.open.length === 0) return
    const open = this.open.filter(({ key }) => only?.has(key) ?? true)
    await this.#resume(open)
    const first = await store.getMany(
      open.map((invite) => this.#lobbyOf(invite).requests.next),
      options,
    )
    for (const invite of open.filter((_, i) => first[i])) {
      for await (const update of this.#lobbyOf(invite).unread({ ...options, hold: this.#replica.hold })) {
        this.#slots.set(update.address, invite.key)
        await this.#consider(update, options)
      }
      const { length } = this.#lobbyOf(invite).requests
      if (this.#late.size === 0) await store.private.put(this.#noteOf(invite), encodeUtf8(String(length)))
    }
    const late = [...this.#late.values()].map(({ update }) => update)
    for (const update of [...late, ...(await forksAt(store, this.#slots))]) await this.#consider(update, options)
  }

  /** Passes over the requests that an earlier run has answered. */
  async #resume(invites: readonly InviteState[]): Promise<void> {
    const fresh = invites.filter((invite) => this.#lobbyOf(invite).requests.length === 0)
    const notes = await this.#replica.self.store.private.getMany(fresh.map((invite) => this.#noteOf(invite)))
    for (const [i, invite] of fresh.entries())
      this.#lobbyOf(invite).requests.length = Number(decodeUtf8(notes[i] ?? NONE))
  }

  #noteOf({ key }: InviteState): string {
    return `skep/answered/${key}`
  }

  async #consider(update: Chunk, options: ReadOptions): Promise<void> {
    const id = contentAddress(rootOf(update))
    const invite = this.#replica.state.invites.get(this.#slots.get(update.address) as string)
    this.#late.delete(id)
    if (this.#done.has(id + update.address) || !invite) return
    try {
      await this.#answer(invite, await this.#lobbyOf(invite).openRequest(update, this.#replica.self.device, options))
    } catch (error) {
      if (isSkepError(error, 'CHUNK_MISSING'))
        return void this.#late.set(id, { update, lacks: String(error.details.address) })
      if (!isBadRecord(error)) throw error
      this.#replica.report(error as SkepError)
    }
    this.#done.add(id + update.address)
  }

  /** The admission and its answer are one write, which only one tab can make. */
  async #answer(invite: InviteState, request: Signed): Promise<void> {
    const { self, entrance, hold } = this.#replica
    const lobby = this.#lobbyOf(invite)
    await this.#replica.write(async (state) => {
      if (await self.store.has(lobby.answerAddress(request.author))) return undefined
      const verdict = await this.#judge(state, state.invites.get(invite.key), request)
      if (typeof verdict === 'object')
        return {
          ...verdict,
          chunks: (id) => lobby.sealAnswer({ entrance: { ...entrance, heads: [id] } }, request, self.device),
        }
      const chunks = await lobby.sealAnswer({ refusal: verdict }, request, self.device)
      await self.store.putMany(chunks, { hold, exclusive: true }).catch((error) => {
        if (!isSkepError(error, 'SLOT_TAKEN')) throw error
      })
      return undefined
    })
  }

  async #judge(state: State, invite: InviteState | undefined, request: Signed): Promise<Change | Refusal> {
    if (!invite || !state.stands(invite)) return 'cancelled'
    if (Date.now() > invite.expires) return 'expired'
    const { role } = invite
    const { person, author: device } = request
    const uses = { invite: invite.key, device }
    const isSpent = invite.usedBy.size >= invite.uses
    if (role === 'device') return isSpent ? 'used' : this.#link(state, request, uses)

    const known = state.statementsOf(person)
    const merged = personOf(person, [...known, ...request.statements])
    if (merged.devices.get(device)?.unlinks.length !== 0) return 'unlinked'
    const statements = merged.statements.filter(({ id }) => !known.some((other) => other.id === id))
    // One who is in already uses nothing up, and keeps their role.
    if (state.roles.has(person) && !state.leaving.has(person)) return { statements }
    // A link that somebody had before they were removed does not let them back in.
    const isStale = state.grants.get(person)?.some((node) => node.grant.role === 'none' && !follows(invite.node, node))
    if (isSpent || isStale) return 'used'
    // One who asked to leave, and is back before that was carried out, stays with the role that they have.
    if (state.roles.has(person)) return { statements, uses }
    if (state.roles.size >= MOST_MEMBERS) return 'full'
    const notes = { names: [{ of: person, text: request.name, at: 0 }] }
    return { statements, uses, notes, grant: { person, role, admits: true, keeps: [], until: 0 } }
  }

  async #link(state: State, request: Signed, uses: Change['uses']): Promise<Change | Refusal> {
    const { person, device: parent } = this.#replica.self
    const { author: device, box, consent = new Uint8Array(65) } = request
    const own = state.person(person)
    if (own.devices.has(device)) return state.isLive(person, device) ? {} : 'unlinked'
    if (linkedDevices(own).length >= MOST_DEVICES || own.devices.size >= MOST_DEVICES_EVER) return 'full'
    const link = { box, rootBox: own.box as string, consent }
    const statement = await signStatement({ person, device, time: Date.now(), link, keeps: [] }, parent.signer)
    return { statements: [statement], uses, notes: { names: [this.#replica.noted.rename(device, request.name)] } }
  }

  #seedOf(salt: string): Uint8Array {
    return this.#replica.self.device.derive('skep/invite-seed', salt).subarray(0, SEED_SIZE)
  }

  #lobbyOf({ salt }: { salt: string }): Lobby {
    const { id: log, self } = this.#replica
    const lobby =
      this.#lobbies.get(salt) ?? new Lobby(self.store, { seed: this.#seedOf(salt), log, device: self.device.address })
    this.#lobbies.set(salt, lobby)
    return lobby
  }
}
