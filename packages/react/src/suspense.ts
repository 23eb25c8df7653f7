/** Keeps open what a component is waiting for. React drops the state of one that suspends before it was ever shown. */
import type { Live, State } from '@skep/app'

/** What tells `use` that it need not suspend for a promise. */
const FULFILLED = { status: 'fulfilled', value: undefined }
const LOADED = /* @__PURE__ */ Object.assign(Promise.resolve(), FULFILLED)

const loads = new WeakMap<object, Promise<void>>()
const waiting = new Set<object>()
/**
 * A tree is shown only when all its parts have loaded. So whatever was opened during rendering is held until nothing is
 * loading, or the first part could be closed again while the last one opens.
 */
const held = new Map<object, { unsubscribe(): void }>()
/** How long React gets to render again after a load, which may find more to load. */
const RENDERING_TIME = 500
let timer: ReturnType<typeof setTimeout> | undefined
const retries = new WeakMap<object, () => void>()

/** Opens `live`, and gives a promise of the end of its latest load. It is the same promise for every caller. */
export function whenSettled<T>(live: Live<T>): Promise<void> {
  if (live.current.status !== 'loading' || waiting.has(live)) return loads.get(live) ?? LOADED
  let settle: (() => void) | undefined
  const load = new Promise<void>((resolve) => {
    settle = resolve
  })
  loads.set(live, load)
  waiting.add(live)
  const onState = ({ status }: State<T>): void => {
    if (status === 'loading' || settle === undefined) return
    waiting.delete(live)
    settle()
    settle = undefined
    Object.assign(load, FULFILLED)
    clearTimeout(timer)
    timer = setTimeout(releaseAll, RENDERING_TIME)
  }
  const earlier = held.get(live)
  held.set(live, live.subscribe(onState))
  earlier?.unsubscribe()
  return load
}

/** For when a component has subscribed by itself. */
export function release(live: object): void {
  if (waiting.has(live)) return
  held.get(live)?.unsubscribe()
  held.delete(live)
}

function releaseAll(): void {
  if (waiting.size === 0) for (const live of held.keys()) release(live)
}

/** Gives the error of a failure, and remembers how to try that again. */
export function noteFailure({ error, retry }: Extract<State<unknown>, { status: 'failed' }>): Error {
  retries.set(error, retry)
  return error
}

/**
 * Makes the hook that threw `error` load again when it is next rendered. Call it in an error boundary of your own, before
 * that shows its children again. For any other error it does nothing.
 */
export function retry(error: unknown): void {
  retries.get(error as object)?.()
}
