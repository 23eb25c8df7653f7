import { SkepError, type WaitOptions } from '@skep/errors'
import { tipsOf } from '../control/graph.js'
import type { Replica, Self } from '../control/replica.js'
import type { State } from '../control/state.js'
import type { WritingKey } from '../control/writing.js'
import type { Pins } from '../format/operation.js'
import { signStatement } from '../format/statement.js'
import type { Identity } from '../identity.js'
import { unlessOutage } from '../outage.js'
import type { Membership } from '../space/membership.js'
import type { Memberships } from './memberships.js'

/**
 * Unlinks a device in the account and in each of its spaces. One statement does it everywhere, and lists what still
 * counts of the device's changes, so all the spaces are read first.
 * @param options - With `since`, what the device did from then on is undone.
 */
export async function unlink(
  memberships: Memberships,
  device: string,
  root: Identity | undefined,
  { signal, timeout, since }: WaitOptions & { since?: number },
): Promise<void> {
  const { account } = memberships
  const { person } = account.self
  const isCurrent = await account.pullAll({ signal, timeout }).then(() => true, unlessOutage)
  account.checkLive()
  const author = root ?? account.self.device
  const target = account.state.person(person).devices.get(device)
  if (target === undefined)
    throw new SkepError('NOT_FOUND', `${device} is not a device of this account.`, { fix: 'Give the id of one.' })
  if (device === account.self.device.address)
    throw new SkepError('INVALID_ARGUMENT', 'A device cannot unlink itself.', { fix: 'Unlink it from another one.' })
  if (!target.ancestors.includes(author.address)) {
    throw new SkepError('NOT_AUTHORIZED', 'A device can unlink only those that were linked through it.', {
      fix: 'Give the recovery phrase too.',
    })
  }
  if (target.unlinks.length > 0 && since === undefined) return

  const keysIn = ({ replica }: Membership): WritingKey[] =>
    [...replica.state.writing.keys.values()].filter((key) => key.device === device)
  const tables = new Map<Membership, Pins['tables'] | undefined>()
  await memberships.each(async (membership) => {
    const { replica, cuts } = membership
    await replica.pull({ signal, local: true })
    // Of a space that has never been read here, all that the device did would be left out.
    const isOnline = await replica.pullAll({ signal, timeout }).then(
      () => true,
      (error) => (replica.state.nodes.length > 0 ? unlessOutage(error) : Promise.reject(error)),
    )
    tables.set(membership, isOnline ? await cuts.pinSoon(keysIn(membership), { signal, timeout }, since) : undefined)
  })
  signal?.throwIfAborted()

  const limit = since ?? Infinity
  const states = [account.state, ...[...tables.keys()].map(({ replica }) => replica.state)]
  const said = account.state.person(person).statements.filter((one) => one.author === device && one.time < limit)
  const keeps = [...said.map(({ id }) => id), ...states.flatMap((state) => keptOf(state, device, limit))]
  checkStillLinked(account.state, account.self, keeps, device)
  const time = since ?? Math.max(Date.now(), ...[...tables.keys()].map((one) => one.sealing.endOf(keysIn(one))))
  const statement = await signStatement({ person, device, time, keeps }, author.signer)
  const { id: of } = statement
  await account.write(() => ({ statements: [statement], pins: isCurrent ? [{ of, tables: [] }] : [] }))
  // If this is cut short, the stewards carry the statement from the account.
  const { statements } = account.state.person(person)
  await memberships.each(async (membership) => {
    const pinned = tables.get(membership)
    await membership.replica.writeIf((state) => {
      const known = state.statementsOf(person)
      const fresh = statements.filter(({ id }) => !known.some((one) => one.id === id))
      return fresh.length > 0 || pinned
        ? { statements: fresh, pins: pinned ? [{ of, tables: pinned }] : [] }
        : undefined
    })
    await membership.carry()
  })
}

/**
 * After an unlink that was made offline, the device is still listened to in the account until this has been online: it
 * may have listed a space before, which would otherwise be lost.
 */
export async function completeUnlinks(account: Replica, options: WaitOptions): Promise<void> {
  if (account.pinnable(account.state).length === 0) return
  if (!(await account.pullAll(options).then(() => true, unlessOutage))) return
  await account.writeIf((state) => {
    const pins = account.pinnable(state).map(({ id }) => ({ of: id, tables: [] }))
    return pins.length > 0 ? { pins } : undefined
  })
}

/** The tips of a device's operations that count, up to the first that is dated `limit` or later. */
function keptOf(state: State, device: string, limit: number): string[] {
  const late = new Set<string | undefined>()
  const own = state.nodes.filter((node) => node.author === device && state.isByDevice(node))
  for (const { id, previous, time } of own) if (time >= limit || late.has(previous)) late.add(id)
  return tipsOf(own.filter(({ id }) => !late.has(id)))
}

function checkStillLinked(state: State, self: Self, keeps: readonly string[], device: string): void {
  const { devices } = state.person(self.person)
  const line = [...(devices.get(self.device.address)?.ancestors ?? []), self.device.address]
  const link = line.includes(device) ? devices.get(line[line.indexOf(device) + 1] as string)?.link : undefined
  if (link === undefined || keeps.includes(link.id)) return
  throw new SkepError(
    'INVALID_ARGUMENT',
    'This device was linked through that one after "since", and would be undone too.',
    {
      fix: 'Give a later time.',
    },
  )
}
