/**
 * The compressed columns of Automerge's binary format. A few bytes can stand for billions of rows, so columns are
 * measured here before Automerge or anything else expands them.
 */
import { decodeUtf8 } from '@skep/hex'
import { inflate } from './inflate.js'
import { checkExpandedSize } from './limits.js'
import { Reader } from './reader.js'

export type Layout = { spec: number; length: number }[]

const KIND = { group: 0, delta: 3, boolean: 4, string: 5, raw: 7 }
const KIND_BITS = 7
const DEFLATED = 8

export function readLayout(reader: Reader): Layout {
  return reader.list(() => ({ spec: reader.uint(), length: reader.uint() }))
}

/** A table whose size is known to be within the limits. A column is named by its number in Automerge's format. */
export class Columns {
  readonly #data = new Map<number, Uint8Array>()
  readonly #rows = new Map<number, number>()
  #bytes = 0

  /** @throws {@link SkepError} `LIMIT_EXCEEDED` or `MALFORMED` */
  constructor(reader: Reader, layout: Layout, checkRows: (rows: number) => void) {
    for (const { spec, length } of layout) {
      const stored = reader.raw(length)
      const column = spec & DEFLATED ? spec - DEFLATED : spec
      const data = column === spec ? stored : inflate(stored, (bytes) => this.#spend(bytes))
      if (this.#data.has(column)) throw reader.malformed('has a column twice')
      this.#data.set(column, data)
      let [count, members] = [0, 0]
      this.#eachRun(column, (repeats, value) => {
        count += repeats
        if (value instanceof Uint8Array) this.#spend(repeats * value.length)
        else if ((column & KIND_BITS) === KIND.group) members += repeats * (value ?? 0)
      })
      checkRows(Math.max(count, members))
      this.#rows.set(column, count)
    }
  }

  /** How many bytes the table's deflated columns and repeated strings expand to. */
  get expandedBytes(): number {
    return this.#bytes
  }

  rows(column: number): number {
    return this.#rows.get(column) ?? 0
  }

  raw(column: number): Uint8Array {
    return this.#data.get(column) ?? new Uint8Array(0)
  }

  /** Booleans are 0 and 1, and a row with no value is -1. */
  numbers(column: number, length: number = this.rows(column)): Float64Array {
    const values = new Float64Array(length).fill(-1)
    const isDelta = (column & KIND_BITS) === KIND.delta
    let [row, sum] = [0, 0]
    this.#eachRun(column, (repeats, value) => {
      const end = Math.min(row + repeats, length)
      for (; typeof value === 'number' && row < end; row++) {
        sum += value
        values[row] = isDelta ? sum : value
      }
      row = end
    })
    return values
  }

  strings(column: number, length: number): (string | undefined)[] {
    const values = new Array<string | undefined>(length)
    let row = 0
    this.#eachRun(column, (repeats, value) => {
      if (value instanceof Uint8Array) values.fill(decodeUtf8(value), row, row + repeats)
      row += repeats
    })
    return values
  }

  #eachRun(column: number, visit: (repeats: number, value: number | Uint8Array | undefined) => void): void {
    const kind = column & KIND_BITS
    if (kind === KIND.raw) return
    const reader = new Reader(this.raw(column), 'A column')
    if (kind === KIND.boolean) for (let value = 0; !reader.done; value ^= 1) visit(reader.uint(), value)
    const next = (): number | Uint8Array => {
      if (kind === KIND.string) return reader.bytes()
      return kind === KIND.delta ? reader.int() : reader.uint()
    }
    while (!reader.done) {
      const count = reader.int()
      if (count > 0) visit(count, next())
      else if (count === 0) visit(reader.uint(), undefined)
      else for (let i = count; i < 0; i++) visit(1, next())
    }
  }

  #spend(bytes: number): void {
    this.#bytes += bytes
    checkExpandedSize(this.#bytes)
  }
}
