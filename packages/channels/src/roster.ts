/** What an owner publishes about a channel, in a signed map of its own: who may write, and how much is kept. */
import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { fromHex, isHex, toHex } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import type { Writer } from '@skep/structure'
import { decodeRow, encodeRow } from '@skep/structure/internal'
import type { Pin } from '@skep/structure/internal/pins'
import type { Change } from '@skep/tree'
import type { Snapshot } from '@skep/tree/signed'

export interface Roster {
  /** For each writer, how many of its writes count: `Infinity` until it is removed. */
  members: ReadonlyMap<string, number>
  maxSize: number | undefined
  /** What exactly counts of the writers that were removed. One that has none is cut by its number of writes alone. */
  pins?: ReadonlyMap<string, Pin>
  /** In a space, the keys that are its `members`. Their logs heed their cuts by themselves. */
  keys?: ReadonlyMap<string, Writer>
}

const MOST_WRITERS = 1024
const ADDRESS_SIZE = 20
const MAX_SIZE_KEY = /* @__PURE__ */ Uint8Array.of(0)

export function checkWriterCount(count: number): void {
  checkLimit('number of writers of a channel', count, MOST_WRITERS)
}

export function admission(writer: string): Change {
  return { key: fromHex(writer), value: encodeRow([null]) }
}

/** A writer of whose writes none count is left out altogether. */
export function removal(writer: string, { start, end, reference }: Partial<Pin> & { end: number }): Change {
  return { key: fromHex(writer), value: end === 0 ? undefined : encodeRow(reference ? [end, start, reference] : [end]) }
}

/** The members, in the form in which they are followed. */
export function writersOf({ members, pins, keys }: Roster): Writer[] {
  if (keys) return [...keys.values()]
  return [...members].map(([user, cut]) =>
    cut === Infinity ? { user } : { user, cut, revision: pins?.get(user)?.reference },
  )
}

export function rosterOf(writers: readonly Writer[]): Roster {
  return {
    members: new Map(writers.map(({ user }) => [user, Infinity])),
    keys: new Map(writers.map((writer) => [writer.user, writer])),
    maxSize: undefined,
  }
}

export function maxSizeChange(maxSize: number | undefined): Change {
  return { key: MAX_SIZE_KEY, value: maxSize === undefined ? undefined : encodeRow([maxSize]) }
}

export async function readRoster(
  snapshot: Snapshot,
  options: ReadOptions,
  report: (problem: SkepError) => void,
): Promise<Roster> {
  const [members, pins] = [new Map<string, number>(), new Map<string, Pin>()]
  let [maxSize, rows]: [number | undefined, number] = [undefined, 0]
  for await (const { key, value } of snapshot.entries(options)) {
    const isSetting = key.length === 1 && key[0] === MAX_SIZE_KEY[0]
    if (!isSetting) checkWriterCount(++rows)
    try {
      const [number, start, reference] = decodeRow(value, 'channel roster entry') as [number | null, number, string?]
      const isCount = number !== null && Number.isSafeInteger(number) && number > 0
      const isPin = isCount && Number.isInteger(start) && start >= 0 && start < number
      const isPinned = isPin && (isHex(reference, 32) || isHex(reference, 64))
      const isWriter = start === undefined ? isCount || number === null : isPinned
      if (isSetting && isCount) maxSize = number
      else if (key.length === ADDRESS_SIZE && isWriter) {
        const writer = `0x${toHex(key)}`
        members.set(writer, number ?? Infinity)
        if (isPinned) pins.set(writer, { start, end: number, reference: reference as string })
      } else throw new SkepError('MALFORMED', 'It has a roster entry that is neither a writer nor a setting.')
    } catch (error) {
      report(error as SkepError)
    }
  }
  return { members, maxSize, pins }
}
