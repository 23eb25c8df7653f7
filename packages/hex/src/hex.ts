import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'

/** Bytes, or their hex in either case, with or without `0x`. */
export type HexInput = string | Uint8Array

export interface HexOptions {
  /** What the value is, for error messages. */
  name?: string
  /** The length in bytes that the value must have, or the lengths that it may have. */
  length?: number | readonly number[]
}

const DIGIT_CODES = /* @__PURE__ */ Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0))
const ascii = /* @__PURE__ */ new TextDecoder()
/** Reused for short values, which are nearly all of them. */
const scratch = /* @__PURE__ */ new Uint8Array(256)

/** Lower-case hex without `0x`, as Swarm writes addresses. */
export function toHex(bytes: Uint8Array): string {
  const size = bytes.length * 2
  const codes = size <= scratch.length ? scratch.subarray(0, size) : new Uint8Array(size)
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i] as number
    codes[2 * i] = DIGIT_CODES[byte >> 4] as number
    codes[2 * i + 1] = DIGIT_CODES[byte & 15] as number
  }
  // One flat string: joining pairs makes a rope, which is slow as a map key.
  return ascii.decode(codes)
}

/**
 * Reads hex in either case, with or without `0x` and surrounding white space. Bytes are returned as they are.
 * Errors never quote the value, which may be a key.
 * @throws {@link SkepError} `INVALID_ARGUMENT`, with `details.offset` for a bad character.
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
  const isNormal =
    typeof input === 'string' && typeof length === 'number' && input.length === length * 2 && /^[0-9a-f]*$/.test(input)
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
  const bytes = new Uint8Array((text.length - start + 1) >> 1)
  for (let at = start; at < text.length; at++) {
    const value = digitValue(text.charCodeAt(at))
    if (value < 0) {
      const offset = input.indexOf(text) + at
      throw new SkepError(
        'INVALID_ARGUMENT',
        `${name} is not hex: it has ${JSON.stringify(text[at])} at offset ${offset}.`,
        {
          details: { offset },
        },
      )
    }
    const index = (at - start) >> 1
    bytes[index] = ((bytes[index] as number) << 4) | value
  }
  if (text.length % 2 === 1) {
    throw new SkepError('INVALID_ARGUMENT', `${name} has an odd number of hex digits (${text.length - start}).`, {
      fix: 'Check that it was copied whole.',
    })
  }
  return bytes
}

function digitValue(code: number): number {
  if (code >= 48 && code <= 57) return code - 48
  const lower = code | 32
  return lower >= 97 && lower <= 102 ? lower - 87 : -1
}
