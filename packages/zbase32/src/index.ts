import { SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'

const ALPHABET = 'ybndrfg8ejkmcpqxot1uwisza345h769'

/** The value of each ASCII character, in either case, or -1. */
const VALUES = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code).toLowerCase()),
)
const ascii = /* @__PURE__ */ new TextDecoder()

/**
 * The z-base-32 text of `bytes`, in lower case and without padding.
 *
 * @example
 * ```ts
 * encode(Uint8Array.of(240, 191, 199)) // '6n9hq'
 * ```
 */
export function encode(bytes: Uint8Array): string {
  return encodeBits(bytes, checkBytes(bytes).length * 8)
}

/**
 * The text of the first `bits` bits of `bytes`, most significant first. Later bits are left out, whatever they are.
 * @throws {@link SkepError} `INVALID_ARGUMENT` if `bytes` has fewer bits.
 */
export function encodeBits(bytes: Uint8Array, bits: number): string {
  checkInteger('bits', bits, { max: checkBytes(bytes).length * 8 })
  const values = regroup(bytes, 8, 5, bits)
  return ascii.decode(values.map((value) => ALPHABET.charCodeAt(value)))
}

/**
 * The whole bytes that `text` spells, in either case. Bits left over after the last whole byte are ignored, so different
 * texts can give the same bytes: compare identifiers as bytes.
 * @throws {@link SkepError} `MALFORMED`, with `details.offset`, for a character outside the alphabet.
 */
export function decode(text: string): Uint8Array {
  return decodeBits(text, decodedLength(checkText(text).length) * 8)
}

/**
 * The first `bits` bits of `text`, with zeros to fill the last byte. The inverse of {@link encodeBits}.
 * @throws {@link SkepError} `MALFORMED` as {@link decode} does, or if `text` is too short to hold that many bits.
 */
export function decodeBits(text: string, bits: number): Uint8Array {
  checkInteger('bits', bits)
  const values = valuesOf(checkText(text))
  if (bits > values.length * 5) {
    throw new SkepError('MALFORMED', `The z-base-32 text holds ${values.length * 5} bits, not the ${bits} asked for.`, {
      fix: 'Check that it was copied whole.',
    })
  }
  return regroup(values, 5, 8, bits)
}

/** The number of characters that {@link encode} writes for `byteCount` bytes. */
export function encodedLength(byteCount: number): number {
  return Math.ceil((checkInteger('byteCount', byteCount) * 8) / 5)
}

/** The number of bytes that {@link decode} returns for `characterCount` characters. */
export function decodedLength(characterCount: number): number {
  return Math.floor((checkInteger('characterCount', characterCount) * 5) / 8)
}

/** Cuts the first `bits` bits of `input`, in groups of `from`, into groups of `to`. Zeros fill the last group. */
function regroup(input: Uint8Array, from: number, to: number, bits: number): Uint8Array {
  const output = new Uint8Array(Math.ceil(bits / to))
  let buffer = 0
  let buffered = 0
  let next = 0
  for (let at = 0; at < output.length; at++) {
    for (; buffered < to; buffered += from) buffer = (buffer << from) | (input[next++] ?? 0)
    buffered -= to
    output[at] = buffer >> buffered
    buffer &= (1 << buffered) - 1
  }
  const spare = output.length * to - bits
  if (spare > 0) output[output.length - 1] = (output.at(-1) as number) & (-1 << spare)
  return output
}

function valuesOf(text: string): Uint8Array {
  const values = new Uint8Array(text.length)
  for (let offset = 0; offset < text.length; offset++) {
    const value = VALUES[text.charCodeAt(offset)] ?? -1
    if (value < 0) {
      const character = JSON.stringify(String.fromCodePoint(text.codePointAt(offset) as number))
      throw new SkepError('MALFORMED', `The text is not z-base-32: it has ${character} at offset ${offset}.`, {
        fix: 'Only letters other than l and v, and digits other than 0 and 2, can appear.',
        details: { offset },
      })
    }
    values[offset] = value
  }
  return values
}

function checkBytes(bytes: Uint8Array): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes
  throw invalidArgument('The value to encode', 'a Uint8Array', bytes)
}

function checkText(text: string): string {
  if (typeof text === 'string') return text
  throw invalidArgument('The value to decode', 'text', text)
}
