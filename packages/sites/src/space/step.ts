/** What one version of a site in a space records. docs/formats/structures-in-a-space.md has its format. */

import { deriveKey } from '@skep/blobs'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { encodeUtf8, isHex, toHex } from '@skep/hex'
import { compareText } from '@skep/internal/bytes'
import { type Draft, type FeedUpdate, parseJson, toJson } from '@skep/structure'

/** A change from the files at `base` to those at `root`. */
export interface Step {
  base: string | undefined
  root: string
  timestamp: number
  /** Orders the steps: a time, raised above the clocks of all that its author had seen. It has no bound to run into. */
  clock: bigint
  /** The {@link digestOf} the steps that `base` is the result of. Absent if its author could not read them all. */
  seen: string | undefined
}

/** A step, with its place in the log of the key that signed it. */
export interface Placed extends Step {
  user: string
  author: string
  index: number
}

const VERSION = 1

export function draftOf({ clock, ...fields }: Step): Draft {
  return { payload: toJson({ version: VERSION, ...fields, clock: clock.toString(16) }) }
}

export function decodeStep({ payload }: FeedUpdate): Step {
  const { version, base, root, timestamp, clock, seen } = Object(parseJson(payload))
  if (version !== VERSION) throw unsupportedVersion("site's version", version, VERSION)
  const areRoots = isHex(root, 64) && (base === undefined || isHex(base, 64))
  const areTimes = Number.isSafeInteger(timestamp) && typeof clock === 'string' && /^[0-9a-f]+$/.test(clock)
  if (areRoots && areTimes && (seen === undefined || isHex(seen, 32)))
    return { base, root, timestamp, clock: BigInt(`0x${clock}`), seen }
  throw new SkepError('MALFORMED', "A field of the site's version has the wrong type.")
}

/** Names a set of steps by the last of each key's. */
export function digestOf(locator: Uint8Array, lasts: readonly Placed[]): string {
  const lines = lasts.map(({ user, index, root }) => `${user} ${index} ${root}\n`).sort()
  return toHex(deriveKey(locator, 'skep/site-seen', encodeUtf8(lines.join(''))))
}

export function inOrder(a: Placed, b: Placed): number {
  return a.clock === b.clock ? compareText(a.user, b.user) : a.clock > b.clock ? 1 : -1
}
