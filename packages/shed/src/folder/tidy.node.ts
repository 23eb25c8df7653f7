/** Gives space back by copying what is still in use out of files, and deleting those. */
import { readFileSync } from 'node:fs'
import { equalBytes } from '@skep/hex'
import type { Change, Entry } from '../backend.js'
import { toText } from '../backends/memory.js'
import { checkTables } from '../leveldb/survey.node.js'
import { filesDamaged } from './errors.node.js'
import type { Folder } from './folder.node.js'
import { below, infoRow, PLACES } from './keys.node.js'
import { placesIn } from './places.node.js'
import { decodeFrame, decodeValue, FRAME, mendRecord, recordAt, VALUE } from './records.node.js'

/** Runs a step while nothing else writes. Other writes get their turn between steps. */
export type InTurn = <T>(step: () => Promise<T>) => Promise<T>

/** At most this much is copied before the files that it came from are deleted. */
const LARGEST_ROUND = 1 << 30
const VALUES_PER_STEP = 512

/** The keys that have their values in packs, with the number of the pack, a page at a time. */
export async function* listPacked(folder: Folder): AsyncGenerator<{ key: Uint8Array; pack: number }[]> {
  for await (const page of folder.rows.pages(below(PLACES), VALUES_PER_STEP / 32))
    yield page.flatMap(placesIn).map(({ key, place }) => ({ key, pack: place.file }))
}

/** The value in a record, if that is sound and is the one for `key`. */
export function soundValue(key: Uint8Array, record: Buffer | undefined): Uint8Array | undefined {
  const entry = record && recordAt(record, 0, VALUE) && decodeValue(record)
  return entry && equalBytes(entry[0], key) ? entry[1] : undefined
}

/**
 * Empties and deletes packs. One with a damaged value stays, unless `evenDamaged`: then a flipped bit is put right, and
 * any other damaged value is left empty.
 */
export async function emptyPacks(folder: Folder, inTurn: InTurn, packs: number[], evenDamaged = false): Promise<void> {
  const used = (pack: number): number => folder.packs.used.get(pack) ?? 0
  const waiting = packs.toSorted((a, b) => used(b) - used(a))
  if (packs.length > 0) await inTurn(async () => folder.packFiles.endAfter(Math.max(...packs)))
  while (waiting.length > 0) {
    // Those that need no copying go first, which makes room for the others.
    let budget = used(waiting.at(-1) as number) === 0 ? 0 : roundSize(folder)
    const round = new Set<number>()
    do {
      budget -= used(waiting.at(-1) as number)
      round.add(waiting.pop() as number)
    } while (waiting.length > 0 && used(waiting.at(-1) as number) <= budget)

    for await (const page of listPacked(folder)) {
      const values = page.filter(({ pack }) => round.has(pack))
      if (values.length === 0) continue
      await inTurn(async () => {
        const records = await folder.packs.readRecords(values.map(({ key }) => key))
        const moves: Change[] = []
        for (const [i, { key, pack }] of values.entries()) {
          const record = records[i]
          if (record === undefined) continue
          const value = soundValue(key, record)
          if (value || evenDamaged) moves.push({ key, value: value ?? soundValue(key, mendRecord(record)) ?? EMPTY })
          else round.delete(pack)
        }
        await folder.packs.write(moves, [])
      })
    }
    await folder.settle()
    for (const pack of round) folder.packFiles.remove(pack)
  }
}

const EMPTY = /* @__PURE__ */ new Uint8Array(0)

/** Rewrites the journal, oldest file first, so that a deletion can go once all that it deleted has. */
export async function rewriteJournal(folder: Folder, inTurn: InTurn): Promise<void> {
  const { journal, rows } = folder
  // The index decides what is kept, and its mistakes would replace the only other copy.
  const problems = checkTables(folder.path, folder.level.tables())
  if (problems.length > 0) throw filesDamaged(folder.name, problems)
  const { first } = await folder.info()
  const files = await inTurn(async () => {
    const all = [...journal.sizes.keys()]
    journal.endAfter(all.at(-1) ?? 0)
    return all
  })
  let [budget, size, expected] = [roundSize(folder), 0, first]
  for (const file of files) {
    if (file > expected) throw filesDamaged(folder.name, [{ file: journal.name(expected), problem: 'missing' }])
    expected = Math.max(expected, file + 1)
    const copied = file < first ? 0 : await inTurn(() => copyLiveRows(folder, file))
    size += copied
    budget -= copied
    if (budget > 0 && file !== files.at(-1)) continue
    await inTurn(async () => rows.write([infoRow({ ...(await folder.info()), first: expected, size })]))
    await folder.settle()
    for (const done of files) if (done <= file && journal.sizes.has(done)) journal.remove(done)
    budget = roundSize(folder)
  }
}

async function copyLiveRows({ name, journal, rows }: Folder, file: number): Promise<number> {
  const bytes = readFileSync(journal.path(file))
  const latest = new Map<string, Change>()
  for (let at = 0; at < bytes.length; ) {
    const record = recordAt(bytes, at, FRAME)
    const frame = record && decodeFrame(record)
    if (!record || !frame) throw filesDamaged(name, [{ file: journal.name(file), problem: 'damaged' }])
    for (const change of frame.changes) latest.set(toText(change.key), change)
    at += record.length
  }
  const puts = [...latest.values()].flatMap(({ key, value }): Entry[] => (value ? [[key, value]] : []))
  const current = await rows.getMany(puts.map(([key]) => key))
  const live = puts.filter(([, value], i) => current[i] && equalBytes(current[i], value))
  return live.length > 0 ? rows.record(live.map(([key, value]) => ({ key, value }))).length : 0
}

function roundSize({ room }: Folder): number {
  return Math.min(LARGEST_ROUND, room.free / 4)
}
