/** Writes tar archives as Swarm does. tar-stream needs Node, and cannot write a member that has PAX records and no name. */
import { SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { type ByteSource, concatBytes, encodeUtf8 } from '@skep/hex'
import { ByteReader } from '@skep/internal/streams'

/** One file of a folder to upload. */
export interface TarFile {
  /** With `/` between folders. Swarm's default entry has the empty path. */
  path: string
  content: ByteSource
  /** Needed where `content` is a stream. */
  size?: number | undefined
  /** A gateway goes by the extension if there is none. */
  contentType?: string | undefined
  /** 0o644 by default. */
  mode?: number | undefined
  /** In milliseconds since 1970. 0 by default, so that equal files give equal references. */
  mtime?: number | undefined
}

/** A file or, with `linkTo`, a symbolic link, whose content is then empty. */
export type TarMember = TarFile & { linkTo?: string }

/** The PAX record in which Swarm keeps a content type. */
export const CONTENT_TYPE_RECORD = 'SCHILY.xattr.user.swarm.content-type'

const BLOCK = 512
const PIECE_SIZE = 1 << 19
/** What fits in a header's eleven octal digits. */
const LARGEST_NUMBER = 8 ** 11 - 1

/** Streams the archive. Each piece is the caller's to keep. */
export async function* writeTar(files: Iterable<TarMember> | AsyncIterable<TarMember>): AsyncGenerator<Uint8Array> {
  for await (const file of files) {
    const content = typeof file.content === 'string' ? encodeUtf8(file.content) : file.content
    const size = checkInteger(`The size of "${file.path}"`, file.size ?? sizeOf(content))
    yield headersOf(file, size)
    let written = 0
    for await (const piece of piecesOf(content)) {
      written += piece.length
      if (written > size) break
      yield piece
    }
    if (written !== size)
      throw new SkepError('INVALID_ARGUMENT', `"${file.path}" does not have the ${size} bytes stated.`)
    if (size % BLOCK > 0) yield padding(size)
  }
  yield new Uint8Array(2 * BLOCK)
}

/** @internal `undefined` for text and for streams. */
export function sizeOf(content: ByteSource): number | undefined {
  return content instanceof Blob ? content.size : (content as Partial<Uint8Array>).byteLength
}

/** @internal Copies, since a source may reuse its buffer while an earlier piece still waits to be sent. */
export async function* piecesOf(content: ByteSource): AsyncGenerator<Uint8Array> {
  const reader = new ByteReader(content)
  try {
    for (let piece = await reader.read(PIECE_SIZE); piece.length > 0; piece = await reader.read(PIECE_SIZE)) {
      yield new Uint8Array(piece)
    }
  } finally {
    await reader.close()
  }
}

function headersOf({ path, contentType, mode = 0o644, mtime = 0, linkTo }: TarMember, size: number): Uint8Array {
  if (typeof path !== 'string' || /^\/|(^|\/)\.\.(\/|$)|\0|\/$/.test(path)) {
    throw invalidArgument('The path of a file', 'relative, without ".." and without a final slash', path)
  }
  const seconds = Math.floor(mtime / 1000)
  const own = header(path, linkTo === undefined ? '0' : '2', mode, size, seconds, linkTo)
  const records = encodeUtf8(
    (contentType === undefined ? '' : record(CONTENT_TYPE_RECORD, contentType)) +
      (/^[ -~]{0,100}$/.test(path) ? '' : record('path', path)) +
      (linkTo === undefined ? '' : record('linkpath', linkTo)) +
      (size > LARGEST_NUMBER ? record('size', String(size)) : ''),
  )
  if (records.length === 0) return own
  return concatBytes([header('PaxHeader', 'x', 0o644, records.length, seconds), records, padding(records.length), own])
}

function header(name: string, type: string, mode: number, size: number, seconds: number, linkTo = ''): Uint8Array {
  const block = new Uint8Array(BLOCK)
  const write = (text: string, offset: number): void => block.set(encodeUtf8(text), offset)
  const octal = (value: number, digits: number): string =>
    `${(value < 0 || value > LARGEST_NUMBER ? 0 : value).toString(8).padStart(digits, '0')}\0`
  // Where the name does not fit, a PAX record has it. A final slash would make a folder of the member.
  write(name.slice(0, 100).replace(/[^ -~]|\/$/g, '_'), 0)
  write(octal(mode & 0o7777, 7) + octal(0, 7) + octal(0, 7) + octal(size, 11) + octal(seconds, 11), 100)
  // The checksum counts its own field as spaces.
  write(' '.repeat(8) + type, 148)
  write(linkTo.slice(0, 100).replace(/[^ -~]/g, '_'), 157)
  write('ustar\x0000', 257)
  const checksum = block.reduce((sum, byte) => sum + byte, 0)
  write(octal(checksum, 6), 148)
  return block
}

/** A record begins with its length, which includes the digits of that length. */
function record(key: string, value: string): string {
  const text = ` ${key}=${value}\n`
  const size = encodeUtf8(text).length
  return `${size + String(size + String(size).length).length}${text}`
}

function padding(size: number): Uint8Array {
  return new Uint8Array((BLOCK - (size % BLOCK)) % BLOCK)
}
