import { join } from 'node:path'
import type { Entry, KeyRange } from '../backend.js'
import { countWhile, toText } from '../backends/memory.js'
import type { Version } from './coding.node.js'
import type { Survey, TableFile } from './survey.node.js'
import { Table } from './table.node.js'

/** Comes after every key, whose characters are bytes. */
const END = '\u0100'

/** Reads a LevelDB from its files and changes none of them. LevelDB itself cannot open a database without writing. */
export class LevelReader {
  readonly files: TableFile[]
  readonly #tables: { table: Table; smallest: string; largest: string }[]
  readonly #logged = new Map<string, Version>()
  #sorted: Version[] | undefined

  /** @param onLoss - Hears of a table with a part that cannot be read. Unless it throws, the part is passed over. */
  constructor({ folder, tables, logged }: Survey, onLoss: (file: string) => void) {
    this.files = tables
    this.#tables = tables.map(({ file, size, smallest = '', largest = END }) => ({
      table: new Table(join(folder, file), size, () => onLoss(file)),
      smallest,
      largest,
    }))
    for (const version of logged) this.#logged.set(version.key, version)
  }

  get(key: Uint8Array): Uint8Array | undefined {
    const text = toText(key)
    const logged = this.#logged.get(text)
    const [newest] = merge([...this.#scanTables(text, `${text}\0`, false), (logged ? [logged] : []).values()], false)
    return newest?.value && new Uint8Array(newest.value)
  }

  range({ gte, lt, limit, reverse }: KeyRange & { limit: number; reverse: boolean }): Entry[] {
    const entries: Entry[] = []
    for (const { key, value } of this.scan(toText(gte), toText(lt), reverse)) {
      if (entries.length >= limit) break
      if (value) entries.push([new Uint8Array(Buffer.from(key, 'latin1')), new Uint8Array(value)])
    }
    return entries
  }

  /** The newest version of each key in the range, deletions included. */
  scan(gte = '', lt: string = END, reverse = false): Generator<Version> {
    this.#sorted ??= [...this.#logged.values()].sort((a, b) => (a.key < b.key ? -1 : 1))
    const sorted = this.#sorted
    const logged = sorted.slice(...[gte, lt].map((bound) => countWhile(sorted, ({ key }) => key < bound)))
    return merge([...this.#scanTables(gte, lt, reverse), (reverse ? logged.reverse() : logged).values()], reverse)
  }

  #scanTables(gte: string, lt: string, reverse: boolean): Iterator<Version>[] {
    return this.#tables
      .filter(({ smallest, largest }) => smallest < lt && largest >= gte)
      .map(({ table }) => table.scan(gte, lt, reverse))
  }
}

function* merge(sources: Iterator<Version>[], reverse: boolean): Generator<Version> {
  // The one whose turn is next comes last.
  const heads: { version: Version; source: Iterator<Version> }[] = []
  const advance = (source: Iterator<Version>): void => {
    const { done, value: version } = source.next()
    if (done) return
    const at = countWhile(heads, (head) => (reverse ? head.version.key < version.key : head.version.key > version.key))
    heads.splice(at, 0, { version, source })
  }
  sources.forEach(advance)
  let newest: Version | undefined
  for (let head = heads.pop(); head !== undefined; head = heads.pop()) {
    const { version, source } = head
    if (newest !== undefined && newest.key !== version.key) yield newest
    if (newest?.key !== version.key || newest.sequence < version.sequence) newest = version
    advance(source)
  }
  if (newest !== undefined) yield newest
}
