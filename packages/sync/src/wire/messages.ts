import { MAX_CHUNK_SIZE } from '@skep/chunk'
import { unsupportedVersion } from '@skep/errors'
import { type Field, FieldReader, struct } from '@skep/internal/fields'
import type { FeedSearch, TopicMessage } from '@skep/store'
import { LARGEST_MESSAGE, LONGEST_TAIL, LONGEST_TOPIC } from '@skep/store/internal'
import { BATCH_SIZE, CHUNKS_PER_FRAME, LONGEST_ATTACHMENT, MOST_CHECKPOINTS, STREAMS_PER_PEER } from '../limits.js'
import { bytes, count, flag, hex, list, malformed, text, toFrame, uint, violation } from './fields.js'

const MAGIC = '736b65702d73796e63' // "skep-sync"
/** The greeting's own version. That of the protocol is settled after it, in a way that version 1 tolerates. */
const VERSION = 1
/** How the errors of a `FieldReader` begin. */
const FRAME = 'The peer broke the sync protocol: a frame'
const FROM_ANSWERER = 0x80
/** Stands for "no end" in a range. */
export const LAST_POSITION: number = 2 ** 48 - 1

export type Version = 1 | 2

export interface Hello {
  /** The address of the key that signs this side's receipts, without `0x`. */
  key: string
  store: string
  light: boolean
  about: Uint8Array
}

export interface WireChunk {
  address: string
  data: Uint8Array
  /** Empty if there is none. */
  attachment: Uint8Array
}

interface Bodies {
  retrieve: { hops: number; addresses: readonly string[] }
  push: { hops: number; count: number }
  offer: { addresses: readonly string[] }
  watch: { hops: number; address: string }
  streamInfo: { streams: readonly string[] }
  getRange: { stream: string; from: number; to: number }
  streamDescriptors: { streams: readonly { cursor: number; bounded: boolean }[] }
  offeredHashes: { last: number; addresses: readonly string[]; signature: string }
  wantedHashes: { bits: Uint8Array }
  chunkDelivery: { more: boolean; chunks: readonly WireChunk[] }
  receipt: { signature: string }
  cancel: object
  done: object
  failed: { code: string; message: string; permanent: boolean }
  keeps: { untilLost: boolean; checkpoints: readonly string[] }
  forks: { cursor: string }
  findEnd: { hops: number } & FeedSearch
  publish: TopicMessage
  subscribe: { hops: number; topic: string }
  checkpoints: { checkpoints: readonly string[] }
  offerNotes: { checkpoint: string; copies: Uint8Array; prints: readonly { at: number; print: string }[] }
  verdict: { isKept: boolean }
  forkNews: { cursor: string; addresses: readonly string[] }
  feedEnd: { length: number }
  notice: Omit<TopicMessage, 'topic'>
}

export type MessageType = keyof Bodies
export type Message<Type extends MessageType = MessageType> = { [T in Type]: { type: T } & Bodies[T] }[Type]

/** A message, and the exchange that it belongs to. Each side numbers the exchanges that it starts. */
export interface Envelope {
  id: number
  fromAnswerer: boolean
  message: Message
}

const [u8, u32, position] = [uint(1), uint(4), uint(6)]
const [address, signature] = [hex(32), hex(65)]
const addresses = list('number of addresses in a sync message', BATCH_SIZE, address)
const stream = text('length of a stream name', 4096)
const streams = <T>(item: Field<T>): Field<readonly T[]> => list('number of streams per peer', STREAMS_PER_PEER, item)
const chunk = struct<WireChunk>({
  address,
  data: bytes('size of a chunk', MAX_CHUNK_SIZE),
  attachment: bytes('size of a chunk attachment', LONGEST_ATTACHMENT),
})

const bits = bytes('size of a bit vector', BATCH_SIZE / 8)
const checkpoint = text('length of a checkpoint', 128)
const checkpoints = list('number of checkpoints in a sync message', MOST_CHECKPOINTS, checkpoint)
const topic = text('size of a topic in a sync message', 3 * LONGEST_TOPIC)
const notice = { id: hex(8), hops: u8, payload: bytes('size of a message on a topic', LARGEST_MESSAGE) }

const magic = hex(MAGIC.length / 2)
const hello = struct<Hello>({ key: hex(20), store: address, light: flag(), about: bytes('size of a greeting', 4096) })

