/** Renders a `Live` of `@skep/app`. Every other hook is this one with a name. */
import type { Live, State } from '@skep/app'
import { use, useCallback, useLayoutEffect, useMemo, useState, useSyncExternalStore } from 'react'
import { noteFailure, release, whenSettled } from './suspense.js'
import { Usage } from './usage.js'

/** The hook suspends while loading, throws a failure to the nearest error boundary, and returns the data itself. */
export interface Suspending {
  suspense?: true
}

/** The hook returns a `State`, whose `status` is `loading`, `failed` or `ready`. */
export interface NotSuspending {
  suspense: false
}

interface Settings<T, View> {
  suspense?: boolean
  /** For data that is a record: the component renders again only when a field that it has read changes. */
  byField?: boolean
  /** Makes what the component sees of the data. */
  view?(data: T): View
}

const LOADING: State<never> = { status: 'loading' }

/** Gives the state of `live`, or if it suspends only the data. Without a `live` it stays loading. */
export function useLive<T, View = T>(live: Live<T> | undefined, settings: Settings<T, View> = {}): View | State<View> {
  const { suspense = true, byField = false, view } = settings
  const [usage] = useState(() => new Usage<T, View>())
  const subscribe = useCallback(
    (render: () => void) => {
      const subscription = live?.subscribe((state) => usage.isAffectedBy(state) && render())
      if (live) release(live)
      return () => subscription?.unsubscribe()
    },
    [live, usage],
  )
  // Subscribing has to wait for the commit, and a component that suspends has none. So this opens it meanwhile.
  if (suspense && live) use(whenSettled(live))
  const current = (): State<T> => live?.current ?? LOADING
  const state = useSyncExternalStore(subscribe, current, suspense ? current : () => LOADING)

  const rendering = useMemo(() => {
    if (!byField || state.status !== 'ready') return undefined
    return usage.track(state.data, () => live?.current.data, view ?? ((data) => data as unknown as View))
  }, [state, live, byField, usage, view])
  useLayoutEffect(() => {
    usage.shown = rendering
  }, [usage, rendering])

  const seen = useMemo(
    () => (rendering ? { status: 'ready', data: rendering.tracked } : state) as State<View>,
    [rendering, state],
  )
  if (!suspense) return seen
  if (seen.status === 'failed') throw noteFailure(seen)
  return seen.data as View
}
