import { isSkepError } from '@skep/errors'
import { createSigner, type Signer } from '@skep/secp256k1'
import type { Random } from '@skep/testing/data'
import { Device, isDiskError, type Shared } from './device.js'
import type { Image } from './disk.js'
import type { Machine, Process } from './machine.js'
import { Record } from './record.js'
import { Run } from './run.js'
import type { Structure } from './structures/structure.js'
import type { Weather } from './weather.js'

/** In every text of a private structure, and so in no chunk on the relay. */
export const PRIVATE_MARK = 'private-text'

/**
 * What sets a run apart. In `relay losses` the relay is restored, wiped or emptied. In `drops` devices let go of
 * structures. In `forks` several devices have one key, and in `backups` devices are restored too.
 */
export type Story = 'relay losses' | 'drops' | 'forks' | 'backups'

const STORIES: readonly Story[] = ['relay losses', 'relay losses', 'drops', 'forks', 'forks', 'backups']
const HOUR = 60 * 60 * 1000
const YEAR = 365 * 24 * HOUR

/** Two or three devices, a relay, and the structures that one seed uses. */
export class World extends Run {
  readonly story: Story
  /** Whether one key may sign an index twice. */
  readonly mayFork: boolean
  /** The most by which a device's clock is wrong. */
  readonly clockError: number
  readonly devices: Device[]
  readonly shared: Shared[] = []
  /** Set once every device has sent all that it has to the relay, and all has gone quiet. */
  isSynced = false
  /** The last copy of the relay's disk, and how often the relay or a device has lost data. */
  backup: Image = []
  losses = 0
  /** The relay's process, for each emptying that is under way. */
  readonly emptying: Set<{ process: Process }> = new Set()
  #texts = 0

  constructor(random: Random, trace: string[], structures: readonly Structure[]) {
    super(random, trace)
    this.story = random.pick(STORIES)
    this.mayFork = this.story === 'forks' || this.story === 'backups'
    this.clockError = random.pick([0, 0, HOUR, YEAR])
    this.log(`the story is ${this.story}`)
    const key = createSigner(random.bytes(32))
    this.devices = Array.from({ length: random.pick([2, 2, 2, 3]) }, (_, index) => {
      const hasKey = this.story === 'forks' ? index < 2 || random.int(2) === 0 : this.mayFork && random.int(2) === 0
      return this.createDevice(index, this.weather, hasKey ? key : undefined)
    })
    for (const { name, cacheCapacity } of [this.relay, ...this.devices])
      this.log(`${name} caches ${cacheCapacity} bytes`)
    const users = [...new Set(this.devices.map(({ signer }) => signer.address))]
    // Most seeds use one or two structures, which is cheap and takes each further.
    const all = structures.filter(({ isLogless }) => !isLogless || this.story === 'relay losses')
    const chosen =
      random.int(100) === 0 || all.length === 0
        ? all
        : Array.from({ length: random.pick([1, 1, 1, 1, 2]) }, () => random.pick(all))
    for (const structure of new Set(chosen)) {
      const secret = structure.canBePrivate && random.int(2) === 0 ? random.bytes(32) : undefined
      const board = new Map<string, string>()
      this.shared.push({ structure, record: this.#createRecord(structure, board), secret, users, board })
      this.log(`there is a ${secret ? 'private' : 'public'} ${structure.name}`)
    }
  }

  createDevice(index: number, weather: Weather = this.weather, signer?: Signer): Device {
    return new Device(index, signer ?? createSigner(this.random.bytes(32)), weather, this.shared, (error) => {
      // A device may hear of a write from one remote, and then be connected only to others that have yet to get it.
      if ((!this.isSynced || this.losses > 0) && isSkepError(error, 'CHUNK_MISSING')) return
      this.log(`device ${index} reports ${error}`)
      this.failure ??= error
    })
  }

  /** New texts for one write: mostly one and short, and now and then many, or longer than a chunk. */
  createTexts({ structure, secret }: Shared, most: number = structure.largestWrite): string[] {
    const { random } = this
    const count = random.int(8) === 0 ? 1 + random.int(most) : 1
    return Array.from({ length: count }, () => {
      const words = random.int(count === 1 && random.int(8) === 0 ? 2000 : 20)
      return `t${this.#texts++} ${secret ? PRIVATE_MARK : 'text'}${' word'.repeat(words)}`
    })
  }

  /** Starts work without waiting for it. It may fail for its disk or the network, and for nothing else. */
  spawn(machine: Machine, what: string, work: () => Promise<unknown>, shared?: Shared): void {
    const codes = ['TIMEOUT', 'REMOTE_FAILED', 'CHUNK_MISSING', ...(shared?.structure.offlineCodes ?? [])] as const
    this.start(machine, what, work, (error) => isDiskError(error) || isSkepError(error, ...codes))
  }

  #createRecord(
    { name, isOrdered, isOrderedByTime, opensInPart, mayEvict }: Structure,
    board: Map<string, string>,
  ): Record {
    // Dropped, and opened again in an outage, it takes edits that are not placed after the earlier ones.
    const startsOver = opensInPart && this.story === 'drops'
    return new Record({
      name,
      isOrdered: isOrdered && !startsOver && !(isOrderedByTime && this.clockError === YEAR),
      mayFork: this.mayFork,
      mayEvict: (text, seen) => mayEvict?.(text, seen, board) ?? false,
    })
  }
}
