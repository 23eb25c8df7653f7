import type { Random } from '@skep/testing/data'
import { Machine } from './machine.js'
import { Weather } from './weather.js'

/** What every kind of run has: its randomness, its weather, a relay, and an account of what happened. */
export class Run {
  readonly random: Random
  readonly weather: Weather
  readonly relay: Machine
  /** What has happened, a line for each event. */
  readonly trace: string[]
  /** The first thing that went wrong outside the main line of the run. */
  failure: unknown
  readonly #start = performance.now()

  constructor(random: Random, trace: string[]) {
    this.random = random
    this.trace = trace
    this.weather = new Weather(random)
    this.relay = new Machine('the relay', this.weather)
  }

  log(event: string): void {
    this.trace.push(`${String(performance.now() - this.#start).padStart(7)} ms  ${event}`)
  }

  /** Starts work without waiting for it. Any error that `isExpected` does not allow fails the run. */
  protected start(
    machine: Machine,
    what: string,
    work: () => Promise<unknown>,
    isExpected: (error: unknown) => boolean,
  ): void {
    const event = `${machine.name} ${what}`
    this.log(event)
    const run = async (): Promise<void> => {
      const process = await machine.start()
      await work().catch((error) => process.isAlive && Promise.reject(error))
      if (process.isAlive) this.log(`${event}: done`)
    }
    run().catch((error) => {
      this.log(`${event}: ${error}`)
      if (!isExpected(error)) this.failure ??= error
    })
  }
}
