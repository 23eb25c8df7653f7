/** Joins the sides of a fork: one key wrote on two devices, or from a backup. */
import { isSkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import type { Divergence, Merged } from '@skep/structure'
import { Changes } from './changes.js'
import { encodeRecord, NO_UPDATE, type YjsRecord } from './format.js'
import type { Parts } from './parts.js'
import { contains, type Replica } from './replica.js'
import { CHECKPOINT_EVERY } from './writer.js'

/**
 * Records name the ones before them only by their number, so the sides cannot be told apart. They need not be: all are
 * applied to one document, which is written as a checkpoint.
 * @param blank - Gives an empty replica.
 */
export async function mergeSides(
  { from, steps, tips, iterate }: Divergence<YjsRecord>,
  { parts, user, blank }: { parts: Parts; user: string; blank(): Replica },
  options: ReadOptions,
): Promise<Merged<YjsRecord>> {
  const about = { user }
  const read = { ...options, hold: undefined }
  const take = async (replica: Replica, record: YjsRecord, isReplaced = false): Promise<void> => {
    for (const part of record.parts.filter(({ reference }) => !replica.hasPart(reference))) {
      try {
        replica.take([{ ...(await parts.get(part, read)), about, reference: part.reference }])
      } catch (error) {
        if (!isSkepError(error, 'MALFORMED') && !(isReplaced && isSkepError(error, 'CHUNK_MISSING'))) throw error
      }
    }
    replica.take([{ ...record, about }])
  }

  const sides: YjsRecord[][] = []
  for await (const { value } of iterate({ ...read, to: from, reverse: true })) {
    sides.unshift([value])
    if (value.needs === 0) break
  }
  const common = sides.length
  for await (const { values } of steps()) sides.push(values)

  const merged = blank()
  for (const [i, records] of sides.entries()) {
    // A writer lets go of a checkpoint's parts once it has written the next. Where no side ends soon, each has.
    const most = i < common ? (sides[common]?.length ?? 1) : records.length
    const isReplaced = (sides[i + CHECKPOINT_EVERY]?.length ?? 0) >= most
    for (const record of records) await take(merged, record, isReplaced)
  }

  let isSettled = tips.length > 0 && tips.every(({ needs }) => needs === 0)
  for (const tip of isSettled ? tips : []) {
    const alone = blank()
    await take(alone, tip)
    isSettled &&= contains(alone.doc, merged.doc)
  }
  if (isSettled) return { drafts: [] }
  const whole = await parts.put(Changes.of(merged.doc).encode(merged.doc, new Map()), user, read)
  const mark = { session: 0, serial: 0 }
  return { drafts: [{ payload: encodeRecord({ needs: 0, mark, parts: [whole], update: NO_UPDATE }) }] }
}
