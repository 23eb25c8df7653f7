/** What the structures of a space have in common when they are watched. */
import { invalidArgument } from '@skep/errors/internal'
import { onAbort } from '@skep/internal/async'
import type { Space } from '@skep/spaces'
import type { Store } from '@skep/store'
import { type MonoTypeOperatorFunction, Observable, takeUntil } from 'rxjs'
import { Live, type Open } from './live.js'

/** Names a structure. */
export interface StructureOptions {
  space: Space
  /** Any text. Structures of different kinds can have the same name. */
  name: string
}

/** Where the editing of a document stands. */
export interface Editing {
  /** False for a reader, and after this person or device was removed. */
  readonly writable: boolean
  /** Whether this device has stored every edit. The app's sync status tells whether the node has them too. */
  readonly saved: boolean
  /** Whether the node has answered since it was opened. Until then, an empty document is only all that is here. */
  readonly caughtUp: boolean
  /** Why saving does not get on, as on a full disk. The edits are still there. */
  readonly error: Error | undefined
}

/** By their store, the spaces in which something has been opened. */
const inUse = new WeakMap<Store, Set<Space>>()

export function watchIn<T>(options: StructureOptions, kind: readonly unknown[], open: Open<T>): Live<T> {
  const space = checkSpace(options?.space)
  if (typeof options.name !== 'string') throw invalidArgument('name', 'text', options.name)
  return Live.of(space, [...kind, options.name], async (signal) => {
    space.signal.throwIfAborted()
    const spaces = inUse.get(space.store) ?? new Set()
    if (!spaces.has(space)) onAbort(space.signal, () => spaces.delete(space))
    inUse.set(space.store, spaces.add(space))
    return open(signal)
  })
}

/** Saves and closes every structure that is being watched in a store. */
export async function closeStructures(store: Store): Promise<void> {
  await Promise.all(Array.from(inUse.get(store) ?? [], Live.closeAll))
}

export function checkSpace(space: Space): Space {
  if (typeof space?.createInvite !== 'function') throw invalidArgument('space', 'an open space', space)
  return space
}

/** Completes when a space, an account or a store closes. */
export function untilClosed<T>({ signal }: { signal: AbortSignal }): MonoTypeOperatorFunction<T> {
  return takeUntil(new Observable<void>((subscriber) => onAbort(signal, () => subscriber.next())))
}
