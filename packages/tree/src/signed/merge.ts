/** Joins the sides of a forked map: what each write changed is replayed, in order, onto the side that readers see. */
import { fromHex, toHex } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import type { Divergence, Merged, Scope } from '@skep/structure'
import { type Effect, Replay } from '@skep/structure/internal'
import { type Change, overlay, sameValue, sortChanges } from '../entry.js'
import { encodeRecord, type LogRecord } from './record.js'
import { Snapshot } from './snapshot.js'
import { changesBetween, load } from './versions.js'

type Fork = Divergence<LogRecord>

export async function mergeMap(
  scope: Scope,
  empty: Snapshot,
  fork: Fork,
  given: ReadOptions,
): Promise<Merged<LogRecord>> {
  // Only the tree that comes of this is to be held.
  const options = { ...given, hold: undefined }
  const trunk = await load(fork, fork.to, empty, options)
  const changes = await replayOnBase(empty, fork, options).catch(async (error) => {
    if (!(await scope.isLost(error, options))) throw error
    return replayWithoutBase(scope, trunk, fork, options)
  })
  const keys = changes.map(({ key }) => key)
  for (const tip of fork.tips.length > 0 ? fork.tips : [undefined]) {
    const values = await (await load(fork, fork.to, empty, options, tip)).getMany(keys, options)
    if (changes.every(({ value }, i) => sameValue(value, values[i]))) continue
    const { tree, chunks } = await trunk.tree.prepareSorted(overlay(trunk.tail, changes), options)
    return { drafts: [{ payload: encodeRecord({ root: tree.root, pending: 0, changes: [] }).slice(), chunks }] }
  }
  return { drafts: [] }
}

/** A large write names only its tree, so what it changed is told from how that differs from the last common version. */
async function replayOnBase(empty: Snapshot, fork: Fork, options: ReadOptions): Promise<Change[]> {
  const base = await load(fork, fork.from, empty, options)
  const results = await replay(fork, async ({ root, pending, changes }) => {
    if (pending > 0 || changes.length > 0) return { changes: keyed(changes) }
    return { state: new Map(keyed(await changesBetween(base, new Snapshot(0, base.tree.withRoot(root)), options))) }
  })
  const changes = [...results].map(async ([hex, { value, isUndone }]) => {
    const key = fromHex(hex)
    return { key, value: isUndone ? await base.get(key, options) : value }
  })
  return sortChanges(await Promise.all(changes))
}

/** Where earlier trees have been released, each side's later ones still have all that it kept. Nothing is deleted for them. */
async function replayWithoutBase(scope: Scope, trunk: Snapshot, fork: Fork, options: ReadOptions): Promise<Change[]> {
  const extra = new Map<string, Uint8Array | undefined>()
  let failure: unknown
  const results = await replay(fork, async ({ root, pending, changes }) => {
    try {
      const tree = pending === 0 ? new Snapshot(0, trunk.tree.withRoot(root)) : trunk
      for await (const { key, before, after } of trunk.diff(tree, options)) if (!before) extra.set(toHex(key), after)
      if (pending === 0) failure = undefined
    } catch (error) {
      if (!(await scope.isLost(error, options))) throw error
      failure = error
    }
    return { changes: keyed(changes) }
  })
  if (failure !== undefined) throw failure
  for (const [key, { value }] of results) extra.set(key, value)
  return sortChanges([...extra].map(([key, value]) => ({ key: fromHex(key), value })))
}

async function replay(
  fork: Fork,
  effectOf: (record: LogRecord) => Promise<Effect<Uint8Array>>,
): Promise<ReturnType<Replay<Uint8Array>['result']>> {
  const writes = new Replay<Uint8Array>((value) => `=${toHex(value)}`)
  for await (const { values, isForked } of fork.steps()) {
    const effects: Effect<Uint8Array>[] = []
    for (const record of values) effects.push(await effectOf(record))
    writes.step(effects, isForked)
  }
  return writes.result()
}

function keyed(changes: readonly Change[]): [string, Uint8Array | undefined][] {
  return changes.map(({ key, value }) => [toHex(key), value])
}
