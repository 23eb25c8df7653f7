/** The archive format, which docs/formats/store.md describes. */
import type { Chunk } from '@skep/chunk'
import { SkepError, unsupportedVersion } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { type ByteSource, concatBytes, decodeUtf8, encodeUtf8, equalBytes, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import { ByteReader } from '@skep/internal/streams'
import { addChecksum, DAMAGED, removeChecksum } from './db/checksum.js'
import { decodePair, encodePair } from './private-space.js'

/** Chunks belong to the hold, or the cache, that was named last. */
export type Frame =
  | { type: 'hold'; name: string; pins: number; send: boolean }
  | { type: 'cache' }
  | { type: 'chunk'; chunk: Chunk }
  | { type: 'private'; key: string; value: Uint8Array }

const MAGIC = 'skep-archive'
const VERSION = 1
const TYPES = ['end', 'hold', 'cache', 'chunk', 'private'] as const
const LARGEST_FRAME = 64 << 20
const PIECE_SIZE = 1 << 20

export async function* encodeArchive(frames: AsyncIterable<Frame>): AsyncGenerator<Uint8Array> {
  let parts: Uint8Array[] = [encodeUtf8(MAGIC), Uint8Array.of(VERSION)]
  let [size, count] = [0, 0]
  const add = (type: (typeof TYPES)[number], body: Uint8Array): void => {
    checkLimit('size of an archive frame', body.length + 4, LARGEST_FRAME)
    const header = Uint8Array.of(TYPES.indexOf(type), 0, 0, 0, 0)
    viewOf(header).setUint32(1, body.length + 4)
    parts.push(header, addChecksum(body, saltOf(header, count++)))
    size += body.length
  }
  for await (const frame of frames) {
    add(frame.type, encodeBody(frame))
    if (size < PIECE_SIZE) continue
    yield concatBytes(parts)
    parts = []
    size = 0
  }
  add('end', new Uint8Array(0))
  yield concatBytes(parts)
}

export async function* decodeArchive(source: ByteSource): AsyncGenerator<Frame> {
  const reader = new ByteReader(source)
  let offset = 0
  const read = async (length: number): Promise<Uint8Array> => {
    const bytes = await reader.read(length)
    offset += bytes.length
    if (bytes.length < length) throw malformed(`ends after ${offset} bytes, before it is complete`)
    return bytes
  }
  try {
    if (!equalBytes(await reader.read(MAGIC.length), encodeUtf8(MAGIC))) {
      throw new SkepError('MALFORMED', 'This is not a Skep archive.', {
        fix: 'Give a file that was made by an export.',
      })
    }
    offset = MAGIC.length
    const [version] = await read(1)
    if (version !== VERSION) throw unsupportedVersion('archive', version, VERSION)

    for (let count = 0; ; count++) {
      const start = offset
      const header = (await read(5)).slice()
      const [type, length] = [TYPES[header[0] as number], viewOf(header).getUint32(1)]
      checkLimit('size of an archive frame', length, LARGEST_FRAME)
      const body = removeChecksum(await read(length), saltOf(header, count))
      if (type === 'end' && body !== DAMAGED) break
      const frame = body === DAMAGED ? undefined : decodeBody(type, body)
      if (frame === undefined) throw malformed(`is damaged in the frame at byte ${start}`)
      yield frame
    }
    if ((await reader.read(1)).length > 0) throw malformed(`goes on after its end at byte ${offset}`)
  } finally {
    await reader.close()
  }
}

/** Covers the frame's type and place, so that one which is lost or moved shows too. */
function saltOf(header: Uint8Array, count: number): number {
  return count * 8 + (header[0] as number)
}

function encodeBody(frame: Frame): Uint8Array {
  switch (frame.type) {
    case 'hold': {
      const head = Uint8Array.of(frame.send ? 1 : 0, 0, 0, 0, 0)
      viewOf(head).setUint32(1, frame.pins)
      return concatBytes([head, encodeUtf8(frame.name)])
    }
    case 'cache':
      return new Uint8Array(0)
    case 'chunk':
      return concatBytes([fromHex(frame.chunk.address), frame.chunk.data])
    case 'private':
      return encodePair(frame.key, frame.value)
  }
}

function decodeBody(type: string | undefined, body: Uint8Array): Frame | undefined {
  if (type === 'cache') return { type }
  if (type === 'chunk' && body.length > 32)
    return { type, chunk: { address: toHex(body.subarray(0, 32)), data: body.slice(32) } }
  if (type === 'hold' && body.length > 5) {
    return {
      type,
      send: body[0] === 1,
      pins: viewOf(body).getUint32(1),
      name: decodeUtf8(body.subarray(5), 'A hold name'),
    }
  }
  if (type !== 'private') return undefined
  const [key, value] = decodePair(body)
  return { type, key, value }
}

function malformed(problem: string): SkepError {
  return new SkepError('MALFORMED', `The archive ${problem}.`, { fix: 'Copy or export it again.' })
}
