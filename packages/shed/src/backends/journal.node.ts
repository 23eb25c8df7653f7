import { closeSync, constants, ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { allocateBytes } from '@skep/internal/bytes'
import type { Change } from '../backend.js'

/** `length[4] ‖ CRC-32[4] ‖ write number[6]`, then `key length[4] ‖ value length[4] ‖ key ‖ value` for each change. */
const HEADER_SIZE = 14
const DELETED = 0xffffffff

/** A file of numbered writes, appended without leaving this thread. */
export class Journal {
  readonly #file: number
  #size = 0

  constructor(path: string) {
    this.#file = openSync(path, constants.O_RDWR | constants.O_CREAT, 0o600)
  }

  get size(): number {
    return this.#size
  }

  /** The writes that directly follow number `after`. They end at a gap or a torn record, and appending goes on there. */
  recover(after: number): Change[][] {
    const bytes = readFileSync(this.#file)
    const writes: Change[][] = []
    while (this.#size + HEADER_SIZE <= bytes.length) {
      const record = bytes.subarray(this.#size, this.#size + bytes.readUInt32LE(this.#size))
      if (record.length < HEADER_SIZE || crc32(record.subarray(8)) !== record.readUInt32LE(4)) break
      if (record.readUIntLE(8, 6) !== after + writes.length + 1) break
      writes.push(changesIn(record))
      this.#size += record.length
    }
    ftruncateSync(this.#file, this.#size)
    return writes
  }

  /** Returns a copy of the changes. If it throws, the next record overwrites what there is of this one. */
  append(number: number, changes: readonly Change[]): Change[] {
    const record = toBuffer(allocateBytes(HEADER_SIZE + sizeOf(changes)))
    let at = HEADER_SIZE
    for (const { key, value } of changes) {
      record.writeUInt32LE(key.length, at)
      record.writeUInt32LE(value?.length ?? DELETED, at + 4)
      record.set(key, at + 8)
      if (value) record.set(value, at + 8 + key.length)
      at += 8 + key.length + (value?.length ?? 0)
    }
    record.writeUInt32LE(record.length, 0)
    record.writeUIntLE(number, 8, 6)
    record.writeUInt32LE(crc32(record.subarray(8)), 4)
    for (let done = 0; done < record.length; )
      done += writeSync(this.#file, record, done, record.length - done, this.#size + done)
    this.#size += record.length
    return changesIn(record)
  }

  clear(): void {
    ftruncateSync(this.#file)
    this.#size = 0
  }

  close(): void {
    closeSync(this.#file)
  }
}

export function toBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

export function sizeOf(changes: readonly Change[]): number {
  return changes.reduce((size, { key, value }) => size + 8 + key.length + (value?.length ?? 0), 0)
}

function changesIn(record: Buffer): Change[] {
  const changes: Change[] = []
  const view = (start: number, length: number): Uint8Array =>
    new Uint8Array(record.buffer, record.byteOffset + start, length)
  for (let at = HEADER_SIZE; at < record.length; ) {
    const [keyLength, valueLength] = [record.readUInt32LE(at), record.readUInt32LE(at + 4)]
    const value = valueLength === DELETED ? undefined : view(at + 8 + keyLength, valueLength)
    changes.push({ key: view(at + 8, keyLength), value })
    at += 8 + keyLength + (value?.length ?? 0)
  }
  return changes
}
