/** One open instance for everybody who looks at it: opened for the first, and closed soon after the last has left. */
import { messageOf, SkepError } from '@skep/errors'
import { BehaviorSubject, defer, finalize, Observable, Subscription } from 'rxjs'

/** Where something that has to be opened stands. An empty list or document is `ready`, like any other. */
export type State<T> =
  | { readonly status: 'loading'; readonly data?: undefined; readonly error?: undefined }
  | { readonly status: 'ready'; readonly data: T; readonly error?: undefined }
  | { readonly status: 'failed'; readonly data?: undefined; readonly error: Error; retry(): void }

/** @internal */
export interface Opened<T> {
  /** Emits on subscription, and after each change. It completes if what it shows is closed by somebody else. */
  values: Observable<T>
  /** If it rejects, the instance is taken to be still open, and is used again. */
  close?(): unknown
}

/** @internal */
export type Open<T> = (signal: AbortSignal) => Promise<Opened<T>> | Opened<T>

/** How long an instance outlasts its last subscriber, so that a view which is put together anew finds it open. */
const LINGER = 1000
const LOADING = { status: 'loading' } as const

/** By the object that they were opened in, and then by what they are. */
const registry = new WeakMap<object, Map<string, Live<unknown>>>()
/** What keeps an account or a space open, so that whatever is opened in that can keep it open too. */
const keepers = new WeakMap<object, Live<unknown>>()

/**
 * An observable of the {@link State} of something that is open only while it is watched. It emits at once and after each
 * change, and never errors or completes. All subscribers share one instance, which is saved and closed a second after
 * the last has left.
 */
export class Live<T> extends Observable<State<T>> {
  readonly #state: BehaviorSubject<State<T>>
  readonly #owner: object
  #open: Open<T>
  #subscribers = 0
  #timer: ReturnType<typeof setTimeout> | undefined
  #run: { stop: AbortController; opening: Promise<Opened<T> | undefined>; keeping: Subscription } | undefined
  /** Settles when the last instance has closed, or to that instance if it could not be. */
  #left: Promise<Opened<T> | undefined> | undefined

  private constructor(owner: object, open: Open<T>) {
    const state = new BehaviorSubject<State<T>>(LOADING)
    const watched = defer(() => {
      this.#enter()
      return state.pipe(finalize(() => this.#leave()))
    })
    super((subscriber) => watched.subscribe(subscriber))
    this.#state = state
    this.#owner = owner
    this.#open = open
  }

  /** @internal The one of `owner` that has this key. Nothing is opened until it is subscribed to. */
  static of<T>(owner: object, key: readonly unknown[], open: Open<T>): Live<T> {
    const lives = registry.get(owner) ?? new Map<string, Live<unknown>>()
    const name = JSON.stringify(key)
    const live = (lives.get(name) as Live<T> | undefined) ?? new Live(owner, open)
    registry.set(owner, lives.set(name, live as Live<unknown>))
    if (live.#run === undefined) live.#open = open
    return live
  }

  /** @internal For values that need no opening. If `values` emits on subscription, it is never seen loading. */
  static from<T>(owner: object, key: readonly unknown[], values: () => Observable<T>): Live<T> {
    return Live.of(owner, key, () => ({ values: defer(values) }))
  }

  /** @internal Saves and closes all that is open in `owner`, whoever is watching. */
  static async closeAll(owner: object): Promise<void> {
    await Promise.all(
      Array.from(registry.get(owner)?.values() ?? [], async (live) => {
        const isWatched = live.#subscribers > 0
        live.#stop(isWatched ? live.#failure(closed()) : LOADING)
        await live.#left
      }),
    )
  }

  /** @internal Has all that is opened in `owner` keep this open. */
  keeps(owner: object): void {
    keepers.set(owner, this as Live<unknown>)
  }

  /** The latest state, which is `loading` while nobody watches. It is the same object until it changes. */
  get current(): State<T> {
    return this.#state.value
  }

  #enter(): void {
    this.#subscribers++
    clearTimeout(this.#timer)
    if (this.#run === undefined && this.current.status === 'loading') this.#start()
  }

  #leave(): void {
    if (--this.#subscribers > 0) return
    if (this.#run || this.current.status === 'failed') this.#timer = setTimeout(() => this.#stop(LOADING), LINGER)
  }

  #start(): void {
    const stop = new AbortController()
    const { signal } = stop
    const keeping = keepers.get(this.#owner)?.subscribe() ?? Subscription.EMPTY
    const fail = (error: unknown): undefined => void (signal.aborted || this.#stop(this.#failure(error)))
    const open = (): ReturnType<Open<T>> | undefined => (signal.aborted ? undefined : this.#open(signal))
    const show = (opened: Opened<T> | undefined): void => {
      if (opened === undefined || signal.aborted) return
      const showing = new Subscription()
      signal.addEventListener('abort', () => showing.unsubscribe())
      const next = (data: T): void => this.#state.next({ status: 'ready', data })
      showing.add(opened.values.subscribe({ next, error: fail, complete: () => fail(closed()) }))
    }
    const result = this.#left ? this.#left.then((kept) => kept ?? open()) : open()
    const opening = Promise.resolve(result).catch(fail)
    this.#run = { stop, opening, keeping }
    if (result instanceof Promise) void opening.then(show)
    else show(result)
  }

  #stop(state: State<T>): void {
    clearTimeout(this.#timer)
    const run = this.#run
    this.#run = undefined
    if (run) {
      run.stop.abort(closed())
      const left = run.opening.then(closeOrKeep)
      this.#left = left
      void left.then((kept) => {
        run.keeping.unsubscribe()
        if (kept === undefined && this.#left === left) this.#left = undefined
      })
    }
    if (state !== this.current) this.#state.next(state)
    if (state.status === 'failed' && this.#subscribers === 0)
      this.#timer = setTimeout(() => this.#stop(LOADING), LINGER)
  }

  #failure(cause: unknown): State<T> {
    const failure: State<T> = {
      status: 'failed',
      error: cause instanceof Error ? cause : new Error(messageOf(cause), { cause }),
      retry: () => {
        if (this.current !== failure) return
        this.#stop(LOADING)
        if (this.#subscribers > 0 && this.#run === undefined) this.#start()
      },
    }
    return failure
  }
}

/** A document that cannot be saved stays open, and goes on trying, since it has the only copy of some edits. */
async function closeOrKeep<T>(opened: Opened<T> | undefined): Promise<Opened<T> | undefined> {
  try {
    await opened?.close?.()
    return undefined
  } catch {
    return opened
  }
}

function closed(): SkepError {
  return new SkepError('CLOSED', 'What was being shown has been closed.', { fix: 'Open it again.' })
}
