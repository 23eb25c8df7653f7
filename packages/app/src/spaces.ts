/** The spaces of an account, and the people in them. */
import type { WaitOptions } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import type { Account, Device, Member, Space, SpaceInfo } from '@skep/spaces'
import { distinctUntilChanged, map, type Observable, scan } from 'rxjs'
import type { App } from './app.js'
import { Live } from './live.js'
import { checkSpace, untilClosed } from './structures.js'

/**
 * A space of the account. It emits again when the space's name or this person's role changes. The space stays open for
 * as long as it or anything in it is watched, and is then closed, so do not keep it for longer.
 */
export function watchSpace({ account }: App, id: string): Live<Space> {
  if (typeof id !== 'string') throw invalidArgument('id', "a space's id", id)
  const live: Live<Space> = Live.of(account, ['space', id.toLowerCase()], async (signal) => {
    const space = await openAtOnce(account, id, { signal })
    live.keeps(space)
    const values = space.status.pipe(
      distinctUntilChanged((a, b) => a.name === b.name && a.role === b.role),
      map(() => space),
      untilClosed(space),
    )
    return { values, close: () => Live.closeAll(space).then(() => space.close()) }
  })
  return live
}

/** Asks the node only if this device cannot open the space by itself. An open space gets the news in the background. */
export function openAtOnce(account: Account, id: string, options: WaitOptions): Promise<Space> {
  return account
    .openSpace(id, { signal: options.signal, local: true, timeout: 0 })
    .catch(() => account.openSpace(id, options))
}

/** The spaces that the account has made or joined, on any of its devices. */
export function watchSpaces({ account }: App): Live<readonly SpaceInfo[]> {
  return Live.from(account, ['spaces'], () => steady(account.spaces, ({ id }) => id).pipe(untilClosed(account)))
}

/** The devices that are linked to the account. */
export function watchDevices({ account }: App): Live<readonly Device[]> {
  return Live.from(account, ['devices'], () => steady(account.devices, ({ id }) => id).pipe(untilClosed(account)))
}

/** The members of a space, with their names and roles. */
export function watchMembers(space: Space): Live<readonly Member[]> {
  return Live.from(checkSpace(space), ['members'], () => steady(space.members, ({ id }) => id).pipe(untilClosed(space)))
}

/** Passes on a list of JSON values only when it has changed, and keeps the objects of the items that have not. */
export function steady<T>(lists: Observable<readonly T[]>, keyOf: (item: T) => string): Observable<readonly T[]> {
  const reuse = (before: readonly T[], list: readonly T[]): readonly T[] => {
    const known = new Map(before.map((item) => [keyOf(item), item]))
    const next = list.map((item) => {
      const old = known.get(keyOf(item))
      return JSON.stringify(old) === JSON.stringify(item) ? (old as T) : item
    })
    return next.length === before.length && next.every((item, i) => item === before[i]) ? before : next
  }
  return lists.pipe(scan(reuse), distinctUntilChanged())
}
