import * as Automerge from '@automerge/automerge/slim'
import { invalidArgument } from '@skep/errors/internal'
import { Subject } from 'rxjs'
import { actorFor, isSealedBy, type Seal } from './authorship.js'
import { changesAdded, checkLoaded, orMalformed } from './automerge.js'
import type { Bundle, Snapshot } from './format.js'
import { checkDepth } from './operations.js'
import { reauthor } from './reauthor.js'
import { rehearse, type Tip, tryOut, vet } from './vet.js'

/** How far changes are taken on trust. By default, not at all. */
export interface Trust {
  /** They were saved by this device, which checked them then. */
  checked?: boolean
  /** Those of them that are this key's may lack a seal, and are then unsaved. */
  unsaved?: boolean
}

const MANY_CHANGES = 256

/** The seals behind each value that has been handed out, for `merge`. */
const tipsOfBackends = /* @__PURE__ */ new WeakMap<object, ReadonlyMap<string, Tip>>()

/** A document in memory, with the proof of who made each change. It knows nothing of stores, and never waits. */
export class Replica<T> {
  /** Emits after the document, or what of it is unsaved, has changed. */
  readonly changed: Subject<void> = new Subject()
  /** How many changes `change` has made. */
  madeHere = 0
  readonly #address: string | undefined
  readonly #actor: string | undefined
  /** For each actor, its latest change, and its latest that has a seal. */
  readonly #tips = new Map<string, Tip>()
  readonly #sealed = new Map<string, Tip>()
  readonly #unsaved = new Set<string>()
  /** Made when it is first needed, since a checkpoint usually takes its place before that. */
  #doc: Automerge.Doc<T> | undefined

  constructor(address?: string) {
    checkLoaded()
    this.#address = address
    this.#actor = address && actorFor(address)
  }

  get doc(): Automerge.Doc<T> {
    this.#doc ??= this.#register(Automerge.init({ actor: this.#actor }))
    return this.#doc
  }

  get heads(): string[] {
    return this.#doc ? Automerge.getHeads(this.#doc) : []
  }

  /** The number of changes. */
  get size(): number {
    return this.#doc ? Automerge.getBackend(this.#doc).stats().numChanges : 0
  }

  /** The hashes of the changes made here that are in no feed yet, oldest first. */
  get unsaved(): ReadonlySet<string> {
    return this.#unsaved
  }

  has(hashes: readonly string[]): boolean {
    return hashes.every((hash) => Automerge.getBackend(this.doc).getChangeMetaByHash(hash))
  }

