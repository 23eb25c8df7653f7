/** Carries an `Awareness` between devices: over a space's presence, or else over signed messages. */
import { encodeUtf8 } from '@skep/hex'
import { delay, onAbort } from '@skep/internal/async'
import { encodeFields } from '@skep/internal/fields'
import { type Broadcast, type Presence, parseJson } from '@skep/structure'
import { type Awareness, applyAwarenessUpdate, removeAwarenessStates } from 'y-protocols/awareness'
import { throttle } from './throttle.js'

/** What one editor says of itself. The clock rises with each change, and a state of `null` says that it has gone. */
type Statement = [client: number, clock: number, state: object | null]

/** The least time between two messages. */
const PAUSE = 50
/** Messages are lost until the connection is up, so a newcomer greets the others again after these pauses. */
const GREETINGS = [0, 500, 2000, 5000]

export class Cursors {
  readonly #awareness: Awareness
  readonly #origin: unknown
  readonly #signal: AbortSignal
  /** Who speaks for each client. Nobody else can move its cursor. */
  readonly #owners = new Map<number, string>()

  constructor(awareness: Awareness, origin: unknown, signal: AbortSignal) {
    this.#awareness = awareness
    this.#origin = origin
    this.#signal = signal
    onAbort(signal, () => this.retain(() => false))
  }

  ownerOf(client: number): string | undefined {
    return this.#awareness.states.has(client) ? this.#owners.get(client) : undefined
  }

  /** Removes the states of all but some clients. */
  retain(stays: (owner: string, client: number) => boolean): void {
    const gone = [...this.#owners].filter(([client, owner]) => !stays(owner, client)).map(([client]) => client)
    for (const client of gone) {
      this.#owners.delete(client)
      // Else a client that comes back, with the clock that it had, would be passed over.
      this.#awareness.meta.delete(client)
    }
    removeAwarenessStates(this.#awareness, gone, this.#origin)
  }

  overPresence(presence: Presence, report: (error: unknown) => void): void {
    const send = (statement: Statement | undefined): void => {
      try {
        presence.set(statement)
      } catch (error) {
        if (!this.#signal.aborted) report(error)
      }
    }
    this.#onChange(() => send(this.#statement()))
    send(this.#statement())
    const subscription = presence.others.subscribe({
      next: (peers) => {
        const here = new Set(peers.map(({ member, state }) => this.#hear(member, state)))
        this.retain((_, client) => here.has(client))
      },
      error: report,
    })
    onAbort(this.#signal, () => {
      subscription.unsubscribe()
      send(undefined)
    })
  }

  /** @param config - `canSend` is false for a device that only listens. */
  overBroadcast(
    broadcast: Broadcast,
    config: { isLive(user: string): boolean; canSend(): boolean; report(error: unknown): void },
  ): void {
    let hasSpoken = false
    const send = (statement: Statement, greets: boolean): void => {
      // An app that shows no cursors has no signature asked of it.
      hasSpoken ||= Object.keys(statement[2] ?? {}).length > 0
      if (!hasSpoken || !config.canSend()) return
      broadcast.send(encodeUtf8(JSON.stringify([...statement, greets]))).catch(config.report)
    }
    let isNew = true
    const sendSoon = throttle(PAUSE, this.#signal, () => {
      send(this.#statement(), isNew)
      isNew &&= !hasSpoken
    })
    this.#onChange(sendSoon)
    const subscription = broadcast.messages.subscribe({
      next: ({ user, payload }) => {
        const message = config.isLive(user) ? tryParse(payload) : undefined
        const isKnown = this.#awareness.states.has(message?.[0] as number)
        if (this.#hear(user, message) !== undefined && (!isKnown || message?.[3] === true)) sendSoon()
      },
      error: config.report,
    })
    for (const pause of GREETINGS) {
      const greet = (): void => {
        isNew = true
        sendSoon()
      }
      delay(pause, this.#signal).then(greet, () => {})
    }
    const leave = (): void => send([this.#awareness.clientID, this.#statement()[1], null], false)
    globalThis.addEventListener?.('pagehide', leave, { signal: this.#signal })
    onAbort(this.#signal, () => {
      subscription.unsubscribe()
      leave()
    })
  }

  #statement(): Statement {
    const { clientID, meta } = this.#awareness
    // As y-protocols would send it, whatever the editor has put there.
    return [clientID, meta.get(clientID)?.clock ?? 0, JSON.parse(JSON.stringify(this.#awareness.getLocalState()))]
  }

  #onChange(listener: () => void): void {
    const awareness = this.#awareness
    const onUpdate = (change: Record<'added' | 'updated' | 'removed', number[]>): void => {
      if (Object.values(change).some((clients) => clients.includes(awareness.clientID))) listener()
    }
    awareness.on('update', onUpdate)
    onAbort(this.#signal, () => awareness.off('update', onUpdate))
  }

  /** Returns the client that a statement is of, if it is one and `owner` may make it. */
  #hear(owner: string, statement: unknown): number | undefined {
    const [client, clock, state] = Array.isArray(statement) ? statement : []
    if (!isCount(client) || !isCount(clock) || typeof state !== 'object' || Array.isArray(state)) return undefined
    if (client === this.#awareness.clientID || (this.#owners.get(client) ?? owner) !== owner) return undefined
    this.#owners.set(client, owner)
    const update = encodeFields([1, client, clock, encodeUtf8(JSON.stringify(state))])
    applyAwarenessUpdate(this.#awareness, update, this.#origin)
    return state === null ? undefined : client
  }
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0
}

function tryParse(payload: Uint8Array): unknown[] | undefined {
  try {
    const value = parseJson(payload)
    return Array.isArray(value) ? value : undefined
  } catch {
    return undefined
  }
}
