import { concatBytes } from '@skep/hex'
import { encodeFields, FieldReader } from '@skep/internal/fields'

/** Adds the kinds of field that Automerge's format has and Skep's others do not. */
export class Reader extends FieldReader {
  readonly #source: Uint8Array

  constructor(source: Uint8Array, subject: string) {
    super(source, subject)
    this.#source = source
  }

  /** A signed LEB128 integer. */
  int(): number {
    const start = this.offset
    const value = this.uint()
    const end = this.offset
    return (this.#source[end - 1] as number) & 64 ? value - 128 ** (end - start) : value
  }

  /** Items that follow their count. `item` must read at least one byte. */
  list<T>(item: () => T): T[] {
    const items: T[] = []
    for (let count = this.uint(); count > 0; count--) items.push(item())
    return items
  }

  rest(): Uint8Array {
    return this.raw(this.#source.length - this.offset)
  }
}

/** A number, or bytes after their length. */
export function field(value: number | Uint8Array): Uint8Array {
  return encodeFields([value])
}

export function list(items: readonly Uint8Array[]): Uint8Array {
  return concatBytes([field(items.length), ...items])
}