  /** Whether a checkpoint made now would have all these changes. */
  hasSaved(hashes: readonly string[]): boolean {
    return this.has(hashes) && !hashes.some((hash) => this.#unsaved.has(hash))
  }

  change(updater: Automerge.ChangeFn<T>, message: string | undefined): boolean {
    let depth = 0
    const patchCallback = (patches: Automerge.Patch[]): void => {
      for (const { path } of patches) depth = Math.max(depth, path.length)
    }
    const doc = Automerge.change(this.doc, { message, patchCallback }, updater)
    if (doc === this.doc) return false
    try {
      checkDepth(depth)
    } catch (error) {
      // Every reader would refuse this change, and all that came after it.
      this.#set(Automerge.clone(Automerge.view(doc, this.heads), { actor: this.#actor }))
      throw error
    }
    const [actor, hash] = [this.#actor as string, Automerge.getHeads(doc)[0] as string]
    this.#tips.set(actor, { hash, seq: (this.#tips.get(actor)?.seq ?? 0) + 1 })
    this.#unsaved.add(hash)
    this.madeHere++
    return this.#set(doc)
  }

  merge(other: Automerge.Doc<T>): boolean {
    if (!Automerge.isAutomerge(other)) throw invalidArgument('The document to merge', 'an Automerge document', other)
    const seals = sealsOf(tipsOfBackends.get(Automerge.getBackend(other)) ?? new Map())
    const changes = reauthor(changesAdded(this.doc, other), seals, this.#address as string)
    return this.apply({ changes, seals }, { unsaved: true })
  }

  /** Takes all of a bundle or, if it throws, none. False if there was nothing new in it. */
  apply(bundle: Bundle, trust: Trust = {}): boolean {
    const { changes, tips, probes } = vet(this.doc, this.#tips, bundle, trust.unsaved ? this.#address : undefined)
    // A record can be read before the push that wrote it has ended. A checkpoint made then must have its changes.
    this.#addSeals(bundle.seals.filter((seal) => this.#unsaved.has(seal.hash) && isSealedBy(seal, this.#address)))
    if (changes.size === 0) return false
    const bytes = Array.from(changes.values(), (change) => change.bytes)
    if (probes && !trust.checked) tryOut(this.doc, bytes, (copy) => copy.applyChanges(probes))
    let doc = probes || trust.checked ? undefined : rehearse(this.doc, bytes, this.#actor)
    // Applying a few changes again keeps the identity of the objects that they leave alone, which views rely on.
    if (doc === undefined || bytes.length <= Math.max(this.size, MANY_CHANGES)) {
      if (doc !== undefined) Automerge.free(doc)
      doc = Automerge.applyChanges(this.doc, bytes)[0]
    }
    for (const [actor, tip] of tips) this.#raise(actor, tip)
    if (trust.unsaved) for (const hash of changes.keys()) this.#unsaved.add(hash)
    return this.#set(doc)
  }

  /** Another's snapshot counts only for the changes in it, which are checked like any others. */
  applySnapshot({ doc: bytes, seals }: Snapshot, trust: Trust = {}): boolean {
    const doc = orMalformed('the snapshot', () =>
      Automerge.load<T>(bytes, { actor: this.#actor, unchecked: trust.checked }),
    )
    if (trust.checked && this.heads.length === 0) {
      this.#addSeals(seals, doc)
      return this.#set(doc)
    }
    try {
      const changes = orMalformed('the snapshot', () => changesAdded(this.doc, doc))
      return this.apply({ changes, seals }, trust)
    } finally {
      Automerge.free(doc)
    }
  }

  /** All that came after `heads`, with the seals that there are for it. */
  since(heads: string[]): Bundle {
    const backend = Automerge.getBackend(this.doc)
    const actors = new Set(backend.getChangesMeta(heads).map(({ actor }) => actor))
    return { changes: backend.getChanges(heads), seals: [...actors].flatMap((id) => this.#tips.get(id)?.seal ?? []) }
  }

  /** The hashes that need a seal before they are saved. */
  unsealed(): string[] {
    return [...this.#tips.values()].flatMap(({ seal, hash }) => (seal ? [] : hash))
  }

  /** The whole document. It lacks the seals of unsaved changes. */
  snapshot(): Snapshot {
    return { doc: Automerge.save(this.doc), seals: sealsOf(this.#tips) }
  }

  /** The document without its unsaved changes. */
  savedSnapshot(): Snapshot {
    if (this.#unsaved.size === 0) return this.snapshot()
    const backend = Automerge.getBackend(this.doc)
    const parents = [...this.#unsaved].flatMap((hash) => backend.getChangeMetaByHash(hash)?.deps ?? [])
    const seals = sealsOf(this.#sealed)
    const saved = [...this.heads, ...parents].filter((hash) => !this.#unsaved.has(hash))
    const heads = [...new Set([...saved, ...seals.map(({ hash }) => hash)])]
    const doc = heads.length > 0 ? Automerge.clone(Automerge.view(this.doc, heads)) : Automerge.init()
    try {
      return { doc: Automerge.save(doc), seals }
    } finally {
      Automerge.free(doc)
    }
  }

  unsavedChanges(): Uint8Array[] {
    return [...this.#unsaved].flatMap((hash) => Automerge.getBackend(this.doc).getChangeByHash(hash) ?? [])
  }

  markSaved(hashes: readonly string[], seals: readonly Seal[]): void {
    this.#addSeals(seals)
    for (const hash of hashes) this.#unsaved.delete(hash)
    this.changed.next()
  }

  #addSeals(seals: readonly Seal[], doc: Automerge.Doc<T> = this.doc): void {
    for (const seal of seals) {
      const meta = Automerge.getBackend(doc).getChangeMetaByHash(seal.hash)
      if (meta) this.#raise(meta.actor, { hash: seal.hash, seq: meta.seq, seal })
    }
  }

  #raise(actor: string, tip: Tip): void {
    for (const tips of tip.seal ? [this.#tips, this.#sealed] : [this.#tips]) {
      if (tip.seq >= (tips.get(actor)?.seq ?? 0)) tips.set(actor, tip)
    }
  }

  #set(doc: Automerge.Doc<T>): true {
    this.#doc = this.#register(doc)
    this.changed.next()
    return true
  }

  #register(doc: Automerge.Doc<T>): Automerge.Doc<T> {
    tipsOfBackends.set(Automerge.getBackend(doc), this.#tips)
    return doc
  }
}

/** How many changes may follow a snapshot of a document that has `size`. It grows so that snapshots stay a small share. */
export function longestTail(size: number): number {
  return Math.min(Math.max(size >> 4, 64), 2048)
}

function sealsOf(tips: ReadonlyMap<string, Tip>): Seal[] {
  return [...tips.values()].flatMap(({ seal }) => seal ?? [])
}
