/**
 * Brings rows that only the index has into the journal and the packs: all those of a folder of 0.1.0, or of an index that
 * a repair has built. Each step is an ordinary write and the folder works between any two, so it can stop anywhere.
 */
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { equalBytes, fromHex, toHex } from '@skep/hex'
import { type Change, type Entry, storageFull } from '../backend.js'
import type { Folder } from './folder.node.js'
import { OLD_JOURNAL } from './journal.node.js'
import { APPLIED, below, infoRow, JOURNAL_INFO, OLD_APPLIED } from './keys.node.js'
import { frameSize } from './records.node.js'

/** The index gives back the space of moved values after this many bytes, so that the upgrade needs little room. */
const COMPACT_AFTER = 32 << 20
const END = /* @__PURE__ */ Uint8Array.of(255, 255)

/** Writes the schema that makes 0.1.0 refuse the folder, and makes sure of it before any write that 0.1.0 would miss. */
export async function leaveOldFormat(folder: Folder, schema: readonly Change[]): Promise<void> {
  folder.rows.write([...schema, { key: OLD_APPLIED, value: undefined }])
  await (folder.isOld ? folder.settle() : folder.checkpoint())
  folder.isOld = false
  rmSync(join(folder.path, OLD_JOURNAL), { force: true })
}

/** @param packed - The id of the collection whose values belong in packs. */
export async function finishUpgrade(folder: Folder, packed: number | undefined): Promise<void> {
  const { resumeAt, ...info } = await folder.info()
  if (resumeAt === undefined) return
  if (packed !== undefined) await moveToPacks(folder, packed)
  for await (const page of folder.rows.pages({ gte: fromHex(resumeAt), lt: END })) {
    const changes = toChanges(page).filter(({ key }) => !equalBytes(key, APPLIED) && !equalBytes(key, JOURNAL_INFO))
    if (!folder.room.take(frameSize(changes))) throw storageFull(folder.name, undefined)
    folder.rows.record(changes)
    folder.rows.write([infoRow({ ...info, resumeAt: toHex((page.at(-1) as Entry)[0]) })])
    if (folder.rows.backlog >= 1) await folder.checkpoint()
  }
  folder.rows.write([infoRow({ ...info, size: folder.journal.total })])
  folder.packs.mayBeInRows = false
}

async function moveToPacks(folder: Folder, id: number): Promise<void> {
  let { gte, lt } = below(Uint8Array.of(id))
  let moved = 0
  const compact = async (end: Uint8Array): Promise<void> => {
    await folder.checkpoint()
    await folder.level.compact({ gte, lt: end })
    ;[gte, moved] = [end, 0]
  }
  for await (const page of folder.rows.pages({ gte, lt })) {
    const changes = toChanges(page)
    const size = frameSize(changes)
    // A compaction rewrites the tables at either end of its range.
    if (moved > 0 && (moved > COMPACT_AFTER || folder.room.spare < moved + 2 * size))
      await compact((page[0] as Entry)[0])
    if (!folder.room.take(size)) throw storageFull(folder.name, undefined)
    await folder.packs.write(changes, [])
    moved += size
  }
  if (moved > 0) await compact(lt)
}

function toChanges(page: readonly Entry[]): Change[] {
  return page.map(([key, value]) => ({ key, value }))
}
