import { classifyChunksInParallel } from '@skep/chunk/internal'
import { isSkepError } from '@skep/errors'
import { DAMAGED } from './db/checksum.js'
import { findChunks } from './db/chunk-data.js'
import type { Store } from './store.js'
import { RECOVERED } from './write.js'

export interface VerifyOptions {
  /** Only reports, without asking remotes for good copies. */
  local?: boolean
  signal?: AbortSignal
  onProgress?(checked: number): void
}

export interface VerifyReport {
  /** How many chunks were checked. */
  checked: number
  problems: {
    address: string
    problem: 'damaged' | 'missing'
    /** The holds that it belongs to, as far as that is still known. */
    holds: string[]
    repaired: boolean
  }[]
}

const CHUNKS_PER_STEP = 1024

/** Hashes every chunk again, which is more than a read does, and repairs from the connected remotes those that fail. */
export async function verifyStore(store: Store, options: VerifyOptions = {}): Promise<VerifyReport> {
  const { core } = store.internals
  const report: VerifyReport = { checked: 0, problems: [] }
  const until = await store.pull.cursor()
  for (let since = 0; since < until; ) {
    options.signal?.throwIfAborted()
    const { entries, position } = await store.pull.page({ since, until, limit: CHUNKS_PER_STEP })
    since = position
    const found = await findChunks(
      core.tables,
      entries.map(({ address }) => address),
    )
    const chunks = entries.map(({ address }, i) => {
      const local = found[i]
      return { address, data: local === undefined || local === DAMAGED ? new Uint8Array(0) : local.data }
    })
    const validators = await classifyChunksInParallel(chunks, core.validators)

    for (const [i, entry] of entries.entries()) {
      if (validators[i] !== undefined) continue
      const problem = found[i] === undefined ? 'missing' : 'damaged'
      const listed = await store.pull.page({ since: entry.position - 1, until: entry.position })
      const wasEvicted = listed.entries.length === 0
      if (wasEvicted) continue
      const { address } = entry
      const holds = await store.holds
        .of(address)
        .catch((error) => (isSkepError(error, 'MALFORMED') ? [] : Promise.reject(error)))
      const repaired = typeof found[i] !== 'object' && (await repair(store, address, found[i] === undefined, options))
      report.problems.push({ address, problem, holds: holds.map(({ name }) => name), repaired })
    }
    report.checked += entries.length
    options.onProgress?.(report.checked)
  }
  return report
}

/** Reading is repairing. A remote that fails leaves the chunk reported as it is. */
async function repair(
  store: Store,
  address: string,
  isLost: boolean,
  { local, signal }: VerifyOptions,
): Promise<boolean> {
  const chunk = await store
    .get(address, { local, signal, hold: isLost ? RECOVERED : undefined })
    .catch(() => signal?.throwIfAborted())
  return chunk !== undefined
}
