import { isSkepError } from '@skep/errors'
import type { Signer } from '@skep/secp256k1'
import type { ReadOptions } from '@skep/store'
import { retry, throwError, timer } from 'rxjs'
import { withClockError } from './clock.js'
import type { Image } from './disk.js'
import { type Ending, Machine, type Process } from './machine.js'
import type { Record } from './record.js'
import type { Handle, Place, Structure } from './structures/structure.js'
import type { Weather } from './weather.js'

/** One structure, as all devices share it. */
export interface Shared extends Pick<Place, 'users' | 'secret' | 'board'> {
  structure: Structure
  record: Record
}

/** What one process has of a structure. */
interface Opened {
  handle?: Promise<Handle>
  /** What its live reader has emitted, if it has one. */
  heard?: string[]
}

/** A machine with a key, whose app uses the structures. Everything that it reads is checked against their records. */
export class Device extends Machine {
  readonly signer: Signer
  /** By how many milliseconds its clock is wrong. */
  clockError = 0
  /** The last copy of its disk. */
  backup: Image = []
  /** What it has ever let go of, and so need not have offline. */
  readonly dropped: Set<Shared> = new Set()
  readonly #index: number
  readonly #all: readonly Shared[]
  readonly #fail: (error: unknown) => void
  readonly #opened = new WeakMap<Process, Map<Shared, Opened>>()

  constructor(index: number, signer: Signer, weather: Weather, all: readonly Shared[], fail: (error: unknown) => void) {
    super(`device ${index}`, weather)
    this.signer = signer
    this.#index = index
    this.#all = all
    this.#fail = fail
  }

  override stop(ending: Ending): void {
    super.stop(ending)
    if (ending === 'power loss') for (const { record } of this.#all) record.losePower(this.#index)
  }

  /** Replaces its disk with the last copy. */
  restore(): void {
    this.stop('kill')
    for (const { record } of this.#all) record.loseDisk(this.#index)
    void this.disk.putBack(this.backup)
  }

  async open(shared: Shared): Promise<Handle> {
    const process = await this.start()
    const opened = this.#state(process, shared)
    opened.handle ??= (async () => {
      const handle = await shared.structure.open({ ...shared, store: process.store, signer: this.signer })
      // Nobody writes a bad record, so none may be reported.
      handle.common?.problems.subscribe((problem) => process.isAlive && !isDiskError(problem) && this.#fail(problem))
      return handle
    })()
    return opened.handle.catch((error) => {
      opened.handle = undefined
      throw error
    })
  }

  async write(shared: Shared, texts: readonly string[]): Promise<void> {
    const process = await this.start()
    const handle = await this.open(shared)
    const acknowledge = shared.record.begin(this.#index, texts)
    await withClockError(this.clockError, () => handle.write(texts))
    if (process.isAlive) acknowledge()
  }

  async flush(): Promise<void> {
    await this.#secure('flushed', ({ store }) => store.flush())
  }

  /** Sends all that it has written to the relay. */
  async deliver(relay: Machine): Promise<void> {
    await this.#secure('delivered', async () => this.connect(relay)?.flushed())
  }

  async drop(shared: Shared): Promise<void> {
    this.dropped.add(shared)
    await (await this.open(shared)).common?.drop()
  }

  async resolve(shared: Shared): Promise<void> {
    const { common } = await this.open(shared)
    // Noted beforehand, since the device may crash just after it has written.
    if (common && (await common.forks()).length > 0) shared.record.resolvers.add(this.#index)
    await common?.resolveForks()
  }

  /** Reads what all have written. At least its own acknowledged writes must be among them, or else `expected`. */
  async read(shared: Shared, expected?: readonly string[], options: ReadOptions = {}): Promise<string[]> {
    const own = shared.record.promised(this.#index)
    const process = await this.start()
    const seen = await (await this.open(shared)).read(shared.users, options)
    if (!process.isAlive) return seen
    if (expected === undefined && this.dropped.has(shared)) shared.record.checkSome(this.#index, seen)
    else shared.record.check(this.#index, seen, expected ?? own)
    return seen
  }

  /** Reads its own writes without asking any remote. */
  async readOwn(shared: Shared): Promise<void> {
    if (this.dropped.has(shared)) return
    const expected = shared.record.promised(this.#index)
    const seen = await (await this.open(shared)).read([this.signer.address], { local: true })
    shared.record.check(this.#index, seen, expected)
  }

  /** Starts a live reader, unless this process has one. Like an app, it starts over if the disk fails it. */
  async listen(shared: Shared): Promise<void> {
    const process = await this.start()
    const [handle, opened] = [await this.open(shared), this.#state(process, shared)]
    if (handle.live === undefined || opened.heard) return
    const heard: string[] = []
    opened.heard = heard
    const again = (error: unknown) => {
      if (!isDiskError(error)) return throwError(() => error)
      heard.length = 0
      return timer(100)
    }
    handle
      .live()
      .pipe(retry({ delay: again }))
      .subscribe({ next: (text) => heard.push(text), error: (error) => process.isAlive && this.#fail(error) })
  }

  /** If it has a live reader, that must have emitted exactly `texts`. */
  checkHeard(shared: Shared, texts: readonly string[]): void {
    const heard = this.process && this.#state(this.process, shared).heard
    if (heard)
      shared.record.checkSome(this.#index, shared.record.resolvers.size > 1 ? [...new Set(heard)] : heard, texts)
  }

  async #secure(state: 'flushed' | 'delivered', work: (process: Process) => Promise<unknown>): Promise<void> {
    const process = await this.start()
    const confirmations = this.#all.map(({ record }) => record.beginSecuring(this.#index, state))
    if (process.isAlive) await work(process)
    if (process.isAlive) for (const confirm of confirmations) confirm()
  }

  #state(process: Process, shared: Shared): Opened {
    const states = this.#opened.get(process) ?? new Map(this.#all.map((one) => [one, {}]))
    this.#opened.set(process, states)
    return states.get(shared) as Opened
  }
}

export function isDiskError(error: unknown): boolean {
  return isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED')
}
