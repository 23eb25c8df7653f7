import { SkepError, type WaitOptions } from '@skep/errors'
import { abortable, linkedController, onAbort, TaskQueue, withDeadline } from '@skep/internal/async'
import type { ReadOptions, Store } from '@skep/store'
import { BehaviorSubject, type Observable, ReplaySubject } from 'rxjs'
import type { Entrance, Notes } from '../format/notes.js'
import { idOf, NOTHING, type OperationBody } from '../format/operation.js'
import type { Identity } from '../identity.js'
import { LONGEST_DELAY } from '../limits.js'
import { isHub } from '../outage.js'
import { follows, latest, type Node } from './graph.js'
import { Keychain } from './keychain.js'
import { ControlLog, type Enclosures } from './log.js'
import { Noted, sealNotes } from './noted.js'
import type { State } from './state.js'
import type { Ending } from './writing.js'

/** This device, and whose it is. */
export interface Self {
  store: Store
  person: string
  device: Identity
  /** The person's root, for as long as the recovery phrase or the wallet's signature is at hand. */
  root?: Identity
}

type Parts = 'statements' | 'grant' | 'leaves' | 'invite' | 'cancels' | 'uses' | 'claim' | 'pins' | 'lacks'

/** What an operation is to do. The keys that it has to make or hand on are added to it. */
export interface Change extends Partial<Pick<OperationBody, Parts>>, Omit<Enclosures, 'repeats'> {
  notes?: Notes
  /** Makes a new epoch if this device has none that is safe. */
  needsKey?: boolean
  /** Its statements unlink this device, which therefore makes no key and hands on none. */
  withdraws?: boolean
}

/** So many problems are kept for a subscriber who comes after they were found, as all do to those found on opening. */
const REMEMBERED_PROBLEMS = 64

/** One device's view of a space or an account: the control log, and the keys and names that it can open there. */
export class Replica {
  readonly id: string
  readonly self: Self
  readonly entrance: Entrance
  readonly hold: string
  readonly log: ControlLog
  readonly keychain: Keychain
  readonly noted: Noted = new Noted()
  readonly signal: AbortSignal
  /** Emits at once, and after each change. The keys and names are up to date with it by then. */
  readonly states: Observable<State>
  readonly problems: Observable<SkepError>
  readonly #states: BehaviorSubject<State>
  readonly #problems = new ReplaySubject<SkepError>(REMEMBERED_PROBLEMS)
  readonly #life: AbortController
  readonly #writes = new TaskQueue()
  readonly #refreshes = new TaskQueue()
  readonly #reported = new Set<string>()

  constructor(self: Self, entrance: Entrance, hold: string, signal?: AbortSignal) {
    this.id = idOf(entrance)
    this.self = self
    this.entrance = entrance
    this.hold = hold
    this.#life = linkedController(signal, self.store.signal)
    this.signal = this.#life.signal
    this.log = new ControlLog(self.store, entrance, self.device.signer, hold, (problem) => this.report(problem))
    this.keychain = new Keychain(this.id, self.device)
    this.#states = new BehaviorSubject(this.log.state)
    this.states = this.#states.asObservable()
    this.problems = this.#problems.asObservable()
    onAbort(this.signal, () => {
      this.#states.complete()
      this.#problems.complete()
    })
  }

  get state(): State {
    return this.#states.value
  }

  /** Whether this device is linked to a member. */
  get isLive(): boolean {
    return this.state.isLive(this.self.person, this.self.device.address)
  }

  /** The key to write under, if there is one that is safe and is here. */
  get key(): Uint8Array | undefined {
    return this.keychain.get(this.keychain.safeEpoch(this.state) ?? '')
  }

  /**
   * What a new operation follows. That leaves out those who are heard no more, unless content may rest on their keys, or
   * they alone tell of a removal, which every safe key must follow.
   */
  headsOf(state: State): Node[] {
    const { nodes, heard, unheardExits } = state
    return latest(
      nodes.filter((node) => heard.has(node.author) || this.keychain.get(node.id) || unheardExits.has(node)),
    )
  }

  /** The endings without pins that a new operation would follow. To pin any other would not count, and so never end. */
  pinnable(state: State): Ending[] {
    const { pending } = state.writing
    const heads = pending.length > 0 ? this.headsOf(state) : []
    return pending.filter(({ carriers }) =>
      carriers.some((node) => heads.some((head) => head === node || follows(head, node))),
    )
  }

  report(problem: SkepError): void {
    this.#problems.next(problem)
  }

  /** Fetches what is new. Whatever came before a failure takes effect too. */
  async pull({ signal, timeout, local, sure, impatient }: ReadOptions, only?: ReadonlySet<string>): Promise<void> {
    const life = linkedController(signal, this.signal)
    try {
      life.signal.throwIfAborted()
      await this.log.pull({ signal: life.signal, timeout, local, sure, impatient }, only)
    } finally {
      life.abort()
      await this.#refresh()
    }
  }

  /** {@link pull} for a reader, which unless it must be `sure` has a state to go on with if the remotes are silent. */
  catchUp({ signal, timeout, local, sure, impatient }: ReadOptions): Promise<void> {
    return this.pull({ signal, timeout, local, sure, impatient: impatient || !sure })
  }

