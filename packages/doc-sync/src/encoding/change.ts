/**
 * One uncompressed change in Automerge's binary format. Automerge's own `decodeChange` cannot serve: it fails on
 * integers from 2^53 up, and expands whatever it is given.
 */
import { sha256 } from '@noble/hashes/sha2.js'
import { SkepError } from '@skep/errors'
import { concatBytes, equalBytes, fromHex, toHex } from '@skep/hex'
import { Columns, readLayout } from './columns.js'
import { checkChangeSize } from './limits.js'
import { COLUMN, type Operation, readOperations } from './operations.js'
import { field, list, Reader } from './reader.js'

export const HASH_SIZE = 32

const MAGIC = /* @__PURE__ */ Uint8Array.of(0x85, 0x6f, 0x4a, 0x83)
const CHECKSUM_SIZE = 4
const CHUNK_TYPE = { 'saved document': 0, change: 1 }

/** The parts of a change that name other things, and the bytes around them. */
export interface ChangeParts {
  parents: string[]
  actor: string
  /** The sequence number, the first counter, the time and the message. */
  header: Uint8Array
  /** The other actors that its operations name, in order. */
  others: string[]
  /** The operations. */
  table: Uint8Array
}

export class Change implements ChangeParts {
  readonly bytes: Uint8Array
  readonly hash: string
  readonly parents: string[]
  readonly actor: string
  readonly header: Uint8Array
  readonly others: string[]
  readonly table: Uint8Array
  readonly seq: number
  readonly startOp: number
  /** In seconds. */
  readonly time: number
  readonly message: Uint8Array
  readonly #columns: Columns

  /** @throws {@link SkepError} `MALFORMED` or `LIMIT_EXCEEDED` */
  constructor(bytes: Uint8Array, hash: Uint8Array = sha256(bytes.subarray(MAGIC.length + CHECKSUM_SIZE))) {
    const body = bodyOf(bytes, 'change')
    const reader = new Reader(body, 'The change')
    if (!equalBytes(bytes.subarray(MAGIC.length, MAGIC.length + CHECKSUM_SIZE), hash.subarray(0, CHECKSUM_SIZE)))
      throw new SkepError('MALFORMED', 'The change does not match its checksum.')
    this.bytes = bytes
    this.hash = toHex(hash)
    this.parents = reader.list(() => toHex(reader.raw(HASH_SIZE)))
    this.actor = toHex(reader.bytes())
    const start = reader.offset
    this.seq = reader.uint()
    this.startOp = reader.uint()
    this.time = reader.int()
    this.message = reader.bytes()
    this.header = body.subarray(start, reader.offset)
    this.others = reader.list(() => toHex(reader.bytes()))
    this.table = body.subarray(reader.offset)
    this.#columns = new Columns(reader, readLayout(reader), checkChangeSize)
  }

  static from(parts: ChangeParts): Change {
    const parents = list(parts.parents.map((hash) => fromHex(hash)))
    return Change.fromBody(concatBytes([parents, field(fromHex(parts.actor)), afterActor(parts)]))
  }

  /** @param body - All that follows the change's length. */
  static fromBody(body: Uint8Array): Change {
    const hashed = concatBytes([Uint8Array.of(CHUNK_TYPE.change), field(body)])
    const hash = sha256(hashed)
    return new Change(concatBytes([MAGIC, hash.subarray(0, CHECKSUM_SIZE), hashed]), hash)
  }

  /** The number of operations. */
  get size(): number {
    return this.#columns.rows(COLUMN.action)
  }

  get expandedBytes(): number {
    return this.bytes.length + this.#columns.expandedBytes
  }

  get maxOp(): number {
    return this.startOp + this.size - 1
  }

  operations(): Generator<Operation> {
    return readOperations(this.#columns, [this.actor, ...this.others], this.startOp)
  }
}

/** All the bytes of a change that follow its actor. */
export function afterActor({ header, others, table }: ChangeParts): Uint8Array {
  return concatBytes([header, list(others.map((actor) => field(fromHex(actor)))), table])
}

/** What is inside one of Automerge's chunks. Nothing may follow it, since Automerge would load that too. */
export function bodyOf(bytes: Uint8Array, name: keyof typeof CHUNK_TYPE): Uint8Array {
  const reader = new Reader(bytes, `The ${name}`)
  const start = reader.raw(MAGIC.length + CHECKSUM_SIZE + 1)
  if (!equalBytes(start.subarray(0, MAGIC.length), MAGIC) || start.at(-1) !== CHUNK_TYPE[name])
    throw new SkepError('MALFORMED', `It has data that is no ${name}.`)
  const body = reader.bytes()
  reader.finish()
  return body
}
