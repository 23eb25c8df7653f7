import { classifyChunksInParallel } from '@skep/chunk/internal'
import { isSkepError } from '@skep/errors'
import { type FileProblem, filesOf } from '@skep/shed/internal'
import type { Core } from './core.js'
import { DAMAGED } from './db/checksum.js'
import { type Found, findChunks } from './db/chunk-data.js'
import type { PullEntry } from './pull-index.js'
import type { Store } from './store.js'
import { RECOVERED } from './write.js'

/** What {@link verifyStore} takes. */
export interface VerifyOptions {
  /** Only reports, without asking remotes for good copies. */
  local?: boolean
  signal?: AbortSignal
  /** Called with the number of chunks that have been checked. */
  onProgress?(checked: number): void
}

/** The store is sound if there are no `files`, and all `problems` are repaired. */
export interface VerifyReport {
  /** How many chunks were checked. */
  checked: number
  /** The chunks that failed. */
  problems: {
    address: string
    problem: 'damaged' | 'missing'
    /** The holds that it belongs to, as far as that is still known. */
    holds: string[]
    repaired: boolean
  }[]
  /** Present if any file of the store's folder is damaged or missing. `repairStore` mends that. */
  files?: FileProblem[]
}

interface Failure extends PullEntry {
  found: Found
}

interface Step {
  checked: number
  failures: Failure[]
}

const CHUNKS_PER_STEP = 512
/** Steps that are being read while one is hashed, so that the hashing threads never run dry. */
const STEPS_AHEAD = 3

/**
 * Checks the store's files, and hashes every chunk again, which is more than a read does. Chunks that fail are fetched
 * from the connected remotes.
 * @throws {@link SkepError} `STORAGE_DAMAGED` if the index is damaged, since nothing that it says can be trusted.
 */
export async function verifyStore(store: Store, options: VerifyOptions = {}): Promise<VerifyReport> {
  const report: VerifyReport = { checked: 0, problems: [] }
  const files = (await filesOf(store.internals.core.tables.shed).checkFiles?.(options.signal)) ?? []
  if (files.length > 0) report.files = files
  const steps: Promise<Step>[] = []
  const finishStep = async (): Promise<void> => {
    const { checked, failures } = await (steps.shift() as Promise<Step>)
    for (const failure of failures) report.problems.push(...(await examine(store, failure, options)))
    report.checked += checked
    options.onProgress?.(report.checked)
  }

  const until = await store.pull.cursor()
  for (let since = 0; since < until; ) {
    options.signal?.throwIfAborted()
    const { entries, position } = await store.pull.page({ since, until, limit: CHUNKS_PER_STEP })
    since = position
    const step = check(store.internals.core, entries)
    // Its failure is thrown when its turn comes.
    step.catch(() => {})
    if (steps.push(step) > STEPS_AHEAD) await finishStep()
  }
  while (steps.length > 0) await finishStep()
  return report
}

async function check(core: Core, entries: readonly PullEntry[]): Promise<Step> {
  const addresses = entries.map(({ address }) => address)
  const found = await findChunks(core.tables, addresses)
  const chunks = addresses.map((address, i) => {
    const local = found[i]
    return { address, data: local === undefined || local === DAMAGED ? new Uint8Array(0) : local.data }
  })
  const validators = await classifyChunksInParallel(chunks, core.validators)
  const failures = entries.flatMap((entry, i): Failure[] =>
    validators[i] === undefined ? [{ ...entry, found: found[i] }] : [],
  )
  return { checked: entries.length, failures }
}

/** The problem with a chunk that failed, after trying to repair it. There is none if it was only evicted meanwhile. */
async function examine(
  store: Store,
  { address, position, found }: Failure,
  options: VerifyOptions,
): Promise<VerifyReport['problems']> {
  if ((await store.pull.page({ since: position - 1, until: position })).entries.length === 0) return []
  const holds = await store.holds
    .of(address)
    .catch((error) => (isSkepError(error, 'MALFORMED') ? [] : Promise.reject(error)))
  const repaired = typeof found !== 'object' && (await repair(store, address, found === undefined, options))
  const problem = found === undefined ? 'missing' : 'damaged'
  return [{ address, problem, holds: holds.map(({ name }) => name), repaired }]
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
