/** The side of an invite that asks to be let in. */
import type { Chunk } from '@skep/chunk'
import { isSkepError, SkepError } from '@skep/errors'
import { fromHex, toHex } from '@skep/hex'
import { delay, linkedController } from '@skep/internal/async'
import { type Store, untilAvailable } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { Alarm, briefly } from '@skep/structure/internal'
import type { Replica } from '../control/replica.js'
import { parseTicket, type Refusal, type Request, type Ticket } from '../format/invite.js'
import type { Entrance } from '../format/notes.js'
import { idOf } from '../format/operation.js'
import type { Identity } from '../identity.js'
import { MOST_REQUESTS } from '../limits.js'
import { Timer } from '../timer.js'
import { Lobby } from './lobby.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** An invite let nobody in. `details.reason` is `expired`, `cancelled`, `used`, `full` or `unlinked`. */
    INVITE_REFUSED: true
  }
}

const REFUSALS: Record<Refusal, [problem: string, fix: string]> = {
  expired: ['The invite has expired.', 'Ask for a new one.'],
  cancelled: ['The invite has been cancelled, or its maker may no longer invite.', 'Ask for a new one.'],
  used: ['The invite has been used already.', 'Ask for a new one.'],
  full: ['There is no room for another member or device.', 'Have one removed, and ask for a new invite.'],
  unlinked: ['This device has been unlinked from its account.', 'Link it again, or use the recovery phrase.'],
}
/** The longest pause before a request that met another in its slot is made again. */
const LONGEST_PAUSE = 1000

export function refusal(reason: Refusal): SkepError {
  const [problem, fix] = REFUSALS[reason]
  return new SkepError('INVITE_REFUSED', problem, { fix, details: { reason } })
}

/** Reads an invite, which must be of one kind. */
export function ticketOf(invite: string | Uint8Array, kind: Ticket['kind']): Ticket {
  const ticket = parseTicket(invite)
  if (ticket.kind === kind) return ticket
  throw kind === 'space'
    ? new SkepError('INVALID_ARGUMENT', 'This invite links a device to an account, and is not one to a space.', {
        fix: 'Give it as the deviceInvite of a new device.',
      })
    : new SkepError('INVALID_ARGUMENT', 'This is an invite to a space, and does not link a device.', {
        fix: 'Join with it.',
      })
}

/** Leaves a request, unless this store has left one before, and waits for the answer. It outlasts outages. */
export async function knock(
  { store, device }: { store: Store; device: Identity },
  ticket: Ticket,
  request: Request,
  signal: AbortSignal,
): Promise<Entrance> {
  const lobby = new Lobby(store, ticket)
  const [hold, note] = [`invite/${lobby.signer.address}`, `skep/invite/${lobby.signer.address}/${device.address}`]
  const address = lobby.answerAddress(device.address)
  const life = linkedController(signal, store.signal)
  const options = { signal: life.signal }
  const alarm = new Alarm(store, options)
  const expiry = new Timer(life.signal, () => alarm.ring())
  const forks = store.forks.detected.subscribe(() => alarm.ring())

  async function post(): Promise<void> {
    const blob = await lobby.sealRequest(request, device, ticket.box)
    const findEnd = async (options: { signal?: AbortSignal; local?: boolean }): Promise<void> => {
      for await (const _ of lobby.unread(options));
    }
    await briefly(options, findEnd)
    for (;;) {
      await findEnd({ local: true })
      if (lobby.requests.length >= MOST_REQUESTS) throw refusal('used')
      const update = await lobby.requests.sign(lobby.requests.length, blob, lobby.signer)
      const noted = { [note]: fromHex(update.address) }
      try {
        return void (await store.putMany([...blob, update], { hold, exclusive: true, private: noted }))
      } catch (error) {
        if (!isSkepError(error, 'SLOT_TAKEN')) throw error
      }
    }
  }

  async function answered(): Promise<Chunk> {
    for (; ; await alarm.wait()) {
      const posted = await store.private.get(note)
      const isExpired = Date.now() > ticket.expires
      // One that was answered in time is good for ever.
      const answer = await untilAvailable(
        store,
        () => store.get(address, { ...options, local: !isExpired }),
        life.signal,
      )
      if (answer) return answer
      if (isExpired) throw refusal('expired')
      alarm.watch('answer', address)
      expiry.setOnce(ticket.expires + 1 - Date.now())
      if (posted === undefined) await post()
      else if (await store.forks.get(toHex(posted))) {
        // Not every relay keeps both sides of a fork.
        await delay(Math.random() * LONGEST_PAUSE, life.signal)
        if (!(await store.has(address))) await post()
      }
    }
  }

  try {
    const update = await answered()
    const answer = await untilAvailable(store, () => lobby.openAnswer(update, device, options), life.signal)
    await store.holds.drop(hold)
    await store.private.delete(note)
    if (answer.entrance === undefined) throw refusal(answer.refusal ?? 'cancelled')
    if (idOf(answer.entrance) !== ticket.log) throw new SkepError('MALFORMED', 'The answer is about another space.')
    return answer.entrance
  } finally {
    forks.unsubscribe()
    life.abort()
  }
}

/**
 * Reads the control log that an answer leads to, as far as the admission.
 * @throws {@link SkepError} `INVITE_REFUSED` if that does not count, or has been undone since.
 */
export async function enter(replica: Replica, { heads }: Entrance, signal: AbortSignal): Promise<void> {
  const { store, person, device } = replica.self
  const read = async (): Promise<void> => {
    await replica.pull({ signal })
    const absent = heads.find((id) => !replica.state.byId.has(id))
    if (absent !== undefined) throw chunkMissing(absent)
  }
  await untilAvailable(store, read, signal)
  const { state, isLive } = replica
  if (isLive && !state.leaving.has(person)) return
  if (state.person(person).devices.get(device.address)?.unlinks.length) throw refusal('unlinked')
  throw refusal(state.grants.has(person) ? 'used' : 'cancelled')
}
