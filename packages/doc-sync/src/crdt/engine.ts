import * as Automerge from '@automerge/automerge/slim'
import { SkepError } from '@skep/errors'
import { concatBytes, equalBytes } from '@skep/hex'
import { Change } from '../encoding/change.js'
import { checkChangeSize, checkDocumentSize } from '../encoding/limits.js'
import { SavedDocument } from '../encoding/saved.js'
import { Origins } from '../twins/origins.js'
import { type United, unite } from '../twins/unite.js'
import { attach, type Backend, orMalformed } from './automerge.js'
import { guard, refusalIn } from './guard.js'
import { type MarkEnds, Objects } from './objects.js'

/** A document that Automerge has loaded, and that nothing uses yet. */
export interface Loaded<T> {
  doc: Automerge.Doc<T>
  bytes: Uint8Array
  objects?: Objects
}

interface State<T> {
  doc: Automerge.Doc<T>
  backend: Backend
  united?: United
}

/** After so many changes the document is saved again, to keep the way back short. */
const LONGEST_JOURNAL = 8192

/**
 * An Automerge document that no change can harm. A bad change may leave Automerge half changed, or apply quietly and
 * make the document impossible to load. So each is checked once it is in, and if one fails, the document is loaded
 * again from its last saved form and the good changes since.
 */
export class Engine<T> {
  readonly origins: Origins
  readonly #actor: string | undefined
  /** Made when it is first needed, since a snapshot usually takes its place before that. */
  #state: State<T> | undefined
  #objects: Objects | undefined
  #journal: Uint8Array[] = []

  constructor(actor: string | undefined, onClash: (problem: SkepError) => void) {
    this.#actor = actor
    this.origins = new Origins(onClash)
  }

  get doc(): Automerge.Doc<T> {
    return this.#current().doc
  }

  /** Automerge's own, which knows nothing of twins. */
  get backend(): Backend {
    return this.#current().backend
  }

  /** Set once the document has twins. */
  get united(): United | undefined {
    return this.#state?.united
  }

  get heads(): string[] {
    return this.#state ? Automerge.getHeads(this.#state.doc) : []
  }

  get size(): number {
    return this.#state?.backend.stats().numChanges ?? 0
  }

