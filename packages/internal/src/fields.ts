/** The two kinds of field that Skep's binary formats are made of: unsigned LEB128 integers, and bytes after their length. */
import { SkepError } from '@skep/errors'

export function uintSize(value: number): number {
  let size = 1
  for (let rest = value; rest >= 128; rest = Math.floor(rest / 128)) size++
  return size
}

export function bytesSize(length: number): number {
  return uintSize(length) + length
}

/** The fields in a new array: a number as an integer, and bytes after their length. */
export function encodeFields(fields: readonly (number | Uint8Array)[]): Uint8Array {
  let size = 0
  for (const field of fields) size += typeof field === 'number' ? uintSize(field) : bytesSize(field.length)
  const bytes = new Uint8Array(size)
  const writer = new FieldWriter(bytes)
  for (const field of fields) typeof field === 'number' ? writer.uint(field) : writer.bytes(field)
  return bytes
}

export class FieldWriter {
  readonly #target: Uint8Array
  #at = 0

  /** @param target - Has exactly the size of the fields to come. */
  constructor(target: Uint8Array) {
    this.#target = target
  }

  uint(value: number): void {
    let rest = value
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.#target[this.#at++] = (rest % 128) | 128
    this.#target[this.#at++] = rest
  }

  raw(bytes: Uint8Array): void {
    this.#target.set(bytes, this.#at)
    this.#at += bytes.length
  }

  bytes(bytes: Uint8Array): void {
    this.uint(bytes.length)
    this.raw(bytes)
  }
}

/** Reads bytes from their start to their end, and never past that. */
export class FieldReader {
  readonly #source: Uint8Array
  readonly #subject: string
  #at = 0

  /** @param subject - What errors call the bytes. */
  constructor(source: Uint8Array, subject = 'It') {
    this.#source = source
    this.#subject = subject
  }

  get done(): boolean {
    return this.#at === this.#source.length
  }

  /** How many bytes have been read. */
  get offset(): number {
    return this.#at
  }

  uint(): number {
    for (let value = 0, unit = 1; unit < 2 ** 49; unit *= 128) {
      const byte = this.#source[this.#at++]
      if (byte === undefined) throw this.#cutShort()
      value += (byte & 127) * unit
      if (byte < 128) return value
    }
    throw this.malformed('has a number of more than 49 bits')
  }

  /** A view, not a copy. */
  raw(length: number): Uint8Array {
    if (this.#at + length > this.#source.length) throw this.#cutShort()
    this.#at += length
    return this.#source.subarray(this.#at - length, this.#at)
  }

  bytes(): Uint8Array {
    return this.raw(this.uint())
  }

  /** Refuses bytes that are left over. */
  finish(): void {
    if (!this.done) throw this.malformed('has bytes after its end')
  }

  /** An error that names the place that has been read up to. */
  malformed(problem: string): SkepError {
    const offset = Math.min(this.#at, this.#source.length)
    return new SkepError('MALFORMED', `${this.#subject} ${problem}, before byte ${offset}.`, { details: { offset } })
  }

  #cutShort(): SkepError {
    return this.malformed('ends in the middle of a field')
  }
}

/** How one kind of value is laid out. `write` appends its pieces, so that they are copied together only once. */
export interface Field<T> {
  write(value: T, pieces: Uint8Array[]): void
  read(from: FieldReader): T
}

/** The fields of an object, one after another in the order given. */
export function struct<T>(fields: { [Name in keyof Required<T>]: Field<T[Name]> }): Field<T> {
  const names = Object.keys(fields) as (keyof T)[]
  return {
    write(value, pieces) {
      for (const name of names) fields[name].write(value[name], pieces)
    },
    read(from) {
      const value = {} as T
      for (const name of names) value[name] = fields[name].read(from)
      return value
    },
  }
}
