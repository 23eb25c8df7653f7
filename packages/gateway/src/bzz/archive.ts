/** A manifest as a tar archive. tar-stream cannot write Swarm's default entry: a member with PAX records and no name. */
import { getBlobSize, readBlob } from '@skep/blobs'
import type { FileEntry, Manifest } from '@skep/manifest'
import { CONTENT_TYPE_RECORD, cleanPath } from '../http/parts.js'

const BLOCK = 512
/** What fits in a header's eleven octal digits. */
const LARGEST_NUMBER = 8 ** 11 - 1

/** The files whose paths begin with `prefix`, under their whole paths. */
export async function* toTar(manifest: Manifest, prefix: string, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const { store, format } = manifest
  for await (const entry of manifest.walk(prefix, { signal })) {
    if (entry.type === 'directory') continue
    const size = await getBlobSize(store, entry.reference, { signal })
    yield headersOf({ mode: format === 'bee' ? 0o644 : 0, ...entry }, size)
    yield* readBlob(store, entry.reference, { signal })
    yield padding(size)
  }
  yield new Uint8Array(2 * BLOCK)
}

function headersOf(entry: FileEntry & { mode: number }, size: number): Uint8Array {
  const path = cleanPath(entry.path)
  const fits = /^[ -~]{0,100}$/.test(path)
  const records = Buffer.from(
    record(CONTENT_TYPE_RECORD, entry.contentType ?? '') +
      (fits ? '' : record('path', path)) +
      (size > LARGEST_NUMBER ? record('size', String(size)) : ''),
  )
  const seconds = Math.floor((entry.mtime ?? 0) / 1000)
  return Buffer.concat([
    header('PaxHeader', 'x', 0o644, records.length, seconds),
    records,
    padding(records.length),
    header(path, '0', entry.mode, size, seconds),
  ])
}

function header(name: string, type: string, mode: number, size: number, seconds: number): Buffer {
  const block = Buffer.alloc(BLOCK)
  const octal = (value: number, offset: number, digits: number): number =>
    block.write((value < 0 || value > LARGEST_NUMBER ? 0 : value).toString(8).padStart(digits, '0'), offset)
  block.write(name, 0, 100)
  octal(mode, 100, 7)
  octal(0, 108, 7)
  octal(0, 116, 7)
  octal(size, 124, 11)
  octal(seconds, 136, 11)
  // The checksum counts its own field as spaces.
  block.write(`        ${type}`, 148)
  block.write('ustar\x0000', 257)
  const checksum = block.reduce((sum, byte) => sum + byte, 0)
  block.write(`${checksum.toString(8).padStart(6, '0')}\0`, 148)
  return block
}

/** A record begins with its length, which includes the digits of that length. */
function record(key: string, value: string): string {
  const text = ` ${key}=${value}\n`
  const size = Buffer.byteLength(text)
  return `${size + String(size + String(size).length).length}${text}`
}

function padding(size: number): Uint8Array {
  return new Uint8Array((BLOCK - (size % BLOCK)) % BLOCK)
}
