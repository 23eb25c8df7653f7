/** Changes of role, as an admin or the owner makes them. */
import { SkepError, type WaitOptions } from '@skep/errors'
import type { Cuts } from '../content/cuts.js'
import type { Sealing } from '../content/sealing.js'
import { tipsOf } from '../control/graph.js'
import type { Replica } from '../control/replica.js'
import type { State } from '../control/state.js'
import type { Grant } from '../format/operation.js'
import { unlessOutage } from '../outage.js'

/** @throws {@link SkepError} `NOT_AUTHORIZED` unless this device is an admin's or the owner's. */
export function checkAdmin(replica: Replica, state: State, deed: string, needsOwner = false): void {
  replica.checkLive(state)
  const role = state.roles.get(replica.self.person)
  if (role === 'owner' || (role === 'admin' && !needsOwner)) return
  const who = needsOwner ? 'the owner' : 'an admin'
  throw new SkepError('NOT_AUTHORIZED', `Only ${who} of the space may ${deed}.`, { fix: `Ask ${who} to do it.` })
}

/** The members who have asked to leave, and whom this account may remove. */
export function leaversFor(person: string, state: State): string[] {
  const role = state.roles.get(person)
  return [...state.leaving].filter((id) => role === 'owner' || (role === 'admin' && state.roles.get(id) !== 'admin'))
}

/** Gives a member another role, or none. The change, its pins and its new key are one operation. */
export async function changeRole(
  { replica, cuts, sealing }: { replica: Replica; cuts: Cuts; sealing: Sealing },
  { person, role }: Pick<Grant, 'person' | 'role'>,
  { signal, timeout }: WaitOptions,
): Promise<void> {
  const isDue = (state: State): boolean => {
    const before = state.roles.get(person)
    checkAdmin(replica, state, 'change roles or remove members')
    if (before === 'owner') throw new SkepError('NOT_AUTHORIZED', 'The owner of a space stays its owner.')
    checkAdmin(replica, state, 'make or unmake an admin', role === 'admin' || before === 'admin')
    if (before !== undefined) return before !== role
    if (role === 'none' && state.grants.has(person)) return false
    throw new SkepError('NOT_FOUND', `${person} is not a member of the space.`, { fix: 'Give the id of a member.' })
  }
  const isOnline = await replica.pullAll({ signal, timeout }).then(() => true, unlessOutage)
  if (!isDue(replica.state)) return

  const endsWriting = role === 'none' || role === 'reader'
  const keys = [...replica.state.writing.keys.values()].filter((key) => key.person === person)
  const tables = endsWriting && isOnline ? await cuts.pinSoon(keys, { signal, timeout }) : undefined
  signal?.throwIfAborted()
  await replica.write((state) => {
    if (!isDue(state)) return undefined
    const acts = state.roles.get(person) === 'admin' ? state.nodes.filter((node) => node.person === person) : []
    const keeps = tipsOf(acts.filter((node) => state.isByAdmin(node)))
    const grant = { person, role, admits: false, keeps, until: endsWriting ? sealing.endOf(keys) : 0 }
    return { grant, pins: tables ? [{ tables }] : [] }
  })
}
