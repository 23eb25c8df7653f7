/** Whether changes from outside continue a document, and who made them. Automerge trusts whatever it is given. */
import { SkepError } from '@skep/errors'
import { Change } from '../encoding/change.js'
import type { SavedDocument } from '../encoding/saved.js'
import { authorOf, isSealedBy, type Seal } from './authorship.js'
import { type Backend, hasChange } from './automerge.js'
import { isShared, isSharedActor } from './shared.js'

/** Changes, each after those that it depends on, and the seals that prove who made them. */
export interface Bundle {
  changes: Change[]
  seals: Seal[]
}

/** A whole document in Automerge's compressed form, with a seal for each actor. */
export interface Snapshot {
  doc: Uint8Array
  seals: Seal[]
  /** The hashes of its changes that have no author. Format 1 does not list them. */
  shared: string[] | undefined
}

/** An actor's latest change. */
export interface Tip {
  hash: string
  seq: number
  /** Absent while the change is unsaved. */
  seal?: Seal
}

export interface Vetted {
  tips: Map<string, Tip>
  shared: Change[]
}

/**
 * Counters may skip ahead up to here, as they do after Automerge's `changeAt`. Beyond it they may not, so that no writer
 * can use them up.
 */
const FREE_COUNTERS = 2 ** 22
const LATEST_TIME = 2 ** 50

/**
 * Picks the changes that a document lacks, and checks that they continue it and that their authors sealed them. An
 * actor's last seal is enough: its hash pins down the changes before it, and no sequence number can be used twice.
 * @param needsNoSeal - For an actor whose changes are about to be sealed here.
 */
export function vet(
  backend: Backend,
  known: ReadonlyMap<string, Tip>,
  bundle: Bundle,
  needsNoSeal: (actor: string) => boolean,
): Vetted & { changes: Change[] } {
  const changes = new Map<string, Change>()
  const { tips, shared }: Vetted = { tips: new Map(), shared: [] }
  for (const change of bundle.changes) {
    const { hash, actor, seq, startOp, time } = change
    const last = (tips.get(actor) ?? known.get(actor))?.seq ?? 0
    if (changes.has(hash) || ((seq <= last || isSharedActor(actor)) && hasChange(backend, hash))) continue

    let lastOp = 0
    for (const parent of change.parents) {
      const maxOp = (changes.get(parent) ?? backend.getChangeMetaByHash(parent))?.maxOp
      if (maxOp === undefined)
        throw new SkepError('MALFORMED', `Change ${hash} depends on ${parent}, which is not before it.`)
      lastOp = Math.max(lastOp, maxOp)
    }
    const isNext = startOp === lastOp + 1 || (startOp > lastOp && startOp <= FREE_COUNTERS)
    if (!isNext || seq !== last + 1 || Math.abs(time) > LATEST_TIME)
      throw new SkepError('MALFORMED', `Change ${hash} does not continue the changes before it.`)
    changes.set(hash, change)
    if (isShared(change)) shared.push(change)
    else tips.set(actor, { hash, seq })
  }

  const seals = new Map<string, Seal[]>()
  for (const seal of bundle.seals) if (!seals.get(seal.hash)?.push(seal)) seals.set(seal.hash, [seal])
  for (const [actor, tip] of tips) {
    tip.seal = seals.get(tip.hash)?.find((seal) => isSealedBy(seal, actor))
    if (tip.seal === undefined && !needsNoSeal(actor)) throw notSigned(actor, tip.hash)
  }
  return { changes: [...changes.values()], tips, shared }
}

/**
 * Checks who made the changes of a snapshot, at a cost that grows with its actors and not with its changes. Loading it
 * has hashed them all, so the seal of each actor's last change vouches for the rest.
 * @param saved - Its columns. Without them, the snapshot is taken on trust.
 */
export function vetSnapshot(backend: Backend, snapshot: Snapshot, saved: SavedDocument | undefined): Vetted {
  const hashes =
    snapshot.shared ?? backend.getChangesMeta([]).flatMap(({ actor, hash }) => (isSharedActor(actor) ? hash : []))
  const shared = [...new Set(hashes)].flatMap((hash) => {
    const bytes = backend.getChangeByHash(hash)
    return bytes ? new Change(bytes) : []
  })
  const tips = new Map<string, Tip>()
  for (const seal of snapshot.seals) {
    const meta = backend.getChangeMetaByHash(seal.hash)
    if (meta && meta.seq > (tips.get(meta.actor)?.seq ?? 0))
      tips.set(meta.actor, { hash: seal.hash, seq: meta.seq, seal })
  }
  if (saved === undefined) return { tips, shared }

  if (saved.maxOp > saved.size + FREE_COUNTERS) throw new SkepError('MALFORMED', 'Its counters skip too far ahead.')
  const authorless = new Set(shared.filter(isShared).map(({ actor }) => actor))
  for (const [actor, count] of saved.sequences()) {
    const tip = tips.get(actor)
    const isProven = tip?.seal ? tip.seq === count && isSealedBy(tip.seal, actor) : count === 1 && authorless.has(actor)
    if (!isProven) throw notSigned(actor, `${count} of actor ${actor}`)
  }
  return { tips, shared: shared.filter(({ actor }) => authorless.has(actor)) }
}

function notSigned(actor: string, change: string): SkepError {
  return new SkepError(
    'INVALID_SIGNATURE',
    `Change ${change} is not signed by ${authorOf(actor)?.address ?? 'any author'}.`,
  )
}
