import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type ByteSource, fromHex, toHex } from '@skep/hex'
import { checkText } from '@skep/structure/internal'

/** The ways to give a file's content as text. */
export type TextEncoding = 'utf8' | 'utf-8' | 'base64' | 'hex'
/** The ways to give a file's content. */
export type Encoding = TextEncoding | 'binary'

/** Options may be given as just an encoding. */
export function toOptions<T extends { encoding?: Encoding }>(options: T | Encoding | undefined): Partial<T> {
  const result = (typeof options === 'string' ? { encoding: options } : (options ?? {})) as Partial<T>
  if ([undefined, 'utf8', 'utf-8', 'base64', 'hex', 'binary'].includes(result.encoding)) return result
  throw invalidArgument('encoding', '"utf8", "base64", "hex" or "binary"', result.encoding)
}

export function encode(bytes: Uint8Array<ArrayBuffer>, encoding: Encoding = 'utf8'): string | ArrayBuffer {
  if (encoding === 'binary') return bytes.buffer
  if (encoding === 'hex') return toHex(bytes)
  if (encoding !== 'base64') return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)
  const pieces: string[] = []
  for (let at = 0; at < bytes.length; at += 8192) pieces.push(String.fromCharCode(...bytes.subarray(at, at + 8192)))
  return btoa(pieces.join(''))
}

export function decode(
  data: ByteSource,
  encoding: Encoding = typeof data === 'string' ? 'utf8' : 'binary',
): ByteSource {
  if ((typeof data === 'string') === (encoding === 'binary'))
    throw invalidArgument(`Data in the encoding "${encoding}"`, encoding === 'binary' ? 'bytes' : 'text', typeof data)
  if (encoding === 'hex') return fromHex(data as string, { name: 'The data' })
  if (encoding !== 'base64') return checkText(data, 'The data')
  try {
    return Uint8Array.from(atob(data as string), (char) => char.charCodeAt(0))
  } catch (cause) {
    throw new SkepError('INVALID_ARGUMENT', 'The data is not base64.', { cause })
  }
}
