/** The checks on changes from outside. Automerge trusts what it is given, and a bad change can ruin a document. */
import * as Automerge from '@automerge/automerge/slim'
import { SkepError } from '@skep/errors'
import { authorOf, isSealedBy, type Seal } from './authorship.js'
import { orMalformed } from './automerge.js'
import type { Bundle } from './format.js'
import { isInitial } from './initial.js'
import { type Backend, Inspector } from './operations.js'

/** An actor's latest change. */
export interface Tip {
  hash: string
  seq: number
  /** Absent while the change is unsaved. */
  seal?: Seal
}

export interface Vetted {
  /** Those that the document lacks, by hash. */
  changes: Map<string, { bytes: Uint8Array; maxOp: number }>
  tips: Map<string, Tip>
  /** Set if it is check enough to {@link tryOut} the changes, followed by these. */
  probes: Uint8Array[] | undefined
}

const TYPE_OFFSET = 8
const UNCOMPRESSED_CHANGE = 1
/** With no more operations than this, a document is quick to check in full. */
const SMALL_DOCUMENT = 500

/**
 * Checks that the new changes of a bundle continue `doc` and that their authors sealed them. An actor's last seal is
 * enough: its hash pins down the changes before it, and no sequence number can be used twice.
 * @param self - An address whose changes need no seal, because they are about to be given one.
 */
export function vet(
  doc: Automerge.Doc<unknown>,
  known: ReadonlyMap<string, Tip>,
  bundle: Bundle,
  self?: string,
): Vetted {
  const backend = Automerge.getBackend(doc)
  const { changes, tips }: Omit<Vetted, 'probes'> = { changes: new Map(), tips: new Map() }
  const inspector = new Inspector(backend, backend.stats().numOps > SMALL_DOCUMENT)
  for (const bytes of bundle.changes) {
    if (bytes[TYPE_OFFSET] !== UNCOMPRESSED_CHANGE) throw new SkepError('MALFORMED', 'It has data that is no change.')
    const change = orMalformed('a change', () => Automerge.decodeChange(bytes))
    const { hash, actor, seq, startOp } = change
    if (changes.has(hash) || backend.getChangeMetaByHash(hash)) continue

    let lastOp = 0
    for (const dep of change.deps) {
      const parent = changes.get(dep) ?? backend.getChangeMetaByHash(dep)
      if (!parent) throw new SkepError('MALFORMED', `Change ${hash} depends on ${dep}, which is not before it.`)
      lastOp = Math.max(lastOp, parent.maxOp)
    }
    if (startOp !== lastOp + 1 || seq !== ((tips.get(actor) ?? known.get(actor))?.seq ?? 0) + 1)
      throw new SkepError('MALFORMED', `Change ${hash} does not continue the changes before it.`)
    inspector.inspect(change, bytes)
    changes.set(hash, { bytes, maxOp: lastOp + change.ops.length })
    if (!isInitial(bytes, change)) tips.set(actor, { hash, seq })
  }

  const seals = new Map(bundle.seals.map((seal) => [seal.hash, seal]))
  for (const [actor, tip] of tips) {
    const author = authorOf(actor)
    tip.seal = seals.get(tip.hash)
    if (tip.seal ? isSealedBy(tip.seal, author) : author !== undefined && author === self) continue
    throw new SkepError('INVALID_SIGNATURE', `Change ${tip.hash} is not signed by ${author ?? 'any author'}.`)
  }
  return { changes, tips, probes: inspector.isPlain ? inspector.probes() : undefined }
}

/** Applies changes to a copy of `doc`, since a failure leaves a document half changed, and passes that to `then`. */
export function tryOut<R>(doc: Automerge.Doc<unknown>, changes: Uint8Array[], then: (copy: Backend) => R): R {
  const copy = Automerge.getBackend(doc).clone()
  return orMalformed('its changes', () => {
    try {
      copy.applyChanges(changes)
      return then(copy)
    } finally {
      copy.free()
    }
  })
}

/**
 * The full check: the copy is saved and loaded again, which rebuilds and hashes every change. Operations that name
 * things which do not exist may apply quietly, but do not survive this. The caller must free the result.
 */
export function rehearse<T>(doc: Automerge.Doc<T>, changes: Uint8Array[], actor: string | undefined): Automerge.Doc<T> {
  return tryOut(doc, changes, (copy) => Automerge.load<T>(copy.save(), { actor }))
}
