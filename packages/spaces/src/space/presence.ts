/** Who is here, over messages that are not stored. docs/formats/spaces.md describes them. */
import { checkLimit } from '@skep/errors/internal'
import { encodeUtf8, randomBytes, toHex } from '@skep/hex'
import { linkedController, onAbort } from '@skep/internal/async'
import { Broadcast, type Heard, type Keyring, type Peer, type Presence, toJson } from '@skep/structure'
import { BehaviorSubject, Observable } from 'rxjs'
import type { Replica } from '../control/replica.js'
import { decodeGreeting, encodeGreeting } from '../format/greeting.js'
import { LARGEST_PRESENCE, MOST_PEERS } from '../limits.js'
import { Timer } from '../timer.js'

const HEARTBEAT = 2000
/** One who has been silent for this long is asked, since a tab in the background has few timers but still answers. */
const OVERDUE = 3000
const GONE = 6000
/** The least time between two messages, and between two answers. */
const GAP = 40
const ANSWER_GAP = 250

interface Session<S> {
  count: number
  heardAt: number
  /** Without it, the session shows nothing or has gone. Its count is kept so that nothing is played again. */
  peer?: Peer<S>
  json?: string
}

/** It sends and listens only while it has a state or a subscriber. */
export class SpacePresence<S> implements Presence<S> {
  readonly others: Observable<Peer<S>[]>
  readonly #replica: Replica
  readonly #signal: AbortSignal
  readonly #broadcast: Broadcast
  readonly #session = toHex(randomBytes(8))
  readonly #sessions = new Map<string, Session<S>>()
  readonly #others = new BehaviorSubject<Peer<S>[]>([])
  #state: S | undefined
  #json: string | undefined
  #count = 0
  #listening: AbortController | undefined
  /** What the next message has to do, if one is due. */
  #due: { asks: boolean } | undefined
  #sending: Promise<void> | undefined
  readonly #gap: Timer
  readonly #answer: Timer
  #answeredAt = -Infinity

  constructor(replica: Replica, keyring: Keyring, name: string | null, signal: AbortSignal) {
    const { store, device } = replica.self
    this.#replica = replica
    this.#signal = signal
    // Signed by the device, and not by its writing key, so that readers are seen too.
    const config = { store, name: JSON.stringify(name), signer: device.signer, secret: keyring }
    this.#broadcast = new Broadcast(config, 'skep/presence')
    this.#gap = new Timer(signal, () => this.#flush(), true)
    const answer = (): void => {
      this.#answeredAt = performance.now()
      this.#send(false)
    }
    this.#answer = new Timer(signal, answer, true)
    this.others = new Observable((subscriber) => {
      const isFirst = !this.#others.observed
      subscriber.add(this.#others.subscribe(subscriber))
      subscriber.add(() => this.#adjust())
      this.#adjust()
      if (isFirst) this.#send(true)
    })
    onAbort(signal, () => this.#others.complete())
  }

  get state(): S | undefined {
    return this.#state
  }

  set(state: S | undefined): void {
    if (state !== undefined) this.#signal.throwIfAborted()
    const json = state === undefined ? undefined : toJson(state, 'state')
    checkLimit('size of a presence', encodeUtf8(json ?? '').length, LARGEST_PRESENCE)
    const isNew = json !== this.#json
    ;[this.#state, this.#json] = [state, json]
    this.#adjust()
    if (isNew) this.#send(false)
  }

  /** Tells the others at once, so that they need not wait for the silence. */
  async leave(): Promise<void> {
    this.set(undefined)
    await this.#sending
    this.#gap.clear()
    this.#flush()
    await this.#sending
  }

  #adjust(): void {
    const isWanted = this.#json !== undefined || this.#others.observed
    if (isWanted === (this.#listening !== undefined)) return
    this.#listening?.abort()
    this.#listening = isWanted ? linkedController(this.#signal) : undefined
    if (this.#listening) this.#listen(this.#listening.signal)
    else this.#drop(() => true)
  }

  #listen(signal: AbortSignal): void {
    const replica = this.#replica
    const beat: Timer = new Timer(signal, () => {
      beat.setOnce(HEARTBEAT)
      const now = performance.now()
      this.#drop((_, heardAt) => now - heardAt > GONE)
      const isOverdue = [...this.#sessions.values()].some(({ peer, heardAt }) => peer && now - heardAt > OVERDUE)
      if (isOverdue || this.#json !== undefined) this.#send(isOverdue)
    })
    beat.setOnce(HEARTBEAT)
    const listening = this.#broadcast.messages.subscribe({
      next: (heard) => this.#hear(heard),
      error: (error) => this.#others.error(error),
    })
    listening.add(
      replica.states.subscribe((state) => this.#drop(({ member, device }) => !state.isLive(member, device))),
    )
    onAbort(signal, () => listening.unsubscribe())
  }

  #hear({ user: device, payload }: Heard): void {
    const member = this.#replica.state.ownerOf(device)
    const greeting = member === undefined ? undefined : decodeGreeting(payload)
    if (member === undefined || greeting === undefined) return
    const { session, count, asks, json, state } = greeting
    const key = `${device}/${session}`
    const before = this.#sessions.get(key)
    if (count <= (before?.count ?? -1)) return
    const isSame = before?.json === json
    const peer = isSame || json === undefined ? undefined : { member, device, session, state: state as S }
    this.#sessions.set(key, { count, heardAt: performance.now(), json, peer: isSame ? before?.peer : peer })
    if (this.#sessions.size > MOST_PEERS) this.#forgetOldest()
    if (asks && this.#json !== undefined) this.#answer.setOnce(this.#answeredAt + ANSWER_GAP - performance.now())
    if (!isSame) this.#show()
  }

  #forgetOldest(): void {
    const [key, { peer }] = [...this.#sessions].reduce((a, b) => (a[1].heardAt <= b[1].heardAt ? a : b))
    this.#sessions.delete(key)
    if (peer) this.#show()
  }

  #drop(isGone: (peer: Peer<S>, heardAt: number) => boolean): void {
    const gone = [...this.#sessions.values()].filter(({ peer, heardAt }) => peer && isGone(peer, heardAt))
    for (const session of gone) session.peer = session.json = undefined
    if (gone.length > 0) this.#show()
  }

  #show(): void {
    this.#others.next([...this.#sessions.values()].flatMap(({ peer }) => peer ?? []))
  }

  #send(asks: boolean): void {
    this.#due = { asks: asks || this.#due?.asks === true }
    this.#flush()
  }

  #flush(): void {
    const due = this.#due
    if (!due || this.#sending || this.#gap.isSet || this.#signal.aborted) return
    this.#due = undefined
    // The last key may be one that a removed member has. A later heartbeat makes up for what is not sent.
    if (!this.#replica.key || !this.#replica.isLive) return
    const greeting = encodeGreeting({ session: this.#session, count: this.#count++, asks: due.asks, json: this.#json })
    const sent = (): void => {
      this.#sending = undefined
      this.#gap.setOnce(GAP)
    }
    this.#sending = this.#broadcast.send(greeting).then(sent, sent)
  }
}
