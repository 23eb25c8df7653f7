import { isSkepError } from '@skep/errors'
import type { Space } from '@skep/spaces'
import type { Random } from '@skep/testing/data'
import type { Machine } from '../machine.js'
import { labelOf } from '../record.js'
import { Run } from '../run.js'
import { Device, type Party, type Person } from './people.js'
import type { SpaceStructure } from './structures.js'

/** One write, from when it was begun. */
export interface Write {
  text: string
  structure: SpaceStructure
  device: Device
  /** The key that the device wrote with, if that did not change meanwhile. */
  key?: string
  beganAt: number
  /** The devices that its writer knew to have been put out. */
  hiddenFrom: string[]
  isAcknowledged?: boolean
  /** When the relay was known to have it. */
  deliveredAt?: number
}

/** What a call may say while its device is cut off, has lost a right, or has just left the space. */
const REFUSALS = ['NOT_AUTHORIZED', 'INVITE_REFUSED', 'NOT_FOUND', 'KEY_MISSING', 'CLOSED'] as const
const OUTAGES = ['TIMEOUT', 'REMOTE_FAILED', 'UNREACHABLE', 'CHUNK_MISSING'] as const
const NAMES = ['Ann', 'Bo', 'Cy', 'Di', 'Ed', 'Flo', 'Gus', 'Hal']

/** One space, its people, a relay, and the structures that one seed uses. */
export class World extends Run {
  readonly structures: SpaceStructure[]
  readonly people: Person[] = []
  readonly writes: Write[] = []
  /** By device, when it was last seen to come back. From then on it may read all that was written before. */
  readonly returns: Map<string, number> = new Map()
  /** By key, the topics of the logs that structures have opened. A former member knows or can guess them. */
  readonly topics: Map<string, Set<string>> = new Map()
  spaceId = ''
  #moments = 0

  constructor(random: Random, trace: string[], structures: readonly SpaceStructure[]) {
    super(random, trace)
    this.structures = [...new Set(Array.from({ length: random.pick([1, 1, 2]) }, () => random.pick(structures)))]
    for (const { name } of this.structures) this.log(`there is a ${name}`)
  }

  get devices(): Device[] {
    return this.people.flatMap(({ devices }) => devices)
  }

  get owner(): Person {
    return this.people[0] as Person
  }

  /** Orders events, also those within one millisecond. */
  now(): number {
    return ++this.#moments
  }

  /** A new person's first device. */
  createPerson(): Device {
    const name = NAMES[this.people.length] ?? `P${this.people.length}-`
    const person: Person = { name, devices: [], sponsors: new Set(), removers: new Set() }
    this.people.push(person)
    return new Device(person, this.weather)
  }

  target(party: Party, remover?: Device): void {
    party.targetedAt ??= this.now()
    if (remover) party.removers.add(remover).add(remover.person)
  }

  async connect(device: Device): Promise<void> {
    await device.start()
    device.connect(this.relay)
  }

  spaceOf(device: Device): Promise<Space> {
    return device.space(this.spaceId, {
      onReturn: (id) => this.returns.set(id, this.now()),
      onLog: (user, topic) => this.topics.set(user, (this.topics.get(user) ?? new Set<string>()).add(topic)),
    })
  }

  async write(device: Device, structure: SpaceStructure): Promise<Write> {
    const [process, space] = [await device.start(), await this.spaceOf(device)]
    const handle = await device.open(space, structure)
    const words = this.random.int(this.random.int(8) === 0 ? 2000 : 20)
    const text = `t${this.writes.length}x text${' word'.repeat(words)}`
    const hiddenFrom = [...device.met].filter((id) => !device.present.has(id))
    const [write, key] = [{ text, structure, device, beganAt: this.now(), hiddenFrom } as Write, space.signer.address]
    this.writes.push(write)
    this.log(`${device.name} begins ${labelOf(text)}`)
    await handle.write(text)
    await process.store.flush()
    if (key === space.signer.address) write.key = key
    write.isAcknowledged = process.isAlive
    return write
  }

  /** Sends all that a device has written to the relay. */
  async deliver(device: Device): Promise<void> {
    const process = await device.start()
    const writes = this.writes.filter((write) => write.device === device && write.isAcknowledged)
    await device.connect(this.relay)?.flushed()
    if (process.isAlive) for (const write of writes) write.deliveredAt ??= this.now()
  }

  /** Starts work without waiting for it. It may fail for the network or for want of a right, and for nothing else. */
  spawn(machine: Machine, what: string, work: () => Promise<unknown>): void {
    this.start(machine, what, work, (error) => isSkepError(error, ...REFUSALS, ...OUTAGES))
  }
}
