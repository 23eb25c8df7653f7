/** The demo of Skep 0.1.0 had no spaces. A workspace was its owner's address and a secret, and its link had both. */
import { deriveKey } from '@skep/blobs'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { decodeUtf8, encodeUtf8, isHex, normalizeHex, toHex } from '@skep/hex'
import type { Store } from '@skep/store'
import { LONGEST_NAME } from '../skep/shapes.js'

/** What a browser remembers of such a workspace. */
export interface Seat {
  owner: string
  secret: string
  title: string
  /** What this browser's user was called there. */
  name?: string
  /** The space that it was copied to. */
  copy?: string
}

const SEATS = 'demo/seats'

/** Its name in the address bar, after `#/w/`. */
export function idOf({ owner, secret }: Seat): string {
  return toHex(deriveKey(secret, 'demo/id', encodeUtf8(owner)).subarray(0, 8))
}

/** Reads what follows `#/join?` in an invite link. */
export function parseLink(query: string): Seat {
  const { v, title, owner, secret } = Object.fromEntries(new URLSearchParams(query))
  if (v && v !== '1') throw unsupportedVersion('invite link', v, '1')
  if (!v || !isHex(owner, 20) || !isHex(secret, 32)) {
    throw new SkepError('MALFORMED', 'This invite link is incomplete.', {
      fix: 'Ask for it again, and copy all of it.',
    })
  }
  return {
    owner: `0x${normalizeHex(owner)}`,
    secret: normalizeHex(secret),
    title: title?.trim().slice(0, LONGEST_NAME) || 'Workspace',
  }
}

export function saveSeat(store: Store, seat: Seat): Promise<void> {
  return store.private.put(`${SEATS}/${idOf(seat)}`, encodeUtf8(JSON.stringify(seat)))
}

export async function listSeats(store: Store): Promise<Seat[]> {
  const seats: Seat[] = []
  for await (const [, bytes] of store.private.entries(SEATS)) seats.push(JSON.parse(decodeUtf8(bytes)))
  return seats.sort((a, b) => a.title.localeCompare(b.title))
}

/** The workspace that an address names. One from an invite link is remembered, and its secret leaves the address bar. */
export async function findSeat(store: Store, hash: string): Promise<Seat> {
  const invited = hash.startsWith('#/join') ? parseLink(hash.slice('#/join?'.length)) : undefined
  const id = invited ? idOf(invited) : hash.slice('#/w/'.length)
  const known = (await listSeats(store)).find((seat) => idOf(seat) === id)
  const seat = known ?? invited
  if (seat === undefined)
    throw new SkepError('NOT_FOUND', 'This browser has not joined that workspace.', { fix: 'Ask for its invite link.' })
  if (known === undefined) await saveSeat(store, seat)
  if (location.hash === hash) history.replaceState(null, '', `#/w/${id}`)
  return seat
}
