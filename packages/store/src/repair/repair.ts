import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { type FileProblem, KEYRING, repairFiles } from '@skep/shed/internal'
import { openCore, type StoreOptions, storeExists } from '../open.js'
import { Store } from '../store.js'
import { revokeCheckpoints } from '../sync/checkpoints.js'
import type { Remote } from '../sync/remote.js'
import { UNSURE } from '../unsure.js'
import { verifyStore } from '../verify.js'
import { reconcile } from './reconcile.js'

/** What {@link repairStore} takes. An encrypted store needs its `encryption`. */
export interface RepairOptions extends Pick<StoreOptions, 'encryption' | 'validators'> {
  /** The store's name, as given to `openStore`. It must not be open. */
  name: string
  /** Where to ask for good copies of damaged and missing chunks. Nothing is sent to them, and they are closed afterwards. */
  remotes?: readonly (Store | Remote)[]
  /** Called with the store before chunks are fetched, to connect it to remotes that need one, as peers do. */
  connect?(store: Store): unknown
  /**
   * Lets the writers of `unsure` holds go on without asking a remote. Give it only if no one has got a write that may be
   * lost: otherwise their next write forks its feed.
   */
  acceptLoss?: boolean
  signal?: AbortSignal
  /** Called with the number of chunks that have been checked. */
  onProgress?(checked: number): void
}

/** What a repair found, mended and could not mend. Nothing is lost if `lost` is empty and it is `complete`. */
export interface RepairReport {
  /** The files that were damaged or missing. */
  files: FileProblem[]
  /** The folder that has the replaced files, if there were any. Delete it once you are content. */
  keptIn?: string
  /** How many chunks were checked, and how many of them were fetched from a remote. */
  checked: number
  fetched: number
  /** The chunks of each hold that are neither here nor on a remote that answered. Reading one gives `CHUNK_CORRUPT`. */
  lost: { hold: string; addresses: string[] }[]
  /** False if whole writes may be lost, so that `lost` cannot name everything. That includes private values. */
  complete: boolean
  /** The holds whose latest signed chunks may be among those. Their writers ask a remote before they write again. */
  unsure: string[]
}

/**
 * Mends a store that does not open, or in which `verifyStore` has found damage. It rebuilds the index from what is intact,
 * keeps the damaged files aside, and fetches missing chunks from remotes. If it is cut short, call it again.
 *
 * @example
 * ```ts
 * const { lost } = await repairStore({ name: './data', remotes: [backup] })
 * for (const { hold, addresses } of lost) console.log(`${hold} has lost ${addresses.length} chunks`)
 * ```
 * @throws {@link SkepError} `NOT_FOUND`, `STORAGE_LOCKED`, `STORAGE_FULL`, `STORAGE_READ_ONLY` or `WRONG_PASSWORD`
 */
export async function repairStore(options: RepairOptions): Promise<RepairReport> {
  if (typeof options !== 'object') throw invalidArgument('options', "an object such as { name: './data' }", options)
  const { name, encryption, validators, signal } = options
  signal?.throwIfAborted()
  if (!(await storeExists(name))) throw new SkepError('NOT_FOUND', `There is no store ${name}.`)
  const repair = await repairFiles(name)
  if (repair?.hasGaps && encryption && (await repair.backend.getMany([KEYRING]))[0] === undefined) {
    await repair.backend.close()
    throw new SkepError('STORAGE_DAMAGED', `The store ${name} has lost its keyring, or never had a password.`, {
      fix: 'Without the keyring nothing in it can be decrypted: restore the folder from a backup.',
    })
  }
  const core = await openCore({ name, encryption, validators, backend: repair?.backend })
  // Nothing is evicted or dropped before the repair has looked at it.
  const store = new Store(core, Infinity)
  try {
    await repair?.mendValues()
    if (repair?.hasGaps) await reconcile(core, signal)
    if (repair?.hasGaps) await revokeCheckpoints(core)
    await store.flush()
    const files = (await repair?.finish()) ?? { files: [] }

    for (const remote of options.remotes ?? []) store.connect(remote, { push: 'none' })
    await options.connect?.(store)
    const { checked, problems } = await verifyStore(store, { signal, onProgress: options.onProgress })
    const lost = new Map<string, string[]>()
    const left = problems.filter(({ repaired }) => !repaired)
    for (const { address, holds } of left) {
      for (const hold of holds) (lost.get(hold) ?? lost.set(hold, []).get(hold))?.push(address)
      await writeOff(store, address)
    }
    if (left.length > 0) await revokeCheckpoints(core)

    const unsure: string[] = []
    for await (const [key] of store.private.entries(UNSURE)) {
      if (options.acceptLoss) await store.private.delete(key)
      else unsure.push(key.slice(UNSURE.length + 1))
    }
    return {
      ...files,
      checked,
      fetched: problems.length - left.length,
      lost: [...lost.keys()].sort().map((hold) => ({ hold, addresses: lost.get(hold) ?? [] })),
      complete: !repair?.hasGaps,
      unsure: unsure.sort(),
    }
  } finally {
    await store.close()
  }
}

/**
 * Takes a lost chunk out of the outbox, where it would stop all that follows, and out of the cache. Its holds keep its
 * record: that keeps its slot taken, and lets a good copy take its place later.
 */
function writeOff(store: Store, address: string): Promise<void> {
  return store.internals.core.transact(async (ledger) => {
    const record = await ledger.records.get(address)
    if (record === undefined) return
    for (const claim of record.claims.filter(([, , send]) => send)) {
      const hold = await ledger.holds.get(claim[0])
      await ledger.unclaim(address, record, claim)
      if (hold !== undefined) ledger.claim(address, record, hold, false)
    }
    if (record.claims.length === 0) await ledger.remove(address, record)
  })
}
