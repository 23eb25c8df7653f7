/** What must hold once all devices have been online together. */
import assert from 'node:assert/strict'
import { toHex } from '@skep/hex'
import { hasAccount, type Member } from '@skep/spaces'
import type { Writer } from '@skep/structure'
import { labelOf } from '../record.js'
import { type Device, isWellFounded, type Party } from './people.js'
import type { Authored } from './structures.js'
import { Thief } from './thief.js'
import type { World, Write } from './world.js'

/** What one device sees. */
export interface View {
  members: readonly Member[]
  writers: readonly Writer[]
  /** The key that it would write under. */
  key: string
  /** For each of the world's structures. */
  texts: Authored[][]
}

export async function viewOf(world: World, device: Device): Promise<View> {
  const space = await world.spaceOf(device)
  const texts: Authored[][] = []
  for (const structure of world.structures) texts.push(await (await device.open(space, structure)).read())
  return {
    members: await space.listMembers(),
    writers: await space.writers.list({}),
    key: toHex(space.keyring.current),
    texts,
  }
}

export function checkAgreement({ people }: World, views: ReadonlyMap<Device, View>, expected: View): void {
  const brief = ({ texts, ...rest }: View): object => ({
    ...rest,
    texts: texts.map((all) => all.map(({ text, author }) => `${labelOf(text)} ${author}`)),
  })
  for (const [{ name }, view] of views)
    assert.deepEqual(brief(view), brief(expected), `${name} differs from a new device.`)
  const isSafe = (party: Party): boolean => party.targetedAt === undefined && isWellFounded(party)
  for (const person of people.filter((person) => person.hasJoined && isSafe(person))) {
    const member = expected.members.find(({ id }) => id === person.id)
    assert.ok(member, `${person.name} is out, although nobody removed them.`)
    for (const { id, name } of person.devices.filter((device) => device.id !== undefined && isSafe(device)))
      assert.ok(member.devices.includes(id as string), `${name} is out, although nobody unlinked it.`)
  }
}

/** @param late - Were written after their author's removal. */
export function checkWrites({ writes, structures }: World, { texts, writers }: View, late: readonly Write[]): void {
  for (const [i, structure] of structures.entries()) {
    const seen = new Map(texts[i]?.map((one) => [one.text, one.author]))
    assert.equal(seen.size, texts[i]?.length, `The ${structure.name} has a text twice.`)
    for (const write of writes.filter((write) => write.structure === structure)) {
      const { text, device } = write
      const about = `${labelOf(text)} by ${device.name} in the ${structure.name}`
      if (late.includes(write)) assert.ok(!seen.has(text), `${about} counts, although it came after the removal.`)
      else if (mustStay(write, writers)) assert.ok(seen.has(text), `${about} is lost.`)
      const authors = structure.passesOn && !mustStay(write, writers) ? [seen.get(text)] : [device.person.id]
      assert.ok(!seen.has(text) || authors.includes(seen.get(text)), `${about} has another author.`)
      seen.delete(text)
    }
    assert.deepEqual([...seen.keys()].map(labelOf), [], `The ${structure.name} has texts that nobody wrote.`)
  }
}

/** Its key may still write; or nobody has tried to stop its author, or only after the relay had it. */
function mustStay({ device, key, isAcknowledged, deliveredAt = Infinity }: Write, writers: readonly Writer[]): boolean {
  if (!isAcknowledged) return false
  if (writers.some(({ user, revision }) => user === key && revision === undefined)) return true
  const spares = (party: Party): boolean =>
    isWellFounded(party) && (party.targetedAt === undefined || deliveredAt < party.targetedAt)
  return spares(device) && spares(device.person)
}

/**
 * Gives each device that is out all that the relay has. It must read nothing whose writer knew of its removal.
 * @param lastFrom - From this moment on, all writers knew of all removals.
 */
export async function checkSecrecy(
  world: World,
  witness: Device,
  inside: readonly Device[],
  lastFrom: number,
): Promise<void> {
  const thief = await Thief.open(world, witness)
  const members = await (await world.spaceOf(witness)).listMembers()
  const last = world.writes.filter(({ beganAt }) => beganAt > lastFrom)
  // Or the search would prove nothing. Documents are compressed, so a text in one may escape it.
  const control = await thief.search(witness, false)
  for (const { text, structure } of last)
    assert.ok(structure.passesOn || (await control.hasRead(text)), `A member's keys do not open ${labelOf(text)}.`)

  for (const device of world.devices.filter((device) => device.id !== undefined && !inside.includes(device))) {
    // A loss of power can take back the end of linking. If it was unlinked meanwhile, it never gets an account.
    if (!(await hasAccount((await device.start()).store))) continue
    const id = device.id as string
    // The phrase opens the space for as long as its person is a member, also one who has no device there.
    const loot = await thief.search(device, !members.some((member) => member.id === device.person.id))
    // A removal by somebody who was removed too may have been undone for a while, during which it was given keys.
    const removers = [...device.removers, ...device.person.removers]
    const isFirm = removers.every((one) => one.targetedAt === undefined && isWellFounded(one))
    const isLater = ({ hiddenFrom, beganAt }: Write): boolean =>
      beganAt > lastFrom ||
      (isFirm &&
        isWellFounded(device) &&
        isWellFounded(device.person) &&
        hiddenFrom.includes(id) &&
        beganAt > (world.returns.get(id) ?? 0))
    for (const { text } of world.writes.filter(isLater))
      assert.ok(
        !(await loot.hasRead(text)),
        `${device.name} reads ${labelOf(text)}, which was written after its removal.`,
      )
    assert.ok(
      !loot.keys.includes(toHex((await world.spaceOf(witness)).keyring.current)),
      `${device.name} has the present key.`,
    )
  }
}