  load(bytes: Uint8Array, { unchecked = false }: { unchecked?: boolean } = {}): Loaded<T> {
    return { bytes, doc: Automerge.load<T>(bytes, { actor: this.#actor, unchecked }) }
  }

  /** Puts another document in the place of this one, with the changes that it lacks. If they fail, this one stays. */
  replace({ doc, bytes, objects }: Loaded<T>, lacking: readonly Change[] = []): void {
    const [state, journal] = [this.#state, this.#journal]
    const backend = Automerge.getBackend(doc)
    this.#state = { doc: attach(doc, guard(backend)), backend }
    this.#objects = objects
    this.#journal = [bytes]
    try {
      if (lacking.length > 0) this.apply(lacking)
    } catch (error) {
      ;[this.#state, this.#journal, this.#objects] = [state, journal, undefined]
      throw error
    }
  }

  save(): Uint8Array {
    const bytes = this.backend.save()
    this.#journal = [bytes]
    return bytes
  }

  /** Runs `updater`, and keeps its edits if every reader would. Gives their change, if there were any. */
  change(updater: Automerge.ChangeFn<T>, options: Automerge.ChangeOptions<T>): Change | undefined {
    const state = this.#current()
    const { backend } = state
    const objects = this.#knownObjects()
    const heads = this.heads
    let doc: Automerge.Doc<T>
    try {
      doc = Automerge.change(state.doc, options, (draft) => {
        updater(draft)
        checkChangeSize(backend.pendingOps())
      })
    } catch (error) {
      if (backend.getHeads().join() !== heads.join()) this.#revert()
      // Automerge's functions for text turn a refusal into an error of their own.
      throw refusalIn(error) ?? error
    }
    if (doc === state.doc && backend.getHeads().join() === heads.join()) return undefined
    return this.#orRevert(() => {
      const [bytes, ...more] = backend.getChanges(heads)
      if (more.length > 0 || doc === state.doc)
        throw new SkepError('INVALID_ARGUMENT', "The updater read the document's history or an earlier version.", {
          fix: 'Do that before calling change().',
        })
      const change = new Change(bytes as Uint8Array)
      if (change.hash !== backend.getHeads()[0]) throw new SkepError('MALFORMED', 'Automerge cannot store this edit.')
      checkDocumentSize(change.maxOp)
      this.#checkMarks(objects.inspect(change))
      this.#accept(doc, [change])
      return change
    })
  }

  /** Takes all of the changes or, if it throws, none. They must be new, and each must come after its parents. */
  apply(changes: readonly Change[]): void {
    const { doc, backend } = this.#current()
    checkDocumentSize(changes.reduce((sum, { size }) => sum + size, backend.stats().numOps))
    let marks: MarkEnds[]
    try {
      const objects = this.#knownObjects()
      marks = changes.flatMap((change) => objects.inspect(change))
    } catch (error) {
      this.#objects = undefined
      throw error
    }
    const heads = backend.getHeads()
    this.#orRevert(() =>
      orMalformed('its changes', () => {
        const bytes = changes.map((change) => change.bytes)
        const [next] = Automerge.applyChanges(doc, bytes)
        // Automerge keeps operations, not changes. Loading builds each change again, so this must give the same bytes.
        const rebuilt = new Map(backend.getChanges(heads).map((change) => [checksumOf(change), change]))
        for (const { hash, bytes } of changes) {
          const same = (again: Uint8Array | null | undefined): boolean => Boolean(again && equalBytes(again, bytes))
          if (!same(rebuilt.get(checksumOf(bytes))) && !same(backend.getChangeByHash(hash)))
            throw new SkepError('MALFORMED', `Change ${hash} refers to things that the document does not have.`)
        }
        this.#checkMarks(marks)
        this.#accept(next, changes)
      }),
    )
  }

  /** Call it when changes from elsewhere are in, since only those can bring twins. */
  findTwins(): void {
    const state = this.#current()
    if (state.united === undefined && !this.origins.hasTwins(state.backend)) return
    state.united ??= unite(state.backend, this.origins)
    const handle = guard(state.united.backend)
    state.doc = handle.applyPatches(state.doc, { handle, heads: undefined })
  }

  #accept(doc: Automerge.Doc<T>, changes: readonly Change[]): void {
    this.#current().doc = doc
    for (const { bytes } of changes) this.#journal.push(bytes)
    if (this.#journal.length > LONGEST_JOURNAL) this.save()
  }

  /** Automerge refuses to load a document in which a mark ends before it begins. */
  #checkMarks(marks: readonly MarkEnds[]): void {
    const { backend } = this
    const at = (object: string, id: string): number => backend.getCursorPosition(object, id)
    if (marks.every(({ object, begin, end }) => at(object, begin) < at(object, end))) return
    orMalformed('a mark', () => Automerge.free(Automerge.load(backend.saveNoCompress())))
  }

  #orRevert<R>(work: () => R): R {
    try {
      return work()
    } catch (error) {
      this.#revert()
      throw error
    }
  }

  #revert(): void {
    this.replace(this.load(concatBytes(this.#journal)))
    this.findTwins()
  }

  #knownObjects(): Objects {
    this.#objects ??= new Objects(this.size > 0 ? new SavedDocument(this.backend.saveNoCompress()) : undefined)
    return this.#objects
  }

  #current(): State<T> {
    if (this.#state === undefined)
      this.replace({ doc: Automerge.init({ actor: this.#actor }), bytes: new Uint8Array(0) })
    return this.#state as State<T>
  }
}

function checksumOf(change: Uint8Array): string {
  return change.subarray(4, 8).join()
}
