/** The demo's own small hooks. Those that touch Skep are built on `@skep/react`. */
import type { Space } from '@skep/react'
import { useDocument } from '@skep/react/document'
import {
  type Context,
  createContext,
  type RefObject,
  useCallback,
  useContext,
  useLayoutEffect,
  useMemo,
  useState,
} from 'react'
import type { Observable } from 'rxjs'
import type { Deed } from '../skep/activity.js'
import { BOARD, type Board, type Item, type Kind, listItems } from '../skep/board.js'

export interface Workspace {
  space: Space
  /** False for a reader, and for somebody who was removed. */
  writable: boolean
  /** Adds to the activity log. */
  record(action: Deed['action'], subject?: string): void
  /** Shows what went wrong. */
  report(error: unknown): void
  /** Says whether the open note has edits that are not stored yet. */
  setTyping(isTyping: boolean): void
}

export const WorkspaceContext: Context<Workspace | undefined> = createContext<Workspace | undefined>(undefined)

export function useWorkspace(): Workspace {
  return useContext(WorkspaceContext) as Workspace
}

/** One kind of item on the board. The component does not render again when those of another kind change. */
export function useItems<K extends Kind>(kind: K): { board: Board; items: Item<K>[] } {
  const { doc, value } = useDocument({ space: useWorkspace().space, ...BOARD, select: (board) => board[kind] })
  return { board: doc, items: useMemo(() => listItems(value, kind), [value, kind]) }
}

/** The latest value, or `undefined` before the first. A failure goes to `onError`. */
export function useObservable<T>(
  source: Observable<T>,
  onError: (error: unknown) => void = reportError,
): T | undefined {
  const [latest, setLatest] = useState<{ value: T }>()
  useLayoutEffect(() => {
    const subscription = source.subscribe({ next: (value) => setLatest({ value }), error: onError })
    return () => subscription.unsubscribe()
  }, [source, onError])
  return latest?.value
}

/** Gives a function that passes an error to the nearest error boundary. */
export function useThrow(): (error: unknown) => void {
  const [failure, setFailure] = useState<{ error: unknown }>()
  if (failure) throw failure.error
  return useCallback((error) => setFailure({ error }), [])
}

/** Runs what the user asked for in a workspace, and shows the error if it fails. */
export function useAttempt(): (action: () => unknown) => Promise<void> {
  const { report } = useWorkspace()
  return async (action) => {
    try {
      await action()
    } catch (error) {
      report(error)
    }
  }
}

export interface Action<Args extends unknown[]> {
  run(...args: Args): void
  isRunning: boolean
  error: unknown
}

/** The same for a form that shows its own progress and error. */
export function useAction<Args extends unknown[]>(action: (...args: Args) => Promise<unknown>): Action<Args> {
  const [state, setState] = useState<{ isRunning: boolean; error: unknown }>({ isRunning: false, error: undefined })
  const run = (...args: Args): void => {
    setState({ isRunning: true, error: undefined })
    action(...args).then(
      () => setState({ isRunning: false, error: undefined }),
      (error) => setState({ isRunning: false, error }),
    )
  }
  return { ...state, run }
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
