/** The hooks that need no structure. */
import {
  type PresenceOptions,
  type SpaceLinkOptions,
  type State,
  type SyncStatus,
  showPresence,
  watchDevices,
  watchLink,
  watchMembers,
  watchPresence,
  watchSpace,
  watchSpaces,
  watchSyncStatus,
} from '@skep/app'
import type { Device, Member, Peer, Space, SpaceInfo } from '@skep/spaces'
import { useEffect } from 'react'
import { useHash } from './hash.js'
import { useApp } from './provider.js'
import { type NotSuspending, type Suspending, useLive } from './use-live.js'

/**
 * A space of the account. The component renders again when its name or this person's role changes. It fails with
 * `NOT_FOUND` if the account has no such space.
 */
export function useSpace(id: string, options?: Suspending): Space
export function useSpace(id: string, options: NotSuspending): State<Space>
export function useSpace(id: string, options?: { suspense?: boolean }): Space | State<Space> {
  return useLive(watchSpace(useApp(), id), options)
}

/**
 * The space that the page's address names, which is all the routing that an app with one space at a time needs. An
 * address from `inviteLink` joins, and loads until the inviter has been online. One that names no space gives the usual
 * one, or makes one called `name`. Afterwards the address names the space.
 *
 * @example
 * ```tsx
 * const space = useLinkedSpace({ name: 'Notes' })
 * return <button onClick={async () => prompt('Send this link', await inviteLink(space))}>Invite</button>
 * ```
 */
export function useLinkedSpace(options: SpaceLinkOptions & Suspending): Space
export function useLinkedSpace(options: SpaceLinkOptions & NotSuspending): State<Space>
export function useLinkedSpace({
  suspense,
  ...options
}: SpaceLinkOptions & { suspense?: boolean }): Space | State<Space> {
  const app = useApp()
  useHash()
  const link = watchLink(app, options)
  const found = useLive(link, { suspense })
  const id = typeof found === 'string' ? found : found.data
  const space = useLive(id === undefined ? undefined : watchSpace(app, id), { suspense })
  return id === undefined ? (found as State<never>) : space
}

/** The spaces that the account has made or joined, on any of its devices. */
export function useSpaces(): readonly SpaceInfo[] {
  return useLive(watchSpaces(useApp())) as readonly SpaceInfo[]
}

/** The devices that are linked to the account. */
export function useDevices(): readonly Device[] {
  return useLive(watchDevices(useApp())) as readonly Device[]
}

/** The members of a space, with their names and roles. A member stays the same object until it changes. */
export function useMembers(space: Space): readonly Member[] {
  return useLive(watchMembers(space)) as readonly Member[]
}

/**
 * The others who are in the space now, each with the state that it shows. With a `state`, which is a small JSON value,
 * this component shows that to them for as long as it is mounted.
 *
 * @example
 * ```tsx
 * const others = usePresence({ space, state: { page } })
 * return <p>{others.filter(({ state }) => state.page === page).length} others are on this page.</p>
 * ```
 */
export function usePresence<S = unknown>({ space, name, state }: PresenceOptions & { state?: S }): readonly Peer<S>[] {
  const others = useLive(watchPresence<S>({ space, name })) as readonly Peer<S>[]
  const json = JSON.stringify(state)
  // An equal state is not sent again.
  useEffect(() => (state === undefined ? undefined : showPresence({ space, name }, state)), [space, name, json])
  return others
}

/** The state of the connection, whether all is sent, and the offline switch. Only the fields that are read cause renders. */
export function useSyncStatus(): SyncStatus {
  return useLive(watchSyncStatus(useApp()), { byField: true }) as SyncStatus
}