/** A message's number on the wire is its place here, counted from 1. */
const BODIES: { [T in MessageType]: Field<Bodies[T]> } = {
  retrieve: struct({ hops: u8, addresses }),
  push: struct({ hops: u8, count: count('number of chunks in a push', BATCH_SIZE) }),
  offer: struct({ addresses }),
  watch: struct({ hops: u8, address }),
  streamInfo: struct({ streams: streams(stream) }),
  getRange: struct({ stream, from: position, to: position }),
  streamDescriptors: struct({ streams: streams(struct({ cursor: position, bounded: flag() })) }),
  offeredHashes: struct({ last: position, addresses, signature }),
  wantedHashes: struct({ bits }),
  chunkDelivery: struct({ more: flag(), chunks: list('number of chunks in a frame', CHUNKS_PER_FRAME, chunk) }),
  receipt: struct({ signature }),
  cancel: struct({}),
  done: struct({}),
  failed: struct({
    code: text('length of an error code', 64),
    message: text('length of an error message', 4096),
    permanent: flag(),
  }),
  keeps: struct({ untilLost: flag(), checkpoints }),
  forks: struct({ cursor: checkpoint }),
  findEnd: struct({
    hops: u8,
    user: hex(20),
    topic: address,
    from: position,
    tail: count("number of updates sent with a feed's end", LONGEST_TAIL),
  }),
  publish: struct({ topic, ...notice }),
  subscribe: struct({ hops: u8, topic }),
  checkpoints: struct({ checkpoints }),
  offerNotes: struct({
    checkpoint,
    copies: bits,
    prints: list('number of addresses in a sync message', BATCH_SIZE, struct({ at: uint(2), print: hex(8) })),
  }),
  verdict: struct({ isKept: flag() }),
  forkNews: struct({ cursor: checkpoint, addresses }),
  feedEnd: struct({ length: position }),
  notice: struct(notice),
}
const TYPES = Object.keys(BODIES) as MessageType[]
const TYPES_OF_VERSION_1 = TYPES.slice(0, TYPES.indexOf('failed') + 1)

export function encodeHello(value: Hello): Uint8Array {
  const pieces: Uint8Array[] = []
  magic.write(MAGIC, pieces)
  u8.write(VERSION, pieces)
  hello.write(value, pieces)
  return toFrame(pieces)
}

export function decodeHello(frame: Uint8Array): Hello {
  const from = new FieldReader(frame, FRAME)
  if (magic.read(from) !== MAGIC) throw malformed('it did not begin with a greeting')
  const version = u8.read(from)
  if (version !== VERSION) throw unsupportedVersion('sync protocol of the peer', version, VERSION)
  const value = hello.read(from)
  from.finish()
  return value
}

export function encodeEnvelope({ id, fromAnswerer, message }: Envelope): Uint8Array {
  const pieces: Uint8Array[] = []
  const body = BODIES[message.type] as Field<Message>
  u8.write(TYPES.indexOf(message.type) + 1 + (fromAnswerer ? FROM_ANSWERER : 0), pieces)
  u32.write(id, pieces)
  body.write(message, pieces)
  return toFrame(pieces)
}

export function decodeEnvelope(frame: Uint8Array, version: Version): Envelope {
  const from = new FieldReader(frame, FRAME)
  const tag = u8.read(from)
  const type = (version === 1 ? TYPES_OF_VERSION_1 : TYPES)[(tag % FROM_ANSWERER) - 1]
  if (type === undefined) throw malformed(`there is no message of type ${tag % FROM_ANSWERER}`)
  const id = u32.read(from)
  const message = { type, ...BODIES[type].read(from) } as Message
  from.finish()
  return { id, fromAnswerer: tag >= FROM_ANSWERER, message }
}

/** Bit `i % 8` of byte `i / 8`, counted from the lowest, says whether `offered[i]` is wanted. */
export function toBitVector(offered: readonly string[], wanted: readonly string[]): Uint8Array {
  const bits = new Uint8Array(Math.ceil(offered.length / 8))
  const left = new Set(wanted)
  offered.forEach((address, i) => {
    if (left.delete(address)) bits[i >> 3] = (bits[i >> 3] as number) | (1 << (i & 7))
  })
  return bits
}

export function fromBitVector(offered: readonly string[], bits: Uint8Array): string[] {
  if (bits.length !== Math.ceil(offered.length / 8)) throw violation(malformed('a bit vector does not fit its offer'))
  return offered.filter((_, i) => ((bits[i >> 3] as number) >> (i & 7)) & 1)
}
