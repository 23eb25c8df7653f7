/**
 * How a store proves to others that it has lost nothing. Each opening of a store is an epoch with a random number, and
 * counts its confirmations, in the same transaction as what they confirm. A copy of the store from
 * an earlier time has a lower count or none, however much is written to it afterwards. A hold counts what leaves it.
 */
import { randomBytes, toHex } from '@skep/hex'
import type { Core } from '../core.js'
import type { Ledger } from '../db/ledger.js'
import type { HoldRecord } from '../db/tables.js'
import { follow } from '../follow.js'

const CHECKPOINT = /^(\d{1,15})-(\d{1,15})-(\d{1,15}):(\d{1,15})$/

const epochs = /* @__PURE__ */ new WeakMap<Core, { id: number; count: number }>()

/** A checkpoint for the store as this transaction leaves it, and for all that `hold` has. Flush before handing it out. */
export function checkpoint(core: Core, ledger: Ledger, hold?: HoldRecord): string {
  const epoch = epochs.get(core) ?? { id: Number.parseInt(toHex(randomBytes(6)), 16), count: 0 }
  epochs.set(core, epoch)
  core.tables.epochs.put(epoch.id, ++epoch.count, ledger.batch)
  if (hold !== undefined && hold.losses === undefined) ledger.holds.set(hold.id, Object.assign(hold, { losses: 0 }))
  return `${epoch.id}-${hold?.id ?? 0}-${hold?.losses ?? 0}:${epoch.count}`
}

/** What `Remote.keeps` asks of a store. */
export async function keeps(
  core: Core,
  checkpoints: readonly string[],
  { signal, untilLost }: { signal?: AbortSignal; untilLost?: boolean } = {},
): Promise<boolean> {
  const check = async (): Promise<boolean> =>
    (await Promise.all(checkpoints.map((each) => isKept(core, each)))).every(Boolean)
  if (!untilLost) return check()
  for await (const answer of follow(core, ({ lost }) => lost === true, check, signal)) if (!answer) break
  return false
}

/** Takes back every checkpoint, after a loss that no hold has counted. Peers then send and offer everything again. */
export async function revokeCheckpoints(core: Core): Promise<void> {
  await core.transact(async ({ tables, batch, changes }) => {
    epochs.delete(core)
    for await (const [key] of tables.epochs.entries()) tables.epochs.delete(key, batch)
    changes.lost = true
  })
}

/** Adds checkpoints to a list, in the order of their arrival, with only the latest of each series. */
export function mergeCheckpoints(known: readonly string[], added: readonly string[]): string[] {
  const all = [...known, ...added]
  return all.filter((one, i) => !all.slice(i + 1).some((later) => seriesOf(later) === seriesOf(one)))
}

export function seriesOf(checkpoint: string): string | undefined {
  return checkpoint.split(':')[0]
}

async function isKept(core: Core, checkpoint: string): Promise<boolean> {
  const [, epoch, hold, losses, count] = CHECKPOINT.exec(checkpoint) ?? []
  if (epoch === undefined || ((await core.tables.epochs.get(Number(epoch))) ?? 0) < Number(count)) return false
  return hold === '0' || (await core.tables.holds.get(Number(hold)))?.losses === Number(losses)
}
