import {
  type Context,
  createContext,
  type RefObject,
  useCallback,
  useContext,
  useLayoutEffect,
  useState,
  useSyncExternalStore,
} from 'react'
import type { Observable } from 'rxjs'
import type { Live } from '../skep/live.js'
import type { Workspace } from '../skep/workspace.js'

export const WorkspaceContext: Context<Workspace | undefined> = createContext<Workspace | undefined>(undefined)

export function useWorkspace(): Workspace {
  return useContext(WorkspaceContext) as Workspace
}

/** A document is `Live` as it is, so this is all that it takes to render one. */
export function useLive<T>(live: Live<T>): T {
  const subscribe = useCallback(
    (notify: () => void) => {
      const subscription = live.subscribe(notify)
      return () => subscription.unsubscribe()
    },
    [live],
  )
  return useSyncExternalStore(subscribe, () => live.value)
}

/** The latest value, or `undefined` before the first. A failure goes to `onError`. */
export function useObservable<T>(source: Observable<T>, onError?: { next(error: unknown): void }): T | undefined {
  const [latest, setLatest] = useState<{ source: Observable<T>; value: T }>()
  useLayoutEffect(() => {
    const subscription = source.subscribe({
      next: (value) => setLatest({ source, value }),
      error: (error) => (onError ? onError.next(error) : reportError(error)),
    })
    return () => subscription.unsubscribe()
  }, [source, onError])
  return latest?.source === source ? latest.value : undefined
}

/** Runs what the user asked for, and shows the error if it fails. */
export function useAttempt(): (action: () => unknown) => Promise<void> {
  const { problems } = useWorkspace().device
  return useCallback(
    async (action) => {
      try {
        await action()
      } catch (error) {
        problems.next(error)
      }
    },
    [problems],
  )
}

export function useIsWider(element: RefObject<HTMLElement | null>, pixels: number): boolean {
  const [isWider, setIsWider] = useState(false)
  useLayoutEffect(() => {
    const measure = (): void => setIsWider((element.current?.offsetWidth ?? 0) > pixels)
    const observer = new ResizeObserver(measure)
    if (element.current) observer.observe(element.current)
    measure()
    return () => observer.disconnect()
  }, [element, pixels])
  return isWider
}
