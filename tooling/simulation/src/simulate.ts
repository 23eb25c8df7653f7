import assert from 'node:assert/strict'
import { delay } from '@skep/internal/async'
import { createSigner } from '@skep/secp256k1'
import { verifyStore } from '@skep/store'
import { seededRandom } from '@skep/testing/data'
import { inVirtualTime } from './clock.js'
import { chooseEvents } from './events.js'
import { unlessMissing } from './missing.js'
import { SETTLING_TIME, untilQuiet } from './quiet.js'
import { labelOf } from './record.js'
import { STRUCTURES } from './structures/index.js'
import type { Structure } from './structures/structure.js'
import { checkSynced } from './synced.js'
import { PRIVATE_MARK, World } from './world.js'

const MOST_ROUNDS = 40

/** Runs one seed, and rejects if a promise to the user is broken. Its events are added to `trace`. */
export function simulate(
  seed: number,
  trace: string[] = [],
  structures: readonly Structure[] = STRUCTURES,
): Promise<void> {
  warmUp()
  return inVirtualTime(seededRandom(~seed), async () => {
    const world = new World(seededRandom(seed), trace, structures)
    const machines = [world.relay, ...world.devices]
    try {
      for (const phase of [create, storm, converge, checkStores, checkOffline]) {
        world.log(`phase: ${phase.name}`)
        await phase(world)
        if (world.failure) throw world.failure
      }
    } finally {
      for (const machine of machines) machine.stop('kill')
    }
  })
}

/** The curve draws random bytes when it is first used, which must not shift those of the first seed in a process. */
function warmUp(): void {
  createSigner()
}

async function create(world: World): Promise<void> {
  await world.relay.start()
  for (const device of world.devices) {
    const { store } = await device.start()
    const link = device.connect(world.relay)
    for (const shared of world.shared) await (await device.open(shared)).create?.()
    await link?.flushed()
    // What is dropped is kept only for the remotes that a store remembers, so it must know this one before its power fails.
    while ((await store.outbox.remotes()).length === 0) await delay(1)
    await device.flush()
    device.backup = await device.disk.copy()
  }
}

/** Events overlap, since none is waited for. */
async function storm(world: World): Promise<void> {
  const { random, weather, devices } = world
  const events = chooseEvents(world)
  // One busy device gets far enough to write checkpoints.
  const actors = random.int(2) === 0 ? devices : [...devices, ...Array(6).fill(random.pick(devices))]
  weather.isCalm = false
  for (let steps = random.pick([10, 15, 15, 20, 20, 30, 30, 70]); steps > 0 && !world.failure; steps--) {
    random.pick(events)(world, random.pick(actors), random.pick(world.shared))
    if (random.int(3) > 0) await weather.pause()
  }
  weather.isCalm = true
}

/** Once all can reach the relay, all see the same, and so do live readers and a new device. Then they go quiet. */
async function converge(world: World): Promise<void> {
  const { relay, devices } = world
  await relay.start()
  for (const device of devices) {
    await device.start()
    device.connect(relay)
    // An edit that a crash kept from its log is saved when the structure is next opened.
    for (const shared of world.shared) if (shared.structure.savesItself) await device.open(shared)
  }
  if (world.mayFork) await resolveAll(world)
  await checkSynced(world, { timeout: SETTLING_TIME })
  await untilQuiet(world.weather)
  world.isSynced = true
  // A writer takes its own log for complete, unless it is told to ask or has seen a fork.
  const fresh = world.mayFork ? { local: false } : {}
  const newcomer = world.createDevice(devices.length)
  await newcomer.start()
  newcomer.connect(relay)
  for (const shared of world.shared) {
    const seen = await newcomer.read(shared, shared.record.promised())
    // Before the devices read, which would do the live readers' work for them.
    for (const device of devices) device.checkHeard(shared, seen)
    for (const device of devices) {
      const message = `In the ${shared.structure.name}, ${device.name} differs from a new device.`
      assert.deepEqual((await device.read(shared, seen, fresh)).map(labelOf), seen.map(labelOf), message)
    }
  }
  newcomer.stop('kill')

  await untilQuiet(world.weather)
}

/** Devices resolve what they see, alone or at the same time, until none sees a fork. That must take few rounds. */
async function resolveAll({ relay, devices, shared, random, story }: World): Promise<void> {
  for (let round = 0; ; round++) {
    await delay(SETTLING_TIME)
    for (const device of devices) await device.connect(relay)?.flushed({ timeout: SETTLING_TIME })
    const forked: (() => Promise<void>)[] = []
    for (const device of devices) {
      for (const one of shared) {
        const { common } = await device.open(one)
        await device.read(one, [], { local: false })
        // A store knows of forks only in what it has, and a restored one with no cache has few of its own updates.
        if (story === 'backups') await common?.keepOffline()
        if (common && (await common.forks()).length > 0) forked.push(() => device.resolve(one))
      }
    }
    if (forked.length === 0) break
    assert.ok(round < MOST_ROUNDS, 'Resolving forks does not come to an end.')
    const resolving = (random.int(2) === 0 ? forked : [random.pick(forked)]).map((resolve) => resolve())
    // A ruling that one device passes on for another can come before its data. The next round then has that.
    await Promise.all(resolving.map((one) => one.catch(unlessMissing)))
  }
  for (const { record } of shared) record.isSettled = true
}

async function checkStores({ relay, devices, mayFork }: World): Promise<void> {
  for (const machine of [relay, ...devices]) {
    const { store } = await machine.start()
    assert.deepEqual(
      (await verifyStore(store, { local: true })).problems,
      [],
      `On ${machine.name}, chunks are damaged.`,
    )
    assert.ok(mayFork || (await store.forks.list().next()).done, `On ${machine.name}, a feed has forked.`)
    assert.ok(await store.outbox.isSent(), `On ${machine.name}, the outbox is not empty.`)
  }
  const { store } = await relay.start()
  for await (const { addresses } of store.holds.entries()) {
    for (const chunk of await store.getMany(addresses))
      assert.ok(chunk && !Buffer.from(chunk.data).includes(PRIVATE_MARK), 'The relay can read a private text.')
  }
}

/**
 * With its cache emptied, after a restart and with no network, each device still has what it wrote. One that has asked to
 * keep a structure offline has all of it.
 */
async function checkOffline({ devices, shared, mayFork, random }: World): Promise<void> {
  const keepsAll = mayFork || random.int(3) === 0
  for (const device of keepsAll ? devices : []) {
    for (const one of shared) await (await device.open(one)).common?.keepOffline()
    await device.flush()
  }
  for (const device of devices) device.stop('kill')
  for (const device of devices) {
    const { store } = await device.start()
    await store.collect()
    const { cachedChunks, cachedBytes } = await store.stats()
    assert.deepEqual([cachedChunks, cachedBytes], [0, 0], `On ${device.name}, the cache cannot be emptied.`)
    for (const one of shared)
      await (keepsAll && !one.structure.isLogless ? device.read(one, one.record.promised()) : device.readOwn(one))
  }
}
