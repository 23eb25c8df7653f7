/** Renders a `Live` of `@skep/app`. Every other hook is this one with a name. */
import type { Live, State } from '@skep/app'
import { use, useCallback, useMemo, useState, useSyncExternalStore } from 'react'
import { noteFailure, whenSettled } from './suspense.js'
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
  usage.view = view
  const subscribe = useCallback(
    (render: () => void) => {
      const subscription = live?.subscribe((state) => (!byField || usage.isAffectedBy(state)) && render())
      return () => subscription?.unsubscribe()
    },
    [live, byField, usage],
  )
  // Subscribing has to wait for the commit, and a component that suspends has none. So this opens it meanwhile.
  if (suspense && live) use(whenSettled(live))
  const current = (): State<T> => live?.current ?? LOADING
  const state = useSyncExternalStore(subscribe, current, suspense ? current : () => LOADING)

  const seen = useMemo((): State<View> => {
    if (state.status !== 'ready' || !byField) return state as State<View>
    return { status: 'ready', data: usage.track(state.data, () => live?.current.data, view) }
  }, [state, live, byField, usage, view])
  if (!suspense) return seen
  if (seen.status === 'failed') throw noteFailure(seen)
  return seen.data as View
}