  /**
   * {@link pull} before a removal, which neither a remote nor a member who floods the log may hold up for long.
   * @throws {@link SkepError} `UNREACHABLE`, `TIMEOUT` and the like, unless this store then has all that there is.
   */
  async pullAll({ signal, timeout = Infinity }: WaitOptions): Promise<void> {
    const sure = !(await isHub(this.self.store))
    const wait = { signal, timeout: Math.min(timeout, LONGEST_DELAY) }
    await withDeadline('the news of the members', wait, (signal) => this.pull({ signal, sure, impatient: true }))
  }

  /**
   * Writes one operation, and resolves to its id. It asks no remote.
   * @param build - Is called again if another tab writes first. It gives `undefined` if there is nothing to do.
   */
  write(build: (state: State) => Change | undefined | Promise<Change | undefined>): Promise<string | undefined> {
    const own = new Set([this.self.device.address, this.self.person])
    return this.#writes.run(async () => {
      for (;;) {
        await this.pull({ local: true }, own)
        const { position, state: newest } = this.log
        if (newest !== this.state) continue
        const change = await build(newest)
        if (change === undefined) return undefined
        const id = await this.#append(position, newest, change)
        if (id === undefined) continue
        await this.pull({ local: true }, own)
        return id
      }
    })
  }

  /** {@link write} for a duty, which mostly is not due, and which lapses if this device may not write. */
  async writeIf(build: (state: State) => Change | undefined): Promise<void> {
    const { person, device } = this.self
    const ifLive = (state: State): Change | undefined =>
      state.isLive(person, device.address) ? build(state) : undefined
    if (ifLive(this.state)) await this.write(ifLive)
  }

  /** Resolves to the first state, from this one on, of which `test` holds. */
  until(test: (state: State) => boolean, signal: AbortSignal): Promise<void> {
    const life = linkedController(signal, this.signal)
    const reached = new Promise<void>((resolve) => {
      const listening = this.states.subscribe((state) => test(state) && resolve())
      onAbort(life.signal, () => listening.unsubscribe())
    })
    return abortable(reached, life.signal).finally(() => life.abort())
  }

  /** @throws {@link SkepError} `NOT_AUTHORIZED`, which says why, unless this device is linked to a member. */
  checkLive(state: State = this.state): void {
    const { person, device } = this.self
    if (state.isLive(person, device.address)) return
    const refuse = (problem: string, fix: string): SkepError => new SkepError('NOT_AUTHORIZED', problem, { fix })
    if (!state.roles.has(person)) throw refuse('This account is not a member of the space.', 'Ask for a new invite.')
    if (state.person(person).devices.has(device.address))
      throw refuse('This device has been unlinked from its account.', 'Link it again, or use the recovery phrase.')
    throw refuse('This device is not known here yet.', 'Bring the device that linked it online.')
  }

  /** Resolves once the write in hand has ended. */
  close(reason: SkepError): Promise<void> {
    this.#life.abort(reason)
    return this.#writes.idle()
  }

  /** One who could keep an ancestor of a removal from the other members would keep the removal from them too. */
  async #append(position: number, state: State, change: Change): Promise<string | undefined> {
    const body = await this.#complete(state, change)
    const { address } = this.self.device
    const isWeighty = ({ grant, epoch }: OperationBody): boolean => grant !== undefined || epoch !== undefined
    const last = state.nodes.findLast((node) => node.author === address && isWeighty(node))
    const unsent = (node: Node): boolean => node.author !== address && !(last && follows(last, node))
    const repeats = isWeighty(body) ? state.nodes.filter(unsent).map(({ id }) => id) : []
    return this.log.append(position, body, { root: change.root, chunks: change.chunks, repeats })
  }

  async #complete(state: State, change: Change): Promise<OperationBody> {
    const { person, device } = this.self
    const { notes, needsKey, withdraws, root, chunks, ...parts } = change
    const heads = this.headsOf(state).map(({ id }) => id)
    const previous = state.nodes.findLast(({ author }) => author === device.address)?.id
    const body: OperationBody = { ...NOTHING, ...parts, person, previous, heads, time: Date.now() }
    if (withdraws) return body
    const after = body.grant || body.statements.length > 0 ? this.log.stateWith(state, body) : state
    this.checkLive(after)
    const epoch = this.keychain.safeEpoch(after)
    let key = this.keychain.get(epoch ?? '')
    if (key === undefined && (needsKey || notes || after.safeEpochs.length === 0))
      ({ epoch: body.epoch, key } = await this.keychain.createEpoch(after))
    else body.shares = await this.keychain.share(after)
    if (notes) body.notes = { epoch, sealed: sealNotes(notes, key as Uint8Array) }
    return body
  }

  #refresh(): Promise<void> {
    return this.#refreshes.run(async () => {
      const { state } = this.log
      const { root } = this.self
      if (this.signal.aborted || state === this.state) return
      await this.keychain.unlock(state)
      if (root) await this.keychain.unlock(state, root)
      this.noted.update(state, this.keychain, (problem, node) => this.#blame(node, problem.code, problem.message))
      for (const node of state.nodes) {
        const fault = state.faultOf(node)
        if (fault) this.#blame(node, 'NOT_AUTHORIZED', `It ${fault}.`)
      }
      this.#states.next(state)
    })
  }

  #blame({ id, author, person }: Node, code: SkepError['code'], problem: string): void {
    if (this.#reported.has(id)) return
    this.#reported.add(id)
    const details = { user: author, member: person, operation: id }
    this.report(new SkepError(code, `A change by device ${author} does not count. ${problem}`, { details }))
  }
}
