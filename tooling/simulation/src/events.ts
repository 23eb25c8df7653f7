/** What can happen in one step of a run. */
import { isSkepError } from '@skep/errors'
import type { Device, Shared } from './device.js'
import type { Ending, Machine } from './machine.js'
import { labelOf } from './record.js'
import { checkSynced } from './synced.js'
import type { Story, World } from './world.js'

type Event = (world: World, device: Device, shared: Shared) => void

type Weighted = [weight: number, event: Event]

const EVENTS: Weighted[] = [
  [30, write],
  [5, (world, device, shared) => use(world, device, shared, 'reads', () => device.read(shared))],
  [4, (world, device, shared) => use(world, device, shared, 'listens to', () => device.listen(shared))],
  [
    3,
    (world, device, shared) => use(world, device, shared, 'tidies', async () => (await device.open(shared)).tidy?.()),
  ],
  [3, (world, device) => world.spawn(device, 'flushes', () => device.flush())],
  [8, connect],
  [3, disconnect],
  [3, collect],
  [3, crash],
  [2, failDisk],
  [2, killSocket],
  [3, setClock],
  [1, keepOffline],
]

const FORKS: Weighted[] = [
  [8, (world, device, shared) => use(world, device, shared, 'resolves the forks of', () => device.resolve(shared))],
  [6, deliver],
  [4, disconnect],
]

const STORIES: { [story in Story]: Weighted[] } = {
  'relay losses': [
    [2, backUp],
    [2, loseData],
    [2, (world, device) => world.spawn(device, 'has all devices sync', () => checkSynced(world))],
  ],
  drops: [
    [6, (world, device, shared) => use(world, device, shared, 'drops', () => device.drop(shared))],
    [3, deliver],
    [3, collect],
  ],
  forks: FORKS,
  backups: [...FORKS, [3, backUpDevice], [4, restoreDevice]],
}

/** Each seed leaves out some kinds of event, so that the others can go further undisturbed. */
export function chooseEvents({ random, story }: World): Event[] {
  return [...EVENTS, ...STORIES[story]].flatMap(([weight, event]) =>
    event === write || random.int(6) > 0 ? Array(weight).fill(event) : [],
  )
}

function use(world: World, device: Device, shared: Shared, verb: string, work: () => Promise<unknown>): void {
  world.spawn(device, `${verb} the ${shared.structure.name}`, work, shared)
}

function keepOffline(world: World, device: Device, shared: Shared): void {
  use(world, device, shared, 'keeps offline', async () =>
    (await device.open(shared)).common?.keepOffline().catch(unlessClosed),
  )
}

function write(world: World, device: Device, shared: Shared): void {
  const texts = world.createTexts(shared)
  use(world, device, shared, `writes ${texts.map(labelOf)} to`, () => device.write(shared, texts))
  // A run of small writes gets past a checkpoint.
  if (!world.mayFork || world.random.int(40) > 0) return
  use(world, device, shared, 'writes a run to', async () => {
    for (let i = 0; i < 34; i++) await device.write(shared, world.createTexts(shared, 1))
  })
}

function deliver(world: World, device: Device): void {
  world.spawn(device, 'sends all to the relay', () => device.deliver(world.relay).catch(unlessClosed))
}

function unlessClosed(error: unknown): void {
  if (!isSkepError(error, 'CLOSED')) throw error
}

function setClock(world: World, device: Device): void {
  device.clockError = world.random.pick([0, 0, -1, 1]) * world.clockError
  world.log(`${device.name}'s clock is off by ${device.clockError} ms`)
}

function backUpDevice(world: World, device: Device): void {
  world.spawn(device, 'is backed up', async () => {
    device.backup = await device.disk.copy()
  })
}

function restoreDevice(world: World, device: Device): void {
  world.losses++
  device.restore()
  world.spawn(device, 'is restored', async () => {})
}

function connect(world: World, device: Device): void {
  const target = peerOf(world, device)
  world.spawn(device, `connects to ${target.name}`, async () => device.connect(target))
  if (target.process === undefined) world.spawn(target, 'starts', async () => {})
}

function disconnect(world: World, device: Device): void {
  const target = peerOf(world, device)
  world.spawn(device, `disconnects from ${target.name}`, () => device.disconnect(target))
}

function collect(world: World, device: Device): void {
  const machine = orRelay(world, device)
  world.spawn(machine, 'collects', async () => (await machine.start()).store.collect())
}

/** At once, or in the middle of whatever writes next. */
function crash(world: World, device: Device): void {
  const machine = orRelay(world, device)
  const ending = world.random.pick<Ending>(['kill', 'power loss'])
  const stop = (): void => {
    world.log(`${machine.name} suffers a ${ending}`)
    machine.stop(ending)
  }
  if (world.random.int(3) === 0) stop()
  else machine.disk.setFuse(1 + world.random.int(8), stop)
}

function failDisk(world: World, device: Device): void {
  const { random } = world
  const machine = orRelay(world, device)
  const [code, after, count] = [
    random.pick(['STORAGE_FULL', 'STORAGE_FAILED'] as const),
    random.int(6),
    random.pick([1, 1, 3, 20]),
  ]
  world.log(`${machine.name} will fail ${count} writes with ${code}, after ${after}`)
  machine.disk.fail(code, after, count)
}

function backUp(world: World): void {
  world.spawn(world.relay, 'is backed up', async () => {
    world.backup = await world.relay.disk.copy()
  })
}

function loseData(world: World): void {
  const { relay, random } = world
  const how = random.pick(['restored', 'wiped', 'emptied'])
  world.losses++
  if (how !== 'emptied') {
    relay.stop('kill')
    void relay.disk.putBack(how === 'restored' ? world.backup : [])
  }
  world.spawn(relay, `is ${how}`, async () => {
    if (how !== 'emptied') return
    const emptying = { process: await relay.start() }
    const { store } = emptying.process
    world.emptying.add(emptying)
    await store.holds.drop('received').finally(() => {
      world.emptying.delete(emptying)
      world.losses++
    })
    await store.collect()
  })
}

function killSocket(world: World, device: Device): void {
  const target = peerOf(world, device)
  world.log(`${device.name}'s socket to ${target.name} dies in silence`)
  device.process?.wires.get(target)?.die()
}

/** Mostly the relay. Never a device that may be restored, since what was fetched from that alone would be lost with it. */
function peerOf({ random, relay, devices, story }: World, device: Device): Machine {
  return random.int(5) > 0 || story === 'backups' ? relay : random.pick(devices.filter((other) => other !== device))
}

function orRelay({ random, relay }: World, device: Device): Machine {
  return random.int(5) === 0 ? relay : device
}
