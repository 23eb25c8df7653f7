import { type Link, openStore, type Store } from '@skep/store'
import { never } from './clock.js'
import { Disk } from './disk.js'
import type { Weather } from './weather.js'
import { Wire } from './wire.js'

export type Ending = 'kill' | 'power loss'

/** A store from its opening to its end. Whatever it was doing then is never heard of again. */
export class Process {
  readonly store: Store
  readonly links: Map<Machine, Link> = new Map()
  readonly wires: Map<Machine, Wire> = new Map()
  isAlive = true
  readonly #callers = new Set<(error: Error) => void>()

  constructor(store: Store) {
    this.store = store
  }

  /** Does work for a caller elsewhere, who gets an error if this process ends first. */
  serve<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#callers.add(reject)
      void work()
        .then(resolve, reject)
        .finally(() => this.#callers.delete(reject))
    })
  }

  end(): void {
    this.isAlive = false
    for (const reject of this.#callers) reject(new Error('The connection was closed.'))
    // Only to stop its timers: it can reach neither its disk nor its remotes.
    this.store.close().catch(() => {})
  }
}

/** A disk, and the process that runs on it, if one does. */
export class Machine {
  readonly name: string
  readonly disk: Disk
  process: Process | undefined
  readonly #weather: Weather
  readonly cacheCapacity: number
  #starting: Promise<Process> | undefined

  constructor(name: string, weather: Weather) {
    this.name = name
    this.disk = new Disk(weather)
    this.#weather = weather
    this.cacheCapacity = weather.random.pick([0, 20_000, 1 << 30, 1 << 30])
  }

  /** The running process, or a new one. */
  start(): Promise<Process> {
    if (this.#starting) return this.#starting
    const starting = openStore({ backend: this.disk.attach(), cacheCapacity: this.cacheCapacity }).then(
      (store) => {
        if (this.#starting !== starting) return never()
        this.process = new Process(store)
        return this.process
      },
      (error) => {
        if (this.#starting === starting) this.#starting = undefined
        throw error
      },
    )
    this.#starting = starting
    return starting
  }

  stop(ending: Ending): void {
    this.disk.detach()
    this.process?.end()
    this.process = this.#starting = undefined
    if (ending === 'power loss') this.disk.losePower()
  }

  connect(target: Machine): Link | undefined {
    const { process } = this
    if (process && !process.links.has(target)) {
      const wire = new Wire(process, target, this.#weather)
      process.wires.set(target, wire)
      process.links.set(target, process.store.connect(wire.remote))
    }
    return process?.links.get(target)
  }

  async disconnect(target: Machine): Promise<void> {
    const link = this.process?.links.get(target)
    this.process?.links.delete(target)
    await link?.close()
  }
}
