import { SkepError } from '@skep/errors'

const encoder = /* @__PURE__ */ new TextEncoder()
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

const scratch = /* @__PURE__ */ new Uint8Array(3 * 512)

/** The UTF-8 bytes of `text`, in a new array. A lone surrogate becomes U+FFFD. */
export function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  // For short text, `encode` spends most of its time making a buffer of its own.
  if (text.length * 3 > scratch.length) return encoder.encode(text)
  return scratch.slice(0, encoder.encodeInto(text, scratch).written)
}

/**
 * The exact inverse of {@link encodeUtf8}, for bytes that a program wrote.
 * @throws {@link SkepError} `MALFORMED`
 */
export function decodeUtf8(bytes: Uint8Array, name = 'The text'): string {
  try {
    return decoder.decode(bytes)
  } catch (cause) {
    throw new SkepError('MALFORMED', `${name} is not valid UTF-8.`, { cause })
  }
}

/**
 * Reads a file that a person saved: UTF-8 or UTF-16, with or without a byte-order mark. Line ends become `\n`.
 * @throws {@link SkepError} `MALFORMED` for any other encoding, since a code page cannot be guessed.
 */
export function decodeTextFile(bytes: Uint8Array, name = 'The file'): string {
  try {
    return new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n')
  } catch (cause) {
    throw new SkepError('MALFORMED', `${name} is neither UTF-8 nor UTF-16 text.`, { fix: 'Save it as UTF-8.', cause })
  }
}

/** Without a mark, UTF-16 shows in the zero half of its Latin characters; UTF-8 text has no zero bytes. */
function detectEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const zero = bytes.indexOf(0)
  if (zero < 0 || bytes.length % 2 === 1) return 'utf-8'
  return zero % 2 === 1 ? 'utf-16le' : 'utf-16be'
}
