/** Where in the packs each value is. One row has the places of 32 keys that differ only in their last five bits. */
import type { Change, Entry } from '../backend.js'
import { toBuffer } from './files.node.js'
import { PLACES } from './keys.node.js'
import { EXTENT_SIZE, type Extent, NO_EXTENT, readExtent, writeExtent } from './records.node.js'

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

  static async load(
    keys: readonly Uint8Array[],
    getMany: (keys: Uint8Array[]) => Promise<(Uint8Array | undefined)[]>,
  ): Promise<Places> {
    const places = new Places(keys)
    const stored = await getMany(places.#distinct.map(({ key }) => key))
    for (const [i, { slots }] of places.#distinct.entries()) slots.set(stored[i] ?? [])
    return places
  }

  private constructor(keys: readonly Uint8Array[]) {
    const rows = new Map<string, Row>()
    let row: Row | undefined
    this.#keys = keys
    this.#rows = keys.map((key, i) => {
      if (row !== undefined && shareRow(key, keys[i - 1] as Uint8Array)) return row
      const rowKey = Buffer.concat([PLACES, key])
      rowKey[rowKey.length - 1] = (key.at(-1) as number) & -SLOTS
      const text = rowKey.toString('latin1')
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
    const key = this.#keys[i] as Uint8Array
    return ((key[key.length - 1] as number) % SLOTS) * EXTENT_SIZE
  }
}

/** The keys that a stored row has places for. */
export function placesIn([rowKey, slots]: Entry): { key: Uint8Array; place: Extent }[] {
  return Array.from({ length: slots.length / EXTENT_SIZE }, (_, slot) => {
    const key = rowKey.slice(PLACES.length)
    key[key.length - 1] = (key.at(-1) as number) + slot
    return { key, place: readExtent(toBuffer(slots), slot * EXTENT_SIZE) }
  }).filter(({ place }) => place.size > 0)
}

function shareRow(a: Uint8Array, b: Uint8Array): boolean {
  const last = a.length - 1
  if (a.length !== b.length || ((a[last] as number) ^ (b[last] as number)) >= SLOTS) return false
  for (let i = 0; i < last; i++) if (a[i] !== b[i]) return false
  return true
}
