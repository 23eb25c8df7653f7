import type { ConnectionStatus } from '@skep/network'
import { combineLatest, distinctUntilChanged, map, type Observable, of, startWith } from 'rxjs'
import type { App } from './app.js'
import { Live } from './live.js'
import { untilClosed } from './structures.js'

/** How an app stands with its node. */
export interface SyncStatus {
  /** `connecting` is the first attempt, `retrying` any later one, and `offline` means switched off or without a node. */
  readonly state: ConnectionStatus['state']
  /** Whether it is connected, and the node has all that was written here. */
  readonly synced: boolean
  /** Whether anything that was written here may still be waiting to be sent. Unlike `synced`, it is known offline too. */
  readonly pending: boolean
  /** Why it is retrying or, while connected, why data does not get through. */
  readonly error: ConnectionStatus['error']
  /** The app's offline switch. */
  readonly setOnline: App['setOnline']
}

/** The state of the connection, and of what has been written. It is never loading. */
export function watchSyncStatus({ account, connection, store, setOnline }: App): Live<SyncStatus> {
  return Live.from(account, ['status'], () => {
    const statuses: Observable<ConnectionStatus> = connection?.status ?? of({ state: 'offline', synced: false })
    const isSent = store.outbox
      .observeSent()
      .pipe(startWith(connection?.current.synced ?? false), distinctUntilChanged())
    return combineLatest([statuses, isSent]).pipe(
      map(([{ state, synced, error }, isSent]) => ({ state, synced, error, pending: !isSent, setOnline })),
      untilClosed(account),
    )
  })
}
