/** What an owner publishes about a channel, in a signed map of its own: who may write, and how much is kept. */
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { fromHex, toHex } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import { decodeRow, encodeRow } from '@skep/structure/internal'
import type { Change } from '@skep/tree'
import type { Snapshot } from '@skep/tree/signed'

export interface Roster {
  /** For each writer, how many of its writes count: `Infinity` until it is removed. */
  members: ReadonlyMap<string, number>
  maxSize: number | undefined
}

const MOST_WRITERS = 1024
const ADDRESS_SIZE = 20
const MAX_SIZE_KEY = /* @__PURE__ */ Uint8Array.of(0)

export function checkWriterCount(count: number): void {
  checkLimit('number of writers of a channel', count, MOST_WRITERS)
}

/** A writer of whose writes none count is left out altogether. */
export function memberChange(writer: string, until: number): Change {
  return { key: fromHex(writer), value: until === 0 ? undefined : encodeRow([until === Infinity ? null : until]) }
}

export function maxSizeChange(maxSize: number | undefined): Change {
  return { key: MAX_SIZE_KEY, value: maxSize === undefined ? undefined : encodeRow([maxSize]) }
}

export async function readRoster(
  snapshot: Snapshot,
  options: ReadOptions,
  report: (problem: SkepError) => void,
): Promise<Roster> {
  const members = new Map<string, number>()
  let [maxSize, rows]: [number | undefined, number] = [undefined, 0]
  for await (const { key, value } of snapshot.entries(options)) {
    const isSetting = key.length === 1 && key[0] === MAX_SIZE_KEY[0]
    if (!isSetting) checkWriterCount(++rows)
    try {
      const [number] = decodeRow(value, 'channel roster entry')
      const isCount = Number.isSafeInteger(number) && (number as number) > 0
      if (isSetting && isCount) maxSize = number as number
      else if (key.length === ADDRESS_SIZE && (isCount || number === null))
        members.set(`0x${toHex(key)}`, (number as number | null) ?? Infinity)
      else throw new SkepError('MALFORMED', 'It has a roster entry that is neither a writer nor a setting.')
    } catch (error) {
      report(error as SkepError)
    }
  }
  return { members, maxSize }
}
