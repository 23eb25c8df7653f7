import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'

/** Bytes, or their hex in either case, with or without `0x`. */
export type HexInput = string | Uint8Array

/** What a value that is read as hex must be. */
export interface HexOptions {
  /** What the value is, for error messages. */
  name?: string
  /** The length in bytes that the value must have, or the lengths that it may have. */
  length?: number | readonly number[]
}

const DIGIT_CODES = /* @__PURE__ */ Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0))
const DIGIT_VALUES = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
)
const ascii = /* @__PURE__ */ new TextDecoder()
/** Reused for addresses, which are nearly all that is written, and for other short values. */
const scratch = /* @__PURE__ */ new Uint8Array(256)
const addressCodes = /* @__PURE__ */ new Array<number>(64).fill(0)

/** Lower-case hex without `0x`, as Swarm writes addresses. */
export function toHex(bytes: Uint8Array): string {
  // Either way it is one flat string: joining pairs makes a rope, which is slow as a map key.
  if (bytes.length === 32) return String.fromCharCode.apply(null, writeDigits(bytes, addressCodes))
  const size = bytes.length * 2
  return ascii.decode(writeDigits(bytes, size <= scratch.length ? scratch.subarray(0, size) : new Uint8Array(size)))
}

function writeDigits<T extends number[] | Uint8Array>(bytes: Uint8Array, codes: T): T {
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i] as number
    codes[2 * i] = DIGIT_CODES[byte >> 4] as number
    codes[2 * i + 1] = DIGIT_CODES[byte & 15] as number
  }
  return codes
}

/**
 * Reads hex in either case, with or without `0x` and surrounding white space. Bytes are returned as they are.
 * Errors never quote the value, which may be a key.
 * @throws {@link SkepError} `INVALID_ARGUMENT`, with `details.offset` for a bad character.
 *
 * @example
 * ```ts
 * fromHex('0xC0FFEE', { name: 'The colour', length: 3 }) // Uint8Array [192, 255, 238]
 * ```
 */
export function fromHex(input: HexInput, options: HexOptions = {}): Uint8Array {
  const { name = 'The value', length } = options
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) throw invalidArgument(name, 'hex or bytes', input)
  const bytes = typeof input === 'string' ? decode(input, name) : input
  if (length === undefined || length === bytes.length) return bytes
  const lengths = [length].flat()
  if (lengths.includes(bytes.length)) return bytes
  const digits = lengths.map((count) => count * 2).join(' or ')
  throw invalidArgument(name, `${lengths.join(' or ')} bytes (${digits} hex digits)`, bytes)
}

/** Checks `input` as {@link fromHex} does, and writes it as {@link toHex} does. */
export function normalizeHex(input: HexInput, options: HexOptions = {}): string {
  const { length } = options
  const hasLength = (bytes: number): boolean => (typeof length === 'object' ? length.includes(bytes) : length === bytes)
  const isNormal = typeof input === 'string' && hasLength(input.length / 2) && /^[0-9a-f]*$/.test(input)
  return isNormal ? input : toHex(fromHex(input, options))
}

/** Whether `value` is text that spells whole bytes in hex, `length` of them if that is given. */
export function isHex(value: unknown, length?: number): value is string {
  if (typeof value !== 'string') return false
  const digits = /^(?:0x)?([0-9a-f]*)$/i.exec(value)?.[1]?.length
  return digits !== undefined && (length === undefined ? digits % 2 === 0 : digits === length * 2)
}

function decode(input: string, name: string): Uint8Array {
  const text = input.trim()
  const start = text[0] === '0' && (text[1] === 'x' || text[1] === 'X') ? 2 : 0
  const bytes = new Uint8Array((text.length - start) >> 1)
  let faults = text.length % 2 === 1 ? -1 : 0
  for (let i = 0, at = start; i < bytes.length; i++, at += 2) {
    const byte = (digitValue(text.charCodeAt(at)) << 4) | digitValue(text.charCodeAt(at + 1))
    faults |= byte
    bytes[i] = byte
  }
  if (faults >= 0) return bytes

  const bad = text.slice(start).search(/[^0-9a-f]/i)
  if (bad < 0) {
    throw new SkepError('INVALID_ARGUMENT', `${name} has an odd number of hex digits (${text.length - start}).`, {
      fix: 'Check that it was copied whole.',
    })
  }
  const offset = input.indexOf(text) + start + bad
  const problem = `${name} is not hex: it has ${JSON.stringify(input[offset])} at offset ${offset}.`
  throw new SkepError('INVALID_ARGUMENT', problem, { details: { offset } })
}

/** -1 for a character that is no digit. */
function digitValue(code: number): number {
  return DIGIT_VALUES[code] ?? -1
}
