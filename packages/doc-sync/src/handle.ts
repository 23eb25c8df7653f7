import * as Automerge from '@automerge/automerge/slim'
import { invalidArgument } from '@skep/errors/internal'
import type { Observable, Subscription } from 'rxjs'
import { commonVersion } from './crdt/automerge.js'
import { editorPatches } from './editor-patches.js'
import type { UndoMode } from './undo/stack.js'

/** What a {@link DocHandle} tells its listeners after each change, whether it was made here or elsewhere. */
export interface DocHandleChange<T> {
  handle: DocHandle<T>
  doc: Automerge.Doc<T>
  /** The edits that turn `patchInfo.before` into `doc`. */
  patches: Automerge.Patch[]
  patchInfo: Automerge.PatchInfo<T>
}

/** A document in the form that `@automerge/automerge-codemirror` and `@automerge/prosemirror` take. */
export interface DocHandle<T> {
  /** Always true, since a document is there as soon as it is open. */
  isReady(): boolean
  /** The document's `value`. */
  doc(): Automerge.Doc<T>
  /** Edits the document. Edits that follow each other within half a second are undone together. */
  change(updater: Automerge.ChangeFn<T>): void
  /** Adds a listener, which hears of an edit made here before `change` returns. */
  on(event: 'change', listener: (change: DocHandleChange<T>) => void): void
  /** Removes a listener. */
  off(event: 'change', listener: (change: DocHandleChange<T>) => void): void
}

interface Editable<T> extends Observable<Automerge.Doc<T>> {
  readonly value: Automerge.Doc<T>
  change(updater: Automerge.ChangeFn<T>, options: { undo: UndoMode }): boolean
}

const UNDO_PAUSE = 500

export function createHandle<T>(document: Editable<T>): DocHandle<T> {
  const subscriptions = new Map<unknown, Subscription>()
  let lastEdit = -Infinity
  /** Stands in for the document while a listener is led through an earlier version. */
  let passing: Automerge.Doc<T> | undefined
  const checkEvent = (event: string): void => {
    if (event !== 'change') throw invalidArgument('The event', "'change'", event)
  }

  const handle: DocHandle<T> = {
    isReady: () => true,
    doc: () => passing ?? document.value,
    change(updater) {
      const time = performance.now()
      if (document.change(updater, { undo: time - lastEdit < UNDO_PAUSE ? 'join' : 'step' })) lastEdit = time
    },
    on(event, listener) {
      checkEvent(event)
      if (subscriptions.has(listener)) return
      let last = document.value
      let heads = Automerge.getHeads(last)
      const tell = (doc: Automerge.Doc<T>): void => {
        const [before, after] = [heads, Automerge.getHeads(doc)]
        ;[last, heads] = [doc, after]
        if (before.join() !== after.join()) listener(changeOf(handle, doc, before))
      }
      const follow = (doc: Automerge.Doc<T>): void => {
        // An editor cannot compare with a version that the document no longer has, so it first goes back to one that it does.
        if (!Automerge.hasHeads(doc, heads)) {
          passing = Automerge.view(last, commonVersion(Automerge.getBackend(last), heads, Automerge.getBackend(doc)))
          try {
            tell(passing)
          } finally {
            passing = undefined
          }
        }
        tell(doc)
      }
      subscriptions.set(listener, document.subscribe(follow))
    },
    off(event, listener) {
      checkEvent(event)
      subscriptions.get(listener)?.unsubscribe()
      subscriptions.delete(listener)
    },
  }
  return handle
}

function changeOf<T>(handle: DocHandle<T>, doc: Automerge.Doc<T>, before: string[]): DocHandleChange<T> {
  // Both cost by the size of the document, and an editor does not read them for its own edits.
  const view = once(() => Automerge.view(doc, before))
  const patches = once(() => editorPatches(view(), doc))
  const patchInfo = {
    get before() {
      return view()
    },
    after: doc,
    source: 'change' as const,
  }
  return {
    handle,
    doc,
    patchInfo,
    get patches() {
      return patches()
    },
  }
}

function once<R>(make: () => R): () => R {
  let made: R | undefined
  return () => {
    made ??= make()
    return made
  }
}
