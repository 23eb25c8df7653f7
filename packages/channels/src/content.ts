/** The value of an entry: the JSON of `[version, data]` or `[version, data, senderProfile]`. */
import { isSkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { encodeUtf8 } from '@skep/hex'
import { canonicalJson, toJson } from '@skep/structure'
import { isRecord } from '@skep/structure/internal'

const VERSION = 1
const LARGEST_ENTRY = 1 << 20
const DEEPEST = 128
const ENTRIES_PER_BUFFER = 128
const LINE_FEED = 0x0a

/** @param name - What errors call the value. */
export function toEntryJson(value: unknown, name: string): string {
  try {
    return toJson(value, name, DEEPEST)
  } catch (error) {
    // Programs know this limit by a name of its own.
    if (isSkepError(error, 'LIMIT_EXCEEDED')) checkLimit('nesting of a channel entry', DEEPEST + 1, DEEPEST)
    throw error
  }
}

/** The values for data and a profile that are JSON already. They share buffers, since one each would cost more than all else. */
export function encodeEntries(texts: readonly string[], profile: string | undefined): Uint8Array[] {
  const end = profile === undefined ? ']' : `,${profile}]`
  const values: Uint8Array[] = []
  for (let first = 0; first < texts.length; first += ENTRIES_PER_BUFFER) {
    const group = texts.slice(first, first + ENTRIES_PER_BUFFER)
    // JSON.stringify never writes a line feed.
    const bytes = encodeUtf8(`[${VERSION},${group.join(`${end}\n[${VERSION},`)}${end}\n`)
    for (let at = 0; at < bytes.length; ) {
      const value = bytes.subarray(at, bytes.indexOf(LINE_FEED, at))
      checkLimit('size of a channel entry', value.length, LARGEST_ENTRY)
      values.push(value)
      at += value.length + 1
    }
  }
  return values
}

export function typeOf(data: unknown): unknown {
  return isRecord(data) ? (data.$type$ ?? data.type) : undefined
}

/** The same text for equal data, whatever the order of its keys. `undefined` if it is nested too deeply to write out. */
export function canonical(data: unknown): string | undefined {
  try {
    return canonicalJson(data)
  } catch {
    return undefined
  }
}
