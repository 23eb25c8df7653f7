import { isSkepError, type SkepError, type WaitOptions } from '@skep/errors'
import { encodeUtf8 } from '@skep/hex'
import { withDeadline } from '@skep/internal/async'
import { encodeTicket, type Ticket } from '../format/invite.js'
import { enter, knock, ticketOf } from '../invites/guest.js'
import { Lobby } from '../invites/lobby.js'
import type { Memberships } from './memberships.js'

/** The invites that this device has used and has had no answer to. Each is waited for until it expires, across restarts. */
export class Joins {
  readonly #memberships: Memberships
  /** By the address of the answer. */
  readonly #running = new Map<string, Promise<void>>()

  constructor(memberships: Memberships) {
    this.#memberships = memberships
  }

  /** Resolves once the space is on the account's list. If the wait ends first, a later failure is reported. */
  async join(ticket: Ticket, options: WaitOptions): Promise<void> {
    this.#memberships.account.checkLive()
    let joining: Promise<void> | undefined
    try {
      await withDeadline('the device that made the invite to come online', options, () => {
        joining = this.#start(ticket)
        return joining
      })
    } catch (ending) {
      joining?.catch((error) => error === ending || this.#report(error))
      throw ending
    }
  }

  /** Goes on with those that an earlier run, or another tab, began, also if this device has been unlinked since. */
  async resume(): Promise<void> {
    const { account } = this.#memberships
    for await (const [, text] of account.self.store.private.entries(this.#path))
      this.#start(ticketOf(text, 'space')).catch((error) => this.#report(error))
  }

  /** Completes those whose answers have come. */
  async sync({ signal, timeout }: WaitOptions): Promise<void> {
    const running = [...this.#running]
    const answers = await this.#memberships.account.self.store.getMany(
      running.map(([address]) => address),
      { signal, timeout },
    )
    const answered = Promise.allSettled(running.map(([, joining], i) => answers[i] && joining))
    await withDeadline('a space that this account was admitted to', { signal, timeout }, () => answered)
  }

  #report(error: SkepError): void {
    this.#memberships.account.report(error)
  }

  #start(ticket: Ticket): Promise<void> {
    const { store, device } = this.#memberships.account.self
    const answer = new Lobby(store, ticket).answerAddress(device.address)
    const joining =
      this.#running.get(answer) ??
      this.#join(ticket, `${this.#path}/${answer}`).finally(() => this.#running.delete(answer))
    this.#running.set(answer, joining)
    return joining
  }

  get #path(): string {
    return `skep/secret/joining/${this.#memberships.account.self.person}`
  }

  async #join(ticket: Ticket, row: string): Promise<void> {
    const memberships = this.#memberships
    const { account } = memberships
    const { self, signal } = account
    const { store, person, device } = self
    await store.private.put(row, encodeUtf8(encodeTicket(ticket)))
    const { statements } = account.state.person(person)
    try {
      const entrance = await knock(
        self,
        ticket,
        { person, box: device.box, name: account.noted.textOf(person), statements },
        signal,
      )
      const membership = memberships.of(entrance)
      await enter(membership.replica, entrance, signal)
      await memberships.list(membership, entrance).catch(async (error) => {
        await membership.withdraw()
        throw error
      })
    } catch (error) {
      if (isSkepError(error, 'INVITE_REFUSED', 'NOT_AUTHORIZED', 'MALFORMED')) await store.private.delete(row)
      throw error
    }
    await store.private.delete(row)
  }
}
