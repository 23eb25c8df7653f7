import * as Automerge from '@automerge/automerge/slim'
import type { SkepError } from '@skep/errors'
import { type Backend, hasChange } from '../crdt/automerge.js'
import { isInitial } from '../crdt/shared.js'
import type { Change } from '../encoding/change.js'
import { actorOf, ROOT } from '../encoding/operations.js'

/** The changes of a document that have no author: its initial documents, and what `ensure` has added. */
export class Origins {
  readonly #onClash: (problem: SkepError) => void
  readonly #reported = new Set<string>()
  /** By actor. */
  readonly #changes = new Map<string, Change>()
  readonly #originals = new Map<string, Backend>()
  /** The keys that they set, by the object that has them, but for those inside an initial document's own objects. */
  readonly #sites = new Map<string, Map<string, Change[]>>()

  constructor(onClash: (problem: SkepError) => void) {
    this.#onClash = onClash
  }

  /** Tells, once, of a value that has edits and cannot be shown. */
  report(id: string, problem: SkepError): void {
    if (this.#reported.has(id)) return
    this.#reported.add(id)
    // It is found while the document is being built, when a listener must not read or edit that.
    queueMicrotask(() => this.#onClash(problem))
  }

  get hashes(): string[] {
    return Array.from(this.#changes.values(), ({ hash }) => hash)
  }

  add(change: Change): void {
    if (this.#changes.has(change.actor)) return
    this.#changes.set(change.actor, change)
    for (const { object, key } of change.operations()) {
      if (key === undefined || actorOf(object) === change.actor) continue
      const keys = this.#sites.get(object) ?? new Map<string, Change[]>()
      this.#sites.set(object, keys.set(key, [...(keys.get(key) ?? []), change]))
    }
  }

  /** The change that an operation is in, if that has no author. */
  changeOf(id: string): Change | undefined {
    return this.#changes.get(actorOf(id))
  }

  /** The initial documents that set a key of an object which they did not make. That is the root. */
  initialsAt(object: string, key: string): Change[] {
    return this.#sites.get(object)?.get(key)?.filter(isInitial) ?? []
  }

  /** The initial document that an operation is in, as it was before anyone edited it. */
  originalOf(id: string): Backend | undefined {
    const change = this.changeOf(id)
    if (change === undefined || !isInitial(change)) return undefined
    const original = this.#originals.get(change.actor) ?? Automerge.getBackend(Automerge.load(change.bytes))
    this.#originals.set(change.actor, original)
    return original
  }

  /** The objects in which one of these changes has set a key that another change has set too. */
  *contested(backend: Backend): Generator<string> {
    for (const [object, keys] of this.#sites) {
      for (const [key, changes] of keys) {
        // A copy of an earlier version may lack the object.
        if (object !== ROOT && !changes.some(({ hash }) => hasChange(backend, hash))) continue
        const ids = backend.getAll(object, key).map((value) => value.at(-1) as string)
        if (this.initialsAt(object, key).length > 1 || (ids.length > 1 && ids.some((id) => this.changeOf(id))))
          yield object
      }
    }
  }

  hasTwins(backend: Backend): boolean {
    return !this.contested(backend).next().done
  }
}
