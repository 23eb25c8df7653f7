/** Chunks that arrived together are mostly read together. One row of `arrivals` then stands in for hundreds of records. */
import { DAMAGED, salvage } from './checksum.js'
import { decodeData } from './chunk-data.js'
import type { ChunkRecord, Tables } from './tables.js'

/** For fewer chunks, their records are quicker to read than a row of arrivals. */
const FEWEST = 24

/**
 * The bytes of those of `addresses` that lie in runs of held chunks. Whatever else there is to know of a chunk, such as
 * whether it is signed, stays unread. A run counts as held if both its ends are: at worst a cached chunk between them
 * does not have this use noted.
 */
export async function findNeighbours(
  tables: Tables,
  addresses: readonly string[],
): Promise<(Uint8Array | undefined)[]> {
  const found: (Uint8Array | undefined)[] = addresses.map(() => undefined)
  for (let start = 0; addresses.length - start >= FEWEST; ) {
    const positions = await runAt(tables, addresses, start)
    // A short run may be the end of one group, but after that it shows that these chunks do not lie together.
    if (positions.length === 0 || (positions.length < FEWEST && start > 0)) break
    for (const value of await salvage(tables.data, positions)) {
      const data = value === undefined || value === DAMAGED ? DAMAGED : decodeData(addresses[start] as string, value)
      found[start++] = data === DAMAGED ? undefined : data
    }
  }
  return found
}

/** The positions of the chunks from `start` on, for as long as they come in the order in which they arrived. */
async function runAt(tables: Tables, addresses: readonly string[], start: number): Promise<number[]> {
  const first = await heldRecord(tables, addresses[start] as string)
  const [group] = first ? await salvage(tables.arrivals, [first.group]) : []
  if (first === undefined || group === undefined || group === DAMAGED) return []
  const base = first.group - group.length + 1
  const positions: number[] = []
  for (let at = first.position - base - 1; start + positions.length < addresses.length; ) {
    at = group.indexOf(addresses[start + positions.length] as string, at + 1)
    if (at < 0) break
    positions.push(base + at)
  }
  const last = addresses[start + positions.length - 1]
  return last !== undefined && (await heldRecord(tables, last)) ? positions : []
}

async function heldRecord(tables: Tables, address: string): Promise<ChunkRecord | undefined> {
  const [record] = await salvage(tables.records, [address])
  return record === DAMAGED || record?.used !== undefined ? undefined : record
}
