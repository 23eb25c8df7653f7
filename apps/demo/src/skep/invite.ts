/** A workspace is nothing but its owner's address and a secret. All its feeds are found from those two. */
import { deriveKey } from '@skep/blobs'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { decodeUtf8, encodeUtf8, isHex, normalizeHex, randomBytes, toHex } from '@skep/hex'
import type { Device } from './device.js'
import { LONGEST_NAME } from './shapes.js'

export interface Invite {
  /** The key that decides who may write. */
  owner: string
  /** Hides the names and the content of everything in the workspace from the node. */
  secret: string
  title: string
}

/** What a device remembers of a workspace that it has made, or has asked to join. */
export interface Seat extends Invite {
  /** What this device calls itself there. */
  name: string
}

const SEATS = 'demo/seats'

export function createInvite({ signer }: Device, title: string): Invite {
  return { owner: signer.address, secret: toHex(randomBytes(32)), title }
}

/** A name for the workspace that gives nothing away, for the address bar. */
export function idOf({ owner, secret }: Invite): string {
  return toHex(deriveKey(secret, 'demo/id', encodeUtf8(owner)).subarray(0, 8))
}

/** The secret is in the fragment, which a browser sends to no server. */
export function inviteLink({ owner, secret, title }: Invite): string {
  return new URL(`#/join?${new URLSearchParams({ v: '1', title, owner, secret })}`, location.href).href
}

export function parseInvite(query: string): Invite {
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

export function saveSeat({ store }: Device, seat: Seat): Promise<void> {
  return store.private.put(`${SEATS}/${idOf(seat)}`, encodeUtf8(JSON.stringify(seat)))
}

export async function listSeats({ store }: Device): Promise<Seat[]> {
  const seats: Seat[] = []
  for await (const [, bytes] of store.private.entries(SEATS)) seats.push(JSON.parse(decodeUtf8(bytes)))
  return seats.sort((a, b) => a.title.localeCompare(b.title))
}
