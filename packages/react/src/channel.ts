'use client'

import type { PagesOptions, State } from '@skep/app'
import { type ChannelView, watchChannel } from '@skep/app/channel'
import { type NotSuspending, type Suspending, useLive } from './use-live.js'

export type { ChannelView }

/**
 * The last page of a channel, such as a chat, kept current, with the way to post and to load older pages. The component
 * renders again only when a field that it has read changes. It needs `@skep/channels`.
 *
 * @example
 * ```tsx
 * const { entries, hasOlder, loadOlder, append } = useChannel<string>({ space, name: 'chat' })
 * return entries.map(({ id, data }) => <p key={id}>{data}</p>)
 * ```
 */
export function useChannel<T = unknown>(options: PagesOptions & Suspending): ChannelView<T>
export function useChannel<T = unknown>(options: PagesOptions & NotSuspending): State<ChannelView<T>>
export function useChannel({ suspense, ...options }: PagesOptions & { suspense?: boolean }): unknown {
  return useLive(watchChannel(options), { suspense, byField: true })
}
