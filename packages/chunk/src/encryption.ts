import { invalidArgument } from '@skep/errors/internal'
import { checkSize } from '@skep/internal/bytes'
import { borrowKeyStream } from '@skep/keccak/internal'
import { keyStream } from '@skep/keccak/swarm'
import { HASH_SIZE, MAX_CONTENT_SIZE, PAYLOAD_SIZE, SPAN_SIZE } from './chunk.js'

/** Whose bytes to write or expect: Bee's, or those of the Swarm client before it. */
export type Format = 'bee' | 'swarm-0.5'

const PAYLOAD_BLOCKS = PAYLOAD_SIZE / HASH_SIZE

/**
 * Encrypts `span ‖ payload` with a 32-byte key, padded with zeros to 4104 bytes. The result depends only on the
 * arguments, so never use one key for two different chunks. `format` is `'bee'` by default.
 */
export function encryptChunk(data: Uint8Array, key: Uint8Array, options: { format?: Format } = {}): Uint8Array {
  checkSize('The chunk data (span and payload)', data, SPAN_SIZE, MAX_CONTENT_SIZE)
  const result = new Uint8Array(MAX_CONTENT_SIZE)
  result.set(data)
  return cipherInPlace(result, key, options.format ?? 'bee')
}

/** Encrypts or decrypts all 4104 bytes of `data` where they are, which must be at a multiple of four in their buffer. */
export function cipherInPlace(data: Uint8Array, key: Uint8Array, format: Format): Uint8Array {
  checkSize('The key', key, HASH_SIZE)
  const spanAt = (spanBlock(format) * HASH_SIZE) / 4
  const stream = wordsOf(borrowKeyStream(key, 0, PAYLOAD_BLOCKS + 1))
  const words = wordsOf(data)
  xorInto(words, 0, stream.subarray(spanAt, spanAt + SPAN_SIZE / 4))
  xorInto(words, SPAN_SIZE / 4, stream.subarray(0, PAYLOAD_SIZE / 4))
  return data
}

/**
 * The 4104 plain bytes of an encrypted chunk; the span tells how many of them are content. A wrong key gives noise, not
 * an error. `data` may have lost trailing zeros, since that keeps its address.
 */
export function decryptChunk(data: Uint8Array, key: Uint8Array, options: { format?: Format } = {}): Uint8Array {
  return encryptChunk(data, key, options)
}

/** Only the 8 bytes of the span, at a small part of the cost. The formats differ in nothing else. */
export function decryptSpan(data: Uint8Array, key: Uint8Array, format: Format): Uint8Array {
  checkSize('The chunk data (span and payload)', data, SPAN_SIZE, MAX_CONTENT_SIZE)
  return keyStream(key, spanBlock(format), 1)
    .subarray(0, SPAN_SIZE)
    .map((byte, i) => byte ^ (data[i] as number))
}

/** The block of the key stream that hides the span. Swarm 0.5 reuses one from the middle of the payload. */
function spanBlock(format: Format): number {
  if (format === 'bee') return PAYLOAD_BLOCKS
  if (format === 'swarm-0.5') return PAYLOAD_BLOCKS / 2
  throw invalidArgument('The format', '"bee" or "swarm-0.5"', format)
}

function wordsOf({ buffer, byteOffset, length }: Uint8Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length / 4)
}

function xorInto(target: Int32Array, offset: number, mask: Int32Array): void {
  for (let i = 0; i < mask.length; i++) target[offset + i] = (target[offset + i] as number) ^ (mask[i] as number)
}
