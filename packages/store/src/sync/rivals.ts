import type { Chunk } from '@skep/chunk'
import { fromHex } from '@skep/hex'
import type { Core } from '../core.js'

/** The rivals of those of the chunks that have any. They travel wherever their chunk does. */
export async function rivalsOf(core: Core, addresses: readonly string[]): Promise<Chunk[]> {
  const rows = addresses.length > 0 ? await core.tables.forks.getMany(addresses) : []
  return rows.flatMap((row) => row?.rivals.map((hex) => ({ address: row.address, data: fromHex(hex) })) ?? [])
}
