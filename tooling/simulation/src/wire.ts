import { SkepError } from '@skep/errors'
import { delay } from '@skep/internal/async'
import type { Chunk, Remote, RemoteCallOptions, Store, StoreRemote } from '@skep/store'
import { never } from './clock.js'
import type { Weather } from './weather.js'

/** How long a transport takes to notice a dead socket, and to open another. */
const SILENCE = 20_000

type Call<T> = (remote: StoreRemote) => Promise<T>

interface Target {
  name: string
  process: { store: Store; serve<T>(work: () => Promise<T>): Promise<T> } | undefined
}

/** A link to `target` that may be slow or die, and whose messages can be late, lost, refused or repeated. */
export class Wire {
  readonly remote: Remote
  /** How many pushes have been sent and not answered. */
  puts = 0
  readonly #source: { isAlive: boolean }
  readonly #target: Target
  readonly #weather: Weather
  /** In bytes a millisecond. It holds in calm weather too, since a slow link is no fault. */
  readonly #speed: number
  /** Fails the calls that wait for news, as a transport does when it gives a socket up. */
  readonly #waiting = new Set<(error: Error) => void>()
  #deaths = 0
  #deadUntil = 0
  #busyUntil = -Infinity

  constructor(source: { isAlive: boolean }, target: Target, weather: Weather) {
    this.#source = source
    this.#target = target
    this.#weather = weather
    this.#speed = weather.random.pick([Infinity, Infinity, 30, 1])
    // Only a call that waits is stopped at the other end. Any other may still take effect after it was given up.
    const unheeded = (options: RemoteCallOptions): RemoteCallOptions => ({ ...options, signal: undefined })
    // A node that is being dialled in vain stays connected, and has its store read as if offline.
    const isDialled = weather.random.int(2) === 0
    const failRead = (error: Error): never => {
      const isOutOfReach = isDialled && /silent|refused\.$/.test(error.message)
      throw isOutOfReach ? new SkepError('UNREACHABLE', error.message) : error
    }
    this.remote = {
      place: target.name,
      movedAt: () => Math.min(this.#busyUntil, performance.now()),
      identify: () => this.#send((remote) => remote.identify({})),
      getMany: async (addresses, options) =>
        this.#carry(await this.#send((remote) => remote.getMany(addresses, unheeded(options))).catch(failRead)),
      putMany: async (chunks, options) => {
        await this.#carry(chunks)
        this.puts++
        return this.#send((remote) => remote.putMany(chunks, unheeded(options))).finally(() => this.puts--)
      },
      watch: (address, options) => this.#wait((remote) => remote.watch(address, options)),
      keeps: (checkpoints, options) =>
        options.untilLost
          ? this.#wait((remote) => remote.keeps(checkpoints, options))
          : this.#send((remote) => remote.keeps(checkpoints, {})),
      forks: (cursor, options) => this.#wait((remote) => remote.forks(cursor, options)),
    }
  }

  /** Nothing gets through, in either direction, until the transport has noticed. */
  die(): void {
    this.#deaths++
    this.#deadUntil = performance.now() + SILENCE
    setTimeout(() => {
      for (const fail of this.#waiting) fail(new Error('The peer has been silent.'))
    }, SILENCE)
  }

  /** Takes the time that the chunks need, behind those that are on their way. */
  async #carry<T extends readonly (Chunk | undefined)[]>(chunks: T): Promise<T> {
    const time = chunks.reduce((sum, chunk) => sum + (chunk?.data.length ?? 0), 0) / this.#speed
    if (time === 0) return chunks
    this.#busyUntil = Math.max(this.#busyUntil, performance.now()) + time
    await delay(this.#busyUntil - performance.now())
    return chunks
  }

  /** A call that waits has no timeout, so a transport must report its loss. */
  #wait<T>(call: Call<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject)
      void this.#send(call, false)
        .then(resolve, reject)
        .finally(() => this.#waiting.delete(reject))
    })
  }

  async #send<T>(call: Call<T>, canBeLost = true): Promise<T> {
    const [weather, deaths] = [this.#weather, this.#deaths]
    const travel = async (): Promise<void> => {
      if (weather.strikes('slowMessage')) await weather.pause()
      if (deaths !== this.#deaths || performance.now() < this.#deadUntil) {
        await delay(Math.max(0, this.#deadUntil - performance.now()))
        throw new Error('The peer has been silent.')
      }
      if (canBeLost && weather.strikes('lostMessage')) await never()
      if (weather.strikes('refusedMessage')) throw new Error('The connection was reset.')
    }
    const deliver = async (): Promise<T> => {
      const { process } = this.#target
      if (process === undefined) throw new Error('The connection was refused.')
      return process.serve(() => call(process.store.asRemote()))
    }
    if (!this.#source.isAlive) return never()
    weather.messages++
    if (weather.strikes('duplicateMessage')) void Promise.allSettled([weather.pause().then(deliver)])
    await travel()
    const answer = await deliver()
    await travel()
    return this.#source.isAlive ? answer : never()
  }
}
