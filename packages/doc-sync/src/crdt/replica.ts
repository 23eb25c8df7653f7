import * as Automerge from '@automerge/automerge/slim'
import { isSkepError, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { Subject } from 'rxjs'
import { Change } from '../encoding/change.js'
import { SavedDocument } from '../encoding/saved.js'
import { type Author, actorFor, authorOf, isSealedBy, type Seal } from './authorship.js'
import { changesAdded, checkLoaded, hasChange, orMalformed } from './automerge.js'
import { Engine } from './engine.js'
import { Objects } from './objects.js'
import { reauthor } from './reauthor.js'
import { type Bundle, type Snapshot, type Tip, type Vetted, vet, vetSnapshot } from './vet.js'

/** A snapshot that adds no more changes than this is merged in, which keeps the identity of what it leaves alone. */
const FEW_CHANGES = 256

/** The seals behind each value that has been handed out, for `merge`. */
const tipsOfBackends = /* @__PURE__ */ new WeakMap<object, ReadonlyMap<string, Tip>>()

/** A document in memory, with the proof of who made each change. It knows nothing of stores, and never waits. */
export class Replica<T> {
  /** Emits after the document, or what of it is unsaved, has changed. */
  readonly changed: Subject<void> = new Subject()
  engine: Engine<T>
  /** Grows whenever the document changes other than by `change`. */
  takenIn = 0
  /** Initial documents that are shown here and in no feed, since this device may not write. By hash. */
  readonly defaults: Map<string, Change> = new Map()
  #author: Author | undefined
  /** For each actor, its latest change, and its latest that has a seal. */
  #tips = new Map<string, Tip>()
  #sealed = new Map<string, Tip>()
  #unsaved = new Map<string, Change>()

  constructor(author: Author | undefined, report: (problem: SkepError) => void) {
    checkLoaded()
    this.#author = author
    this.engine = new Engine(author && actorFor(author), report)
  }

  get doc(): Automerge.Doc<T> {
    const { doc } = this.engine
    tipsOfBackends.set(Automerge.getBackend(doc), this.#tips)
    return doc
  }

  get heads(): string[] {
    return this.engine.heads
  }

  /** The number of changes. */
  get size(): number {
    return this.engine.size
  }

  /** The changes made or merged here that are in no feed yet, by hash, oldest first. */
  get unsaved(): ReadonlyMap<string, Change> {
    return this.#unsaved
  }

  has(hashes: readonly string[]): boolean {
    return hashes.every((hash) => hasChange(this.engine.backend, hash))
  }

  /** Whether a checkpoint made now would have all these changes. */
  hasSaved(hashes: readonly string[]): boolean {
    return this.has(hashes) && !hashes.some((hash) => this.#unsaved.has(hash))
  }

  /**
   * @param options - Its `time` is in seconds.
   * @param made - Is given the change before any subscriber hears of it.
   */
  change(updater: Automerge.ChangeFn<T>, options: Automerge.ChangeOptions<T>, made: (change: Change) => void): boolean {
    return this.#announcing(() => {
      const change = this.engine.change(updater, options)
      if (change === undefined) return false
      this.#tips.set(change.actor, { hash: change.hash, seq: change.seq })
      this.#unsaved.set(change.hash, change)
      made(change)
      return true
    })
  }

  merge(other: Automerge.Doc<T>): boolean {
    if (!Automerge.isAutomerge(other)) throw invalidArgument('The document to merge', 'an Automerge document', other)
    const theirs = Automerge.getBackend(other)
    const added = changesAdded(this.engine.backend, theirs).map((bytes) => new Change(bytes))
    const changes = this.#author ? reauthor(added, this.#author, (actor) => this.#tips.has(actor)) : added
    try {
      return this.apply(
        { changes, seals: sealsOf(tipsOfBackends.get(theirs) ?? new Map()) },
        { unsaved: Boolean(this.#author) },
      )
    } catch (cause) {
      if (!isSkepError(cause, 'INVALID_SIGNATURE')) throw cause
      throw new SkepError('INVALID_ARGUMENT', 'The document to merge has changes that their author has not signed.', {
        fix: 'Push it first, and pass its value.',
        cause,
      })
    }
  }

  /**
   * Takes all of a bundle or, if it throws, none. False if there was nothing new in it.
   * @param options - With `unsaved`, the changes are in no feed yet, and those that are this key's need no seal.
   */
  apply(bundle: Bundle, { unsaved = false }: { unsaved?: boolean } = {}): boolean {
    const isOwn = (actor: string): boolean => unsaved && authorOf(actor)?.address === this.#author?.address
    const { changes, ...vetted } = vet(this.engine.backend, this.#tips, bundle, isOwn)
    // A record can be read before the push that wrote it has ended. A checkpoint made then must have its changes.
    this.#addSeals(bundle.seals.filter((seal) => isSealedBy(seal, this.#unsaved.get(seal.hash)?.actor ?? '')))
    if (changes.length === 0) return false
    return this.#announcing(() => {
      this.engine.apply(changes)
      this.takenIn++
      this.#note(vetted)
      if (vetted.shared.length > 0 || this.engine.united === undefined) this.engine.findTwins()
      if (unsaved) for (const change of changes) this.#unsaved.set(change.hash, change)
      return true
    })
  }

  /**
   * Adds what a snapshot has, and gives its heads.
   * @param options - With `trusted`, this device made it from what it had checked.
   */
  applySnapshot(snapshot: Snapshot, { trusted = false }: { trusted?: boolean } = {}): string[] {
    const { engine } = this
    const saved = trusted ? undefined : orMalformed('the snapshot', () => new SavedDocument(snapshot.doc))
    const objects = saved && new Objects(saved)
    const loaded = orMalformed('the snapshot', () => engine.load(snapshot.doc, { unchecked: trusted }))
    const theirs = Automerge.getBackend(loaded.doc)
    const heads = theirs.getHeads()
    let isKept = false
    try {
      const vetted = orMalformed('the snapshot', () => vetSnapshot(theirs, snapshot, saved))
      const isEmpty = this.size === 0
      if (!isEmpty && theirs.stats().numChanges - this.size <= FEW_CHANGES) {
        const added = orMalformed('the snapshot', () => changesAdded(engine.backend, theirs))
        this.apply({ changes: added.map((bytes) => new Change(bytes)), seals: snapshot.seals })
        return heads
      }
      // Applying a change costs many times as much as loading it, so the larger document takes in the smaller.
      const ours = isEmpty ? [] : changesAdded(theirs, engine.backend).map((bytes) => new Change(bytes))
      vet(theirs, vetted.tips, { changes: ours, seals: [] }, () => true)
      isKept = true
      this.#announcing(() => {
        engine.replace({ ...loaded, objects }, ours)
        this.takenIn++
        this.#note(vetted)
        engine.findTwins()
      })
      return heads
    } finally {
      if (!isKept) theirs.free()
    }
  }

  addDefaults(changes: Change[]): void {
    for (const change of changes) this.defaults.set(change.hash, change)
    this.apply({ changes, seals: [] })
  }

  /** Takes over the content and the actor of another replica, which must not be used again. */
  become(other: Replica<T>): void {
    this.engine = other.engine
    this.#author = other.#author
    this.#tips = other.#tips
    this.#sealed = other.#sealed
    this.#unsaved = other.#unsaved
    this.takenIn++
    this.changed.next()
  }

  /** All that came after `heads`, each after its parents. */
  since(heads: string[]): Change[] {
    return this.engine.backend.getChanges(heads).map((bytes) => new Change(bytes))
  }

  /** Those of the changes that a version does not have. */
  notIn(heads: string[], hashes: readonly string[]): string[] {
    const later = new Set(this.engine.backend.getChangesMeta(heads).map(({ hash }) => hash))
    return hashes.filter((hash) => later.has(hash))
  }

  /** When the latest changes were made, in milliseconds. */
  times(): number[] {
    return this.heads.map((hash) => 1000 * (this.engine.backend.getChangeMetaByHash(hash)?.time ?? 0))
  }

  /** The seals that vouch for these changes, as far as they have been made. */
  sealsOf(changes: readonly Change[]): Seal[] {
    return [...new Set(changes.map(({ actor }) => actor))].flatMap((actor) => this.#tips.get(actor)?.seal ?? [])
  }

  /** The hashes that need a seal before they are saved. */
  unsealed(): string[] {
    return [...this.#tips.values()].flatMap(({ seal, hash }) => (seal ? [] : hash))
  }

  /** The whole document. It lacks the seals of unsaved changes. */
  snapshot(): Snapshot {
    return { doc: this.engine.save(), seals: sealsOf(this.#tips), shared: this.engine.origins.hashes }
  }

  /** The document without its unsaved changes. Leaving any out costs several times as much as loading it. */
  savedSnapshot(): Snapshot & { heads: string[] } {
    if (this.#unsaved.size === 0) return { ...this.snapshot(), heads: this.heads }
    const isSaved = (hash: string): boolean => !this.#unsaved.has(hash)
    const parents = [...this.#unsaved.values()].flatMap((change) => change.parents)
    const seals = sealsOf(this.#sealed)
    const heads = [...new Set([...[...this.heads, ...parents].filter(isSaved), ...seals.map(({ hash }) => hash)])]
    const copy = heads.length > 0 ? this.engine.backend.fork(undefined, heads) : Automerge.getBackend(Automerge.init())
    try {
      const shared = this.engine.origins.hashes.filter((hash) => hasChange(copy, hash))
      return { doc: copy.save(), seals, shared, heads: copy.getHeads() }
    } finally {
      copy.free()
    }
  }

  markSaved(hashes: readonly string[], seals: readonly Seal[]): void {
    this.#addSeals(seals)
    for (const hash of hashes) this.#unsaved.delete(hash)
    this.changed.next()
  }

  #note({ tips, shared }: Vetted): void {
    for (const [actor, tip] of tips) this.#raise(actor, tip)
    for (const change of shared) this.engine.origins.add(change)
  }

  #addSeals(seals: readonly Seal[]): void {
    for (const seal of seals) {
      const meta = this.engine.backend.getChangeMetaByHash(seal.hash)
      if (meta) this.#raise(meta.actor, { hash: seal.hash, seq: meta.seq, seal })
    }
  }

  #raise(actor: string, tip: Tip): void {
    for (const tips of tip.seal ? [this.#tips, this.#sealed] : [this.#tips]) {
      if (tip.seq >= (tips.get(actor)?.seq ?? 0)) tips.set(actor, tip)
    }
  }

  /** Going back from a bad change gives a new value too, which subscribers must have. */
  #announcing<R>(work: () => R): R {
    const before = this.engine.doc
    try {
      return work()
    } finally {
      if (this.engine.doc !== before) this.changed.next()
    }
  }
}

function sealsOf(tips: ReadonlyMap<string, Tip>): Seal[] {
  return [...tips.values()].flatMap(({ seal }) => seal ?? [])
}
