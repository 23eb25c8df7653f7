import { equalBytes } from '@skep/hex'
import type { Change, PackedChange } from '../backend.js'
import { uint } from '../codecs.js'
import { below, USED, usedKey } from './keys.node.js'
import { Places, placeOf } from './places.node.js'
import { decodeValue, type Extent, encodeValues, NO_EXTENT, valueSize } from './records.node.js'
import type { Rows } from './rows.node.js'
import type { Series } from './series.node.js'
import { Window } from './window.node.js'

const LARGEST_READ = 4 << 20
const NOTHING = /* @__PURE__ */ Buffer.alloc(0)

/** Large values, in files of their own where they are written once. The rows only say where each one is. */
export class Packs {
  /** How many bytes of each pack are in use. */
  readonly used: Map<number, number> = new Map()
  /** Whether a value may also be in a row, as all were in 0.1.0. */
  mayBeInRows = true
  readonly #files: Series
  readonly #rows: Rows
  readonly #window: Window
  #usedTotal = 0

  constructor(files: Series, rows: Rows) {
    this.#files = files
    this.#rows = rows
    this.#window = new Window(files)
  }

  async load(): Promise<void> {
    for await (const page of this.#rows.pages(below(USED))) {
      for (const [key, value] of page) this.#count(uint.decode(key.subarray(USED.length)), uint.decode(value))
    }
    // A pack that has been lost or cut short must not be written to again.
    for (const [pack, used] of this.used) if (used > (this.#files.sizes.get(pack) ?? 0)) this.#files.endAfter(pack)
  }

  get unused(): number {
    return this.#files.total - this.#usedTotal
  }

  /** A value that is damaged may come back changed, or empty. It has a checksum or a seal of its own to show that. */
  async getMany(keys: readonly Uint8Array[]): Promise<(Uint8Array | undefined)[]> {
    const only = keys.length === 1 ? (keys[0] as Uint8Array) : undefined
    const place = only && placeOf(only, this.#rows)
    if (only && place) return [valueIn(await this.#window.read(place), only)]

    const records = await this.readRecords(keys)
    const others = keys.filter((_, i) => records[i] === undefined)
    const inRows = others.length > 0 ? await this.#rows.getMany(others) : []
    let next = 0
    return records.map((record, i) => (record ? valueIn(record, keys[i] as Uint8Array) : inRows[next++]))
  }

  /** The record of each key that has a place. Neighbours are read together. */
  async readRecords(keys: readonly Uint8Array[]): Promise<(Buffer | undefined)[]> {
    const places = await Places.load(keys, this.#rows)
    const runs: (Extent & { members: number[] })[] = []
    for (let i = 0; i < keys.length; i++) {
      const [place, run] = [places.get(i), runs.at(-1)]
      if (place === undefined) continue
      if (run?.file === place.file && run.offset + run.size === place.offset && run.size < LARGEST_READ) {
        run.size += place.size
        run.members.push(i)
      } else runs.push({ ...place, members: [i] })
    }
    const reads = runs.map((run) => this.#files.read(run))
    const contents = reads.some((read) => read instanceof Promise) ? await Promise.all(reads) : (reads as Buffer[])
    const records: (Buffer | undefined)[] = keys.map(() => undefined)
    runs.forEach((run, r) => {
      for (const i of run.members) {
        const { offset, size } = places.get(i) as Extent
        records[i] = (contents[r] ?? NOTHING).subarray(offset - run.offset, offset - run.offset + size)
      }
    })
    return records
  }

  /** Applies changes to packed values, and `others` to rows, atomically. Only one may run at a time. */
  async write(changes: readonly PackedChange[], others: readonly Change[]): Promise<void> {
    const places = await Places.load(
      changes.map(({ key }) => key),
      this.#rows,
    )
    const records = encodeValues(changes)
    const packed = records.length > 0 ? this.#files.append(records) : NO_EXTENT
    const rows = [...others]
    const used = new Map<number, number>()
    const count = (pack: number, bytes: number): void =>
      void used.set(pack, Math.max(0, (used.get(pack) ?? this.used.get(pack) ?? 0) + bytes))
    if (packed.size > 0) count(packed.file, packed.size)

    let offset = packed.offset
    changes.forEach((change, i) => {
      const { key, value } = change
      const [old, size] = [places.get(i), valueSize(change)]
      if (old) count(old.file, -old.size)
      if (this.mayBeInRows || (!old && !value)) rows.push({ key, value: undefined })
      places.set(i, value && { file: packed.file, offset, size })
      offset += size
    })
    for (const [pack, bytes] of used)
      rows.push({ key: usedKey(pack), value: bytes > 0 ? uint.encode(bytes) : undefined })
    try {
      this.#rows.write(rows.concat(places.changes()), packed)
    } catch (error) {
      if (packed.size > 0) this.#files.undo(packed)
      throw error
    }
    for (const [pack, bytes] of used) this.#count(pack, bytes)
  }

  #count(pack: number, bytes: number): void {
    this.#usedTotal += bytes - (this.used.get(pack) ?? 0)
    if (bytes > 0) this.used.set(pack, bytes)
    else this.used.delete(pack)
  }
}

function valueIn(record: Buffer, key: Uint8Array): Uint8Array {
  const entry = decodeValue(record)
  return entry && equalBytes(entry[0], key) ? entry[1] : new Uint8Array(0)
}
