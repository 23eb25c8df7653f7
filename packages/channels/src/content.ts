/** The value of an entry: the JSON of `[version, data]` or `[version, data, senderProfile]`. */
import { SkepError, unsupportedVersion } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'

const VERSION = 1
const LARGEST_ENTRY = 1 << 20
const DEEPEST = 128
const ENTRIES_PER_BUFFER = 128
const LINE_FEED = 0x0a

/** Our records are all JSON arrays that begin with a version. */
export function encodeFields(fields: readonly unknown[]): Uint8Array {
  return encodeUtf8(JSON.stringify([VERSION, ...fields]))
}

export function decodeFields(bytes: Uint8Array, format: string): unknown[] {
  let parsed: unknown
  try {
    parsed = JSON.parse(decodeUtf8(bytes))
  } catch {}
  if (!Array.isArray(parsed) || parsed.length < 2) throw new SkepError('MALFORMED', `It is not a ${format}.`)
  const version: unknown = parsed.shift()
  if (version !== VERSION) throw unsupportedVersion(format, version, VERSION)
  return parsed
}

/** Refuses what JSON would silently turn into something else. */
export function checkJson(name: string, value: unknown, depth = 1): void {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return
  checkLimit('nesting of a channel entry', depth, DEEPEST)
  if (Array.isArray(value)) for (const item of value) checkJson(name, item, depth + 1)
  else if (isRecord(value)) {
    for (const item of Object.values(value)) if (item !== undefined) checkJson(name, item, depth + 1)
  } else if (!(value instanceof Date) || Number.isNaN(value.getTime())) {
    const subject = depth === 1 ? name : `Every part of ${name.toLowerCase()}`
    throw invalidArgument(subject, 'JSON: text, a finite number, a boolean, null, an array or a plain object', value)
  }
}

export function toJson(name: string, value: unknown): string {
  checkJson(name, value)
  return JSON.stringify(value)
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
    return JSON.stringify(data, (_, value: unknown) =>
      isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
    )
  } catch {
    return undefined
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}
