/**
 * How a newcomer reaches the owner. Nobody reads the newcomer's feeds yet, so it writes its address to a list whose key
 * comes from the secret, and which anybody with the invite link can therefore add to.
 */
import { deriveKey } from '@skep/blobs'
import { DataListWriter } from '@skep/feed-list'
import { createSigner } from '@skep/secp256k1'
import { isUnavailable } from '@skep/store'
import { concatMap, distinctUntilChanged, filter, map, merge, type Observable, scan } from 'rxjs'
import type { Device } from './device.js'
import type { Seat } from './invite.js'
import { has, LONGEST_NAME } from './shapes.js'

export interface JoinRequest {
  address: string
  name: string
}

function lobbyOf({ store }: Device, { secret }: Seat): DataListWriter<unknown> {
  const signer = createSigner(deriveKey(secret, 'demo/lobby'))
  return new DataListWriter({ store, signer, secret, feed: { user: signer.address, name: 'lobby' } })
}

/** Asks to join, for as long as it is subscribed to. */
export function askToJoin(device: Device, seat: Seat): Observable<void> {
  const lobby = lobbyOf(device, seat)
  const { address } = device.signer
  const ask = async (): Promise<void> => {
    // This key is shared, so two newcomers can sign the same slot. The later one learns of the fork and moves behind.
    await lobby.resolveForks()
    for await (const entry of lobby.createBackwardsIterator()) if (isRequest(entry) && entry.address === address) return
    await lobby.push({ address, name: seat.name })
  }
  const connected = device.connection.status.pipe(
    map(({ state }) => state === 'connected'),
    distinctUntilChanged(),
    filter(Boolean),
  )
  return merge(connected, device.store.forks.detected).pipe(
    concatMap(() => ask().catch((error) => (isUnavailable(error) ? undefined : Promise.reject(error)))),
  )
}

/** Everyone who has asked to join so far. */
export function watchRequests(device: Device, seat: Seat): Observable<JoinRequest[]> {
  return lobbyOf(device, seat)
    .live()
    .pipe(
      map(({ value }) => value),
      filter(isRequest),
      scan(
        (all, { address, name }) =>
          all.some((other) => other.address === address)
            ? all
            : [...all, { address, name: name.slice(0, LONGEST_NAME) }],
        [] as JoinRequest[],
      ),
    )
}

function isRequest(value: unknown): value is JoinRequest {
  return has(value, { address: 'string', name: 'string' }) && /^0x[0-9a-f]{40}$/.test(value.address)
}
