import type { Multiaddr } from '@multiformats/multiaddr'
import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { withDeadline } from '@skep/internal/async'
import type { Link, PushSelection, Store } from '@skep/store'
import { ALL_CHUNKS, holdStream, type Peer, type SyncHooks, SyncHost } from '@skep/sync'
import { deviceSigner } from '@skep/sync/internal'
import { BehaviorSubject, filter, firstValueFrom, fromEvent, type Observable, takeUntil } from 'rxjs'
import { isWebSocket, parseNodeAddress } from './address.js'
import { persist } from './persist.js'
import { StandIn } from './stand-in.js'

export interface ConnectOptions extends SyncHooks {
  /** Which local writes go to the node: `all` (the default), `none`, or those in the named holds and below them. */
  push?: PushSelection
  /**
   * What to copy from the node ahead of need, and to keep up to date: `none` (the default), `all`, or what it has in
   * the named holds.
   */
  pull?: 'none' | 'all' | readonly string[]
  /** With `false`, it starts switched off. */
  online?: boolean
}

export interface ConnectionStatus {
  /** `connecting` is the first attempt, `retrying` any later one, and `offline` means switched off. */
  state: 'connecting' | 'connected' | 'retrying' | 'offline'
  /** Whether it is connected and the node has all that was written here. */
  synced: boolean
  /** Why it is retrying or, while connected, why data does not get through. */
  error?: SkepError
}

/**
 * Connects a store to a node, and keeps it connected. It returns at once. The node is one of the store's remotes only
 * while it can be reached; at other times the store works offline, and its writes wait in the outbox.
 * @param address - A multiaddr as `skep node` prints it, or a `ws:` or `wss:` URL. Browsers need a WebSocket address.
 */
export function connect(store: Store, address: string, options: ConnectOptions = {}): NodeConnection {
  if (typeof store?.connect !== 'function') throw invalidArgument('store', 'a store, as openStore gives', store)
  const parsed = parseNodeAddress(address)
  if (!('process' in globalThis) && !isWebSocket(parsed)) {
    throw invalidArgument("In a browser, the node's address", 'the one with /ws in it', address)
  }
  for (const name of ['push', 'pull'] as const) {
    const value = options[name] ?? 'all'
    if (value === 'all' || value === 'none' || Array.isArray(value)) continue
    throw invalidArgument(name, '"all", "none" or an array of hold names', value)
  }
  return new NodeConnection(store, parsed, options)
}

/** A store's lasting connection to one node. It closes with the store. */
export class NodeConnection {
  /** Emits the status now and whenever it changes, and completes when the connection is closed. */
  readonly status: Observable<ConnectionStatus>
  readonly #status = new BehaviorSubject<ConnectionStatus>({ state: 'offline', synced: false })
  readonly #store: Store
  readonly #address: Multiaddr
  readonly #options: ConnectOptions
  readonly #storeClosing: { unsubscribe(): void }
  #link: Link | undefined
  #switch: AbortController | undefined
  #running: Promise<unknown> = Promise.resolve()
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(store: Store, address: Multiaddr, options: ConnectOptions) {
    this.#store = store
    this.#address = address
    this.#options = options
    this.status = this.#status.asObservable()
    this.setOnline(options.online ?? true)
    this.#storeClosing = store.additions.subscribe({ complete: () => queueMicrotask(() => this.close()) })
  }

  /** The latest status. */
  get current(): ConnectionStatus {
    return this.#status.value
  }

