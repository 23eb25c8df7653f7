/** What can happen in one step of a run. */
import { isSkepError } from '@skep/errors'
import type { Ending } from '../machine.js'
import { Device, type Person } from './people.js'
import type { World } from './world.js'

type Event = (world: World, device: Device) => void
type Role = 'admin' | 'writer' | 'reader'

const ROLES: readonly Role[] = ['admin', 'writer', 'writer', 'reader']
const MOST_PEOPLE = 6
const MOST_DEVICES = 3

const EVENTS: [weight: number, event: Event][] = [
  [24, write],
  [3, read],
  [6, (world, device) => world.spawn(device, 'connects', () => world.connect(device))],
  [6, (world, device) => world.spawn(device, 'disconnects', () => device.disconnect(world.relay))],
  [4, deliver],
  [3, crash],
  [6, invite],
  [6, remove],
  [4, changeRole],
  [1, leave],
  [4, link],
  [4, unlink],
  [3, recover],
]

/** Each seed leaves out some kinds of event, so that the others can go further undisturbed. */
export function chooseEvents({ random }: World): Event[] {
  return EVENTS.flatMap(([weight, event]) => (event === write || random.int(6) > 0 ? Array(weight).fill(event) : []))
}

/** Resolves once the guest is in. */
export async function admit(world: World, host: Device, guest: Device, role: Role): Promise<void> {
  const text = await (await world.spaceOf(host)).createInvite({ role })
  guest.person.sponsors.add(host).add(host.person)
  await world.connect(guest)
  await (await guest.account()).join(text)
  guest.person.hasJoined = true
}

/** Resolves to a new device of the same person, which has yet to open its account. */
export async function inviteDevice(world: World, parent: Device): Promise<Device> {
  const deviceInvite = await (await parent.account()).createDeviceInvite()
  const child = new Device(parent.person, world.weather, { deviceInvite })
  child.sponsors.add(parent)
  return child
}

function write(world: World, device: Device): void {
  const structure = world.random.pick(world.structures)
  world.spawn(device, `writes to the ${structure.name}`, () => world.write(device, structure))
}

function read(world: World, device: Device): void {
  const structure = world.random.pick(world.structures)
  world.spawn(device, `reads the ${structure.name}`, async () =>
    (await device.open(await world.spaceOf(device), structure)).read(),
  )
}

function deliver(world: World, device: Device): void {
  const unlessClosed = (error: unknown): unknown => isSkepError(error, 'CLOSED') || Promise.reject(error)
  world.spawn(device, 'sends all to the relay', () => world.deliver(device).catch(unlessClosed))
}

/** At once, or in the middle of whatever writes next. */
function crash(world: World, device: Device): void {
  const ending = world.random.pick<Ending>(['kill', 'power loss'])
  const stop = (): void => {
    world.log(`${device.name} suffers a ${ending}`)
    device.stop(ending)
  }
  if (world.random.int(3) === 0) stop()
  else device.disk.setFuse(1 + world.random.int(8), stop)
}

/** Somebody new, or somebody who may have been removed. */
function invite(world: World, device: Device): void {
  const { random, people } = world
  const [host, role] = [adminOr(world, device), random.pick(ROLES)]
  const former = people.filter(({ removers }) => removers.size > 0)
  const returns = former.length > 0 && random.int(3) === 0
  if (!returns && people.length >= MOST_PEOPLE) return
  const guest = returns ? random.pick(random.pick(former).devices) : world.createPerson()
  world.spawn(guest, `joins as ${role}, invited by ${host.name}`, () => admit(world, host, guest, role))
}

function remove(world: World, device: Device): void {
  const [admin, person] = [adminOr(world, device), otherThanOwner(world)]
  if (person === admin.person) return
  world.spawn(admin, `removes ${person.name}`, async () => {
    const space = await world.spaceOf(admin)
    world.target(person, admin)
    await space.removeMember(person.id as string)
  })
}

function changeRole(world: World, device: Device): void {
  const [admin, person, role] = [adminOr(world, device), otherThanOwner(world), world.random.pick(ROLES)]
  if (person === admin.person) return
  world.spawn(admin, `makes ${person.name} a ${role}`, async () => {
    const space = await world.spaceOf(admin)
    if (role !== 'admin') world.target(person)
    person.sponsors.add(admin).add(admin.person)
    await space.setRole(person.id as string, role)
  })
}

function leave(world: World, device: Device): void {
  if (device.person === world.owner) return
  world.spawn(device, 'leaves', async () => {
    const space = await world.spaceOf(device)
    // Any admin's device may carry it out.
    for (const other of world.devices) world.target(device.person, other)
    await space.leave()
  })
}

function link(world: World, device: Device): void {
  if (device.person.devices.length >= MOST_DEVICES) return
  world.spawn(device, 'invites a device', async () => {
    const child = await inviteDevice(world, device)
    world.spawn(child, 'is linked', () => world.connect(child).then(() => world.spaceOf(child)))
  })
}

/** One that it has linked itself, or with the phrase any other. */
function unlink(world: World, device: Device): void {
  const others = device.person.devices.filter((other) => other !== device && other.id !== undefined)
  if (others.length === 0) return
  const other = world.random.pick(others)
  world.spawn(device, `unlinks ${other.name}`, () => unlinkDevice(world, device, other))
}

/** A new device is set up from the phrase, and may unlink all the others as lost. */
function recover(world: World, { person }: Device): void {
  if (person.phrase === undefined || person.devices.length >= MOST_DEVICES) return
  const lost = world.random.int(2) === 0 ? person.devices.filter(({ id }) => id !== undefined) : []
  const device = new Device(person, world.weather, { recoveryPhrase: person.phrase })
  world.spawn(device, `recovers the account, and has lost [${lost.map(({ name }) => name)}]`, async () => {
    await world.connect(device)
    await device.account()
    for (const other of lost) await unlinkDevice(world, device, other)
    await world.spaceOf(device)
  })
}

async function unlinkDevice(world: World, device: Device, other: Device): Promise<void> {
  const account = await device.account()
  world.target(other, device)
  await account.unlinkDevice(
    other.id as string,
    other.sponsors.has(device) ? {} : { recoveryPhrase: device.person.phrase },
  )
}

/** Mostly a device of one of the first two people, who start as the owner and an admin. */
function adminOr({ random, people }: World, device: Device): Device {
  return random.int(5) === 0 ? device : random.pick(random.pick(people.slice(0, 2)).devices)
}

function otherThanOwner({ random, people }: World): Person {
  return random.pick(people.slice(1).filter(({ id }) => id !== undefined))
}
