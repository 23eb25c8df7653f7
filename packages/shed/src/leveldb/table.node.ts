/** LevelDB's table format: checked blocks of sorted keys, an index of them, and a footer. */
import { readFileSync } from 'node:fs'
import { uncompress } from 'snappyjs'
import { countWhile } from '../backends/memory.js'
import { readPart } from '../folder/files.node.js'
import { crc32c, Fields, mask, mend, type Version } from './coding.node.js'

const FOOTER_SIZE = 48
const TRAILER_SIZE = 5
const MAGIC = 0xdb4775248b80fb57n
const LARGEST_BLOCK = 1 << 30

interface Handle {
  offset: number
  size: number
}

/** No key in the block comes after `last`, and none in the next block comes before it. */
type Block = Handle & { last: string }
type Read = (offset: number, size: number) => Buffer

/** Whether every block of a table matches its checksum. LevelDB does not look, and may abort on one that does not. */
export function isSoundTable(file: Buffer): boolean {
  const read: Read = (offset, size) => file.subarray(offset, offset + size)
  try {
    return readFooter(read, file.length).every(
      (list) =>
        isSound(read, list) &&
        entriesOf(readBlock(read, list)).every(([, handle]) => isSound(read, readHandle(new Fields(handle)))),
    )
  } catch {
    return false
  }
}

/** Reads a table without LevelDB. A flipped bit is put right, and `onLoss` hears of any other damage. */
export class Table {
  readonly #path: string
  readonly #size: number
  readonly #onLoss: () => void
  readonly #read: Read
  #blocks: Block[] | undefined
  #recent: { block: Block; versions: Version[] } | undefined

  constructor(path: string, size: number, onLoss: () => void) {
    this.#path = path
    this.#size = size
    this.#onLoss = onLoss
    this.#read = (offset, length) => readPart(path, offset, Math.min(length, size))
  }

  /** The versions of the keys from `gte` up to, but without, `lt`. */
  *scan(gte: string, lt: string, reverse: boolean): Generator<Version> {
    this.#blocks ??= this.#listBlocks()
    const before = (key: string): number => countWhile(this.#blocks ?? [], ({ last }) => last < key)
    const [first, last] = [before(gte), Math.min(before(lt), this.#blocks.length - 1)]
    for (let i = 0; i <= last - first; i++) {
      const versions = this.#load(this.#blocks[reverse ? last - i : first + i] as Block)
      const wanted = versions.filter(({ key }) => key >= gte && key < lt)
      yield* reverse ? wanted.reverse() : wanted
    }
  }

  #load(block: Block): Version[] {
    if (this.#recent?.block === block) return this.#recent.versions
    try {
      this.#recent = { block, versions: versionsOf(readBlock(this.#read, block)) }
      return this.#recent.versions
    } catch (error) {
      if (isSystemError(error)) throw error
      this.#onLoss()
      return []
    }
  }

  #listBlocks(): Block[] {
    try {
      const [, index] = readFooter(this.#read, this.#size)
      return entriesOf(readBlock(this.#read, index)).map(([key, handle]) => ({
        last: key.slice(0, -8),
        ...readHandle(new Fields(handle)),
      }))
    } catch (error) {
      if (isSystemError(error)) throw error
      const { blocks, isComplete } = findBlocks(readFileSync(this.#path))
      if (!isComplete) this.#onLoss()
      return blocks
    }
  }
}

/** Without the index, a block's end shows by the checksum after it. The first one that has no keys is the filter. */
function findBlocks(file: Buffer): { blocks: Block[]; isComplete: boolean } {
  const blocks: Block[] = []
  const read: Read = (offset, size) => file.subarray(offset, offset + size)
  for (let offset = 0, summed = 0, sum = 0, at = 1; at + TRAILER_SIZE <= file.length; at++) {
    if ((file[at] as number) > 1) continue
    sum = crc32c(file.subarray(summed, at + 1), sum)
    summed = at + 1
    if (mask(sum) !== file.readUInt32LE(at + 1)) continue
    const handle = { offset, size: at - offset }
    try {
      blocks.push({ ...handle, last: (versionsOf(readBlock(read, handle)).at(-1) as Version).key })
    } catch {
      return { blocks, isComplete: true }
    }
    at += TRAILER_SIZE
    ;[offset, summed, sum] = [at, at, 0]
  }
  return { blocks, isComplete: false }
}

function readFooter(read: Read, size: number): [meta: Handle, index: Handle] {
  const footer = read(Math.max(0, size - FOOTER_SIZE), FOOTER_SIZE)
  if (footer.readBigUInt64LE(FOOTER_SIZE - 8) !== MAGIC) throw new RangeError('The table has no footer.')
  const fields = new Fields(footer)
  return [readHandle(fields), readHandle(fields)]
}

function readHandle(fields: Fields): Handle {
  return { offset: fields.varint(), size: fields.varint() }
}

function isSound(read: Read, { offset, size }: Handle): boolean {
  const stored = read(offset, size + TRAILER_SIZE)
  return mask(crc32c(stored.subarray(0, size + 1))) === stored.readUInt32LE(size + 1)
}

function readBlock(read: Read, { offset, size }: Handle): Buffer {
  const stored = read(offset, size + TRAILER_SIZE)
  const [found, sum] = [stored.subarray(0, size + 1), stored.readUInt32LE(size + 1)]
  const block = mask(crc32c(found)) === sum ? found : mend(found, sum)
  if (block === undefined) throw new RangeError('A block does not match its checksum.')
  const content = block.subarray(0, size)
  return block[size] === 0 ? content : Buffer.from(uncompress(content, LARGEST_BLOCK))
}

/** Each key begins with some bytes of the one before it. A list of offsets, and their count, ends the block. */
function entriesOf(block: Buffer): [key: string, value: Buffer][] {
  const end = block.length - 4 * (block.readUInt32LE(block.length - 4) + 1)
  if (end < 0) throw new RangeError('A block has too many offsets.')
  const entries: [string, Buffer][] = []
  for (let fields = new Fields(block.subarray(0, end)), key = ''; !fields.done; ) {
    const [shared, added, size] = [fields.varint(), fields.varint(), fields.varint()]
    key = key.slice(0, shared) + fields.bytes(added).toString('latin1')
    entries.push([key, fields.bytes(size)])
  }
  return entries
}

/** A stored key ends in its kind, put or deletion, and seven bytes of its sequence number. */
function versionsOf(block: Buffer): Version[] {
  return entriesOf(block).map(([key, value]) => {
    const tail = Buffer.from(key.slice(-8), 'latin1')
    if (key.length < 8 || tail.readUInt8(0) > 1) throw new RangeError('A key is neither put nor deleted.')
    return { key: key.slice(0, -8), sequence: tail.readUIntLE(1, 6), value: tail[0] === 1 ? value : undefined }
  })
}

function isSystemError(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).syscall !== undefined
}
