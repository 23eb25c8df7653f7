import { isSkepError } from '@skep/errors'
import { delay } from '@skep/internal/async'
import { createSigner } from '@skep/secp256k1'
import { seededRandom } from '@skep/testing/data'
import { inVirtualTime } from '../clock.js'
import { SETTLING_TIME, untilQuiet } from '../quiet.js'
import { checkAgreement, checkSecrecy, checkWrites, type View, viewOf } from './checks.js'
import { admit, chooseEvents, inviteDevice } from './events.js'
import { Device } from './people.js'
import { SPACE_STRUCTURES, type SpaceStructure } from './structures.js'
import { World, type Write } from './world.js'

/** Runs one seed of a space whose members and devices come and go, and rejects if a promise to the user is broken. */
export function simulateSpace(
  seed: number,
  trace: string[] = [],
  structures: readonly SpaceStructure[] = SPACE_STRUCTURES,
): Promise<void> {
  // The curve draws random bytes when it is first used.
  createSigner()
  return inVirtualTime(seededRandom(~seed), async () => {
    const world = new World(seededRandom(seed), trace, structures)
    try {
      for (const phase of [found, storm, converge]) {
        world.log(`phase: ${phase.name}`)
        await phase(world)
        if (world.failure) throw world.failure
      }
    } finally {
      for (const machine of [world.relay, ...world.devices]) machine.stop('kill')
    }
  })
}

/** An owner, an admin and a writer, one of whom has a second device. */
async function found(world: World): Promise<void> {
  await world.relay.start()
  const first = world.createPerson()
  await world.connect(first)
  world.spaceId = (await (await first.account()).createSpace({ name: 'Hives' })).id
  first.person.hasJoined = true
  for (const role of ['admin', 'writer'] as const) await admit(world, first, world.createPerson(), role)
  const second = await inviteDevice(world, world.random.pick(world.devices))
  await world.connect(second)
  await second.account()
  await delay(SETTLING_TIME)
  for (const device of world.devices) {
    await world.write(device, world.random.pick(world.structures))
    await world.deliver(device)
  }
}

/** Events overlap, since none is waited for. */
async function storm(world: World): Promise<void> {
  const { random, weather } = world
  const events = chooseEvents(world)
  weather.isCalm = false
  for (let steps = random.pick([10, 15, 20, 30, 45]); steps > 0 && !world.failure; steps--) {
    random.pick(events)(world, random.pick(world.devices))
    if (random.int(3) > 0) await weather.pause()
  }
  weather.isCalm = true
}

/**
 * All come online, with a new device of the owner's as a witness. One more writer is then removed while it is cut off, and
 * everybody writes. All who remain must see the same, and then go quiet.
 */
async function converge(world: World): Promise<void> {
  const { weather, owner, relay } = world
  await gather(world)
  await untilQuiet(weather)
  const witness = new Device(owner, weather, { recoveryPhrase: owner.phrase })
  await gather(world)
  const space = await world.spaceOf(witness)
  const listed = async (): Promise<Device[]> => {
    const ids = (await space.listMembers()).flatMap(({ devices }) => devices)
    return world.devices.filter(({ id }) => ids.includes(id as string))
  }
  const inside = async (): Promise<Device[]> => {
    const devices = await listed()
    const stranded = await Promise.all(devices.map((device) => isStranded(world, device)))
    return devices.filter((_, i) => !stranded[i])
  }
  const writers = async (): Promise<Device[]> => {
    const readers = (await space.listMembers()).filter(({ role }) => role === 'reader').map(({ id }) => id)
    return (await inside()).filter(({ person }) => !readers.includes(person.id as string))
  }

  const stray = (await writers()).findLast(({ person }) => person !== owner)
  const late: Write[] = []
  if (stray) {
    world.log(`${witness.name} removes ${stray.person.name}, while ${stray.name} is cut off`)
    await stray.disconnect(relay)
    world.target(stray.person, witness)
    await space.removeMember(stray.person.id as string)
    await delay(SETTLING_TIME)
    for (const structure of world.structures)
      await world.write(stray, structure).then((write) => late.push(write), unlessMissing)
    await gather(world)
  }
  const lastFrom = world.now()
  for (const device of await writers()) await world.write(device, world.random.pick(world.structures))
  await delay(SETTLING_TIME)

  const views = new Map<Device, View>()
  for (const device of await inside()) views.set(device, await viewOf(world, device))
  const view = views.get(witness) as View
  checkAgreement(world, views, view)
  checkWrites(world, view, late)
  await checkSecrecy(world, witness, await listed(), lastFrom)

  await untilQuiet(weather)
}

/** An account does not learn of a space that one of its devices joined while it was being unlinked. It has to join again. */
async function isStranded(world: World, device: Device): Promise<boolean> {
  if (device.person.devices.every(({ targetedAt }) => targetedAt === undefined)) return false
  return world.spaceOf(device).then(
    () => false,
    (error) => isSkepError(error, 'NOT_FOUND'),
  )
}

/** Every device runs, is connected, and has the space open if it can. */
async function gather(world: World): Promise<void> {
  for (let round = 0; round < 2; round++) {
    for (const device of world.devices) {
      await world.connect(device)
      world.spawn(device, 'opens the space', () => world.spaceOf(device))
    }
    await delay(SETTLING_TIME)
  }
}

/** A write may have to build on what its device has never fetched. */
function unlessMissing(error: unknown): void {
  if (!isSkepError(error, 'CHUNK_MISSING', 'UNREACHABLE')) throw error
}