  /** The offline switch. While it is off, nothing is sent, asked or dialled. */
  setOnline(online: boolean): void {
    if (this.#closing) throw closed()
    if (online === (this.#switch !== undefined)) return
    const standIn = online ? new StandIn(this.#store) : undefined
    this.#switch?.abort()
    this.#switch = standIn && new AbortController()
    if (standIn && this.#switch) this.#running = Promise.all([this.#running, this.#run(standIn, this.#switch.signal)])
    this.#status.next({ state: online ? 'connecting' : 'offline', synced: false })
  }

  /** Resolves once the node is connected. */
  async ready(options: WaitOptions = {}): Promise<void> {
    if (this.#closing) throw closed()
    const whenConnected = async (signal: AbortSignal): Promise<void> => {
      const connected = this.#status.pipe(
        filter(({ state }) => state === 'connected'),
        takeUntil(fromEvent(signal, 'abort')),
      )
      if (!(await firstValueFrom(connected, { defaultValue: false }))) throw closed()
    }
    await withDeadline('the node', options, whenConnected).catch((error) => {
      const cause = this.current.error
      if (!isSkepError(error, 'TIMEOUT') || cause === undefined) throw error
      throw new SkepError('TIMEOUT', `The node was not reached in time. ${cause.message}`, { cause })
    })
  }

  /**
   * Resolves once the node has safely stored all that was written here before the call. It waits out lost
   * connections; the timeout counts from the last progress.
   */
  async flushed(options: WaitOptions = {}): Promise<void> {
    for (;;) {
      await this.ready(options)
      const link = this.#link
      try {
        if (link !== undefined) return await link.flushed(options)
      } catch (error) {
        if (link === this.#link) throw error
      }
    }
  }

  /** The name by which the node knows this device, for its list of allowed peers. */
  async peerId(): Promise<string> {
    const { peerIdFor } = await import('./libp2p.js')
    return peerIdFor((await deviceSigner(this.#store)).publicKey).toString()
  }

  /** What has not been sent stays in the outbox. */
  close(): Promise<void> {
    if (this.#closing === undefined) {
      this.setOnline(false)
      this.#storeClosing.unsubscribe()
      this.#closing = this.#running.then(() => {})
      this.#status.complete()
    }
    return this.#closing
  }

  async #run(standIn: StandIn, signal: AbortSignal): Promise<void> {
    const report = (status: ConnectionStatus): void => (signal.aborted ? undefined : this.#status.next(status))
    signal.addEventListener('abort', () => standIn.leave())
    const attempt = async (): Promise<void> => {
      // Loaded late, so that an app can show what it has before the largest part of its code is in.
      const [{ createTransport, dial, openSession }, signer] = await Promise.all([
        import('./libp2p.js'),
        deviceSigner(this.#store),
      ])
      const { attach, admit } = this.#options
      const host = new SyncHost({ store: this.#store, signer, light: true, attach, admit })
      const libp2p = await createTransport(signer)
      try {
        await libp2p.start()
        standIn.startClock()
        const peer = await openSession(host, await dial(libp2p, [this.#address], signal), { signal })
        await this.#use(peer, standIn, signal, report)
      } finally {
        await libp2p.stop()
      }
    }
    await persist(signal, attempt, (error) => {
      void standIn.leave()
      if (this.current.error?.message !== error.message) report({ state: 'retrying', synced: false, error })
    })
    await standIn.leave()
  }

  /** Makes the node a remote of the store for as long as the session lasts. */
  async #use(
    peer: Peer,
    standIn: StandIn,
    signal: AbortSignal,
    report: (status: ConnectionStatus) => void,
  ): Promise<void> {
    signal.throwIfAborted()
    const { push, pull = 'none' } = this.#options
    const link = this.#store.connect(peer, { push })
    const session = new AbortController()
    const end = (): void => {
      if (this.#link === link) this.#link = undefined
      session.abort()
      link.close().catch(() => {})
    }
    this.#link = link
    signal.addEventListener('abort', end, { signal: session.signal })
    void standIn.leave()

    const reporting = link.status.subscribe(({ state, error }) => {
      const { current } = this
      const synced = state === 'idle'
      if (current.state === 'connected' && current.synced === synced && current.error === error) return
      report({ state: 'connected', synced, ...(error && { error }) })
    })
    for (const stream of pull === 'none' ? [] : pull === 'all' ? [ALL_CHUNKS] : pull.map(holdStream)) {
      let failure: SkepError | undefined
      const onCaughtUp = (): void => {
        if (failure && this.current.error === failure) report({ state: 'connected', synced: this.current.synced })
      }
      const follow = (): Promise<void> => peer.pull(stream, { live: true, signal: session.signal, onCaughtUp })
      void persist(session.signal, follow, (error) => {
        failure = error
        report({ ...this.current, error })
      })
    }

    const error = await peer.closed
    reporting.unsubscribe()
    end()
    report({ state: 'retrying', synced: false, error })
  }
}

function closed(): SkepError {
  return new SkepError('CLOSED', 'The connection to the node is closed.', { fix: 'Call connect again.' })
}
