/** Where in the packs each value is. One row has the places of 32 keys that differ only in their last five bits. */
import { allocateBytes } from '@skep/internal/bytes'
import type { Change, Entry } from '../backend.js'
import { toText } from '../backends/memory.js'
import { toBuffer } from './files.node.js'
import { PLACES } from './keys.node.js'
import { EXTENT_SIZE, type Extent, NO_EXTENT, readExtent, writeExtent } from './records.node.js'
import type { Rows } from './rows.node.js'

const SLOTS = 32

interface Row {
  key: Uint8Array
  slots: Buffer
  isChanged: boolean
}

/** The places of some keys, to be read and changed. */
export class Places {
  readonly #keys: readonly Uint8Array[]
  /** The row of each key. */
  readonly #rows: Row[]
  readonly #distinct: Row[]

  static async load(keys: readonly Uint8Array[], rows: Rows): Promise<Places> {
    const places = new Places(keys)
    const wanted = places.#distinct.map(({ key }) => key)
    // A small write needs one or two rows, and no copy of them.
    const stored = wanted.length <= 2 ? wanted.map((key) => rows.peek(key)) : await rows.getMany(wanted)
    stored.forEach((slots, i) => void (slots && places.#distinct[i]?.slots.set(slots)))
    return places
  }

  private constructor(keys: readonly Uint8Array[]) {
    const rows = new Map<string, Row>()
    let row: Row | undefined
    this.#keys = keys
    this.#rows = keys.map((key, i) => {
      if (row !== undefined && shareRow(key, keys[i - 1] as Uint8Array)) return row
      const rowKey = rowKeyOf(key)
      const text = toText(rowKey)
      row = rows.get(text) ?? { key: rowKey, slots: Buffer.allocUnsafe(SLOTS * EXTENT_SIZE).fill(0), isChanged: false }
      rows.set(text, row)
      return row
    })
    this.#distinct = [...rows.values()]
  }

  /** The place of the key at index `i`. */
  get(i: number): Extent | undefined {
    const place = readExtent((this.#rows[i] as Row).slots, this.#offset(i))
    return place.size > 0 ? place : undefined
  }

  set(i: number, place: Extent = NO_EXTENT): void {
    const row = this.#rows[i] as Row
    writeExtent(row.slots, this.#offset(i), place)
    row.isChanged = true
  }

  changes(): Change[] {
    return this.#distinct
      .filter(({ isChanged }) => isChanged)
      .map(({ key, slots }) => {
        let end = slots.length
        while (end > 0 && slots.readUInt32LE(end - 4) === 0) end -= EXTENT_SIZE
        return { key, value: end > 0 ? slots.subarray(0, end) : undefined }
      })
  }

  #offset(i: number): number {
    return slotOffset(this.#keys[i] as Uint8Array)
  }
}

/** The place of one key, for less than {@link Places} takes. */
export function placeOf(key: Uint8Array, rows: Rows): Extent | undefined {
  const [slots, at] = [rows.peek(rowKeyOf(key)), slotOffset(key)]
  const place = slots && at < slots.length ? readExtent(toBuffer(slots), at) : NO_EXTENT
  return place.size > 0 ? place : undefined
}

/** The keys that a stored row has places for. */
export function placesIn([rowKey, slots]: Entry): { key: Uint8Array; place: Extent }[] {
  return Array.from({ length: slots.length / EXTENT_SIZE }, (_, slot) => {
    const key = rowKey.slice(PLACES.length)
    key[key.length - 1] = (key.at(-1) as number) + slot
    return { key, place: readExtent(toBuffer(slots), slot * EXTENT_SIZE) }
  }).filter(({ place }) => place.size > 0)
}

function rowKeyOf(key: Uint8Array): Uint8Array {
  const rowKey = allocateBytes(PLACES.length + key.length)
  rowKey.set(PLACES)
  rowKey.set(key, PLACES.length)
  rowKey[rowKey.length - 1] = (key[key.length - 1] as number) & -SLOTS
  return rowKey
}

function slotOffset(key: Uint8Array): number {
  return ((key[key.length - 1] as number) % SLOTS) * EXTENT_SIZE
}

function shareRow(a: Uint8Array, b: Uint8Array): boolean {
  const last = a.length - 1
  if (a.length !== b.length || ((a[last] as number) ^ (b[last] as number)) >= SLOTS) return false
  for (let i = 0; i < last; i++) if (a[i] !== b[i]) return false
  return true
}
