'use client'

import type { PagesOptions, State } from '@skep/app'
import { type TimelineView, watchTimeline } from '@skep/app/timeline'
import { type NotSuspending, type Suspending, useLive } from './use-live.js'

export type { TimelineView }

/**
 * The last page of a timeline, such as a log of events, kept current, with the way to add to it and to load older pages.
 * The component renders again only when a field that it has read changes. It needs `@skep/timeline`.
 *
 * @example
 * ```tsx
 * const { entries, append } = useTimeline<string>({ space, name: 'log', pageSize: 10 })
 * return entries.map(({ id, content }) => <p key={id}>{content}</p>)
 * ```
 */
export function useTimeline<T = unknown>(options: PagesOptions & Suspending): TimelineView<T>
export function useTimeline<T = unknown>(options: PagesOptions & NotSuspending): State<TimelineView<T>>
export function useTimeline({ suspense, ...options }: PagesOptions & { suspense?: boolean }): unknown {
  return useLive(watchTimeline(options), { suspense, byField: true })
}
