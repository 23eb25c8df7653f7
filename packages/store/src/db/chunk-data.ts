import type { Chunk } from '@skep/chunk'
import type { Batch } from '@skep/shed'
import { putJoined } from '@skep/shed/internal'
import { checksumOf, DAMAGED, type Damaged, removeChecksum, salvage } from './checksum.js'
import type { ChunkRecord, Tables } from './tables.js'

/** A chunk is hashed on its way in. From then on a checksum, at a fraction of the cost, shows that it is unchanged. */
export function writeData(tables: Tables, position: number, { address, data }: Chunk, batch: Batch): void {
  putJoined(tables.data, position, [data, checksumOf(data, saltOf(address))], batch)
}

export function decodeData(address: string, value: Uint8Array): Uint8Array | Damaged {
  return removeChecksum(value, saltOf(address))
}

/** The bytes of chunks whose records are at hand. */
export async function readData(
  tables: Tables,
  chunks: readonly { address: string; record: ChunkRecord }[],
): Promise<(Uint8Array | Damaged)[]> {
  const values = await salvage(
    tables.data,
    chunks.map(({ record }) => record.position),
  )
  return chunks.map(({ address }, i) => {
    const value = values[i]
    return value === undefined || value === DAMAGED ? DAMAGED : decodeData(address, value)
  })
}

export type Found = { record: ChunkRecord; data: Uint8Array } | Damaged | undefined

/** Looks chunks up outside a transaction. */
export async function findChunks(tables: Tables, addresses: readonly string[], retry = true): Promise<Found[]> {
  const records = await salvage(tables.records, addresses)
  const present = addresses.flatMap((address, at) => {
    const record = records[at]
    return record === undefined || record === DAMAGED ? [] : [{ address, record, at }]
  })
  const datas = await readData(tables, present)

  const found: Found[] = records.map((record) => (record === undefined ? undefined : DAMAGED))
  for (const [i, { address, record, at }] of present.entries()) {
    const data = datas[i] as Uint8Array | Damaged
    if (data !== DAMAGED) found[at] = { record, data }
    // It may only have been evicted or replaced between the two reads.
    else if (retry) found[at] = (await findChunks(tables, [address], false))[0]
  }
  return found
}

function saltOf(address: string): number {
  return Number.parseInt(address.slice(0, 8), 16)
}
