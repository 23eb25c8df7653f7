'use client'

export { type App, inviteLink, type State, type SyncStatus } from '@skep/app'
export type { Device, Member, Peer, Space, SpaceInfo } from '@skep/spaces'
export { useDevices, useLinkedSpace, useMembers, usePresence, useSpace, useSpaces, useSyncStatus } from './hooks.js'
export { SkepApp, type SkepAppProps, useApp } from './provider.js'
export { retry } from './suspense.js'
export type { NotSuspending, Suspending } from './use-live.js'
