import { type Doc, type getBackend, isWasmInitialized } from '@automerge/automerge/slim'
import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { loadWasm } from '#wasm'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** A document was made synchronously in a browser before Automerge's WebAssembly had loaded. */
    NOT_READY: true
  }
}

/** The document inside the WebAssembly. Automerge's functions and drafts do all their work through it. */
export type Backend = ReturnType<typeof getBackend>

/** Automerge hides these on each map and list that it hands out: the backend with its version, and the object's id. */
export const STATE: unique symbol = /* @__PURE__ */ Symbol.for('_am_meta')
export const OBJECT_ID: unique symbol = /* @__PURE__ */ Symbol.for('_am_objectId')

let loading: Promise<void> | undefined

/**
 * Loads Automerge's WebAssembly, once. Only browsers need it, and only before `new`, `create` or `fromJSON`, which
 * cannot wait for it. `init`, `open` and `load` call it themselves.
 */
export async function loadAutomerge(): Promise<void> {
  if (isWasmInitialized()) return
  loading ??= loadWasm().finally(() => {
    loading = undefined
  })
  await loading
}

export function checkLoaded(): void {
  if (isWasmInitialized()) return
  throw new SkepError('NOT_READY', "Automerge's WebAssembly has not been loaded.", {
    fix: 'Await loadAutomerge() first, or open the document with init or load.',
  })
}

/** Runs Automerge on outside bytes, where any failure, even a panic, means that the bytes are wrong. */
export function orMalformed<R>(what: string, work: () => R): R {
  try {
    return work()
  } catch (cause) {
    if (isSkepError(cause)) throw cause
    throw new SkepError('MALFORMED', `Automerge refuses ${what}: ${messageOf(cause).split('\n')[0]}.`, { cause })
  }
}

/** Makes a document, and all that come from it, work through `backend`. */
export function attach<T>(doc: Doc<T>, backend: Backend): Doc<T> {
  Reflect.set(Reflect.get(doc as object, STATE), 'handle', backend)
  return doc
}

/** A backend that does as `backend` does, but for the given methods. */
export function extend(backend: Backend, methods: Partial<Backend>): Backend {
  return Object.assign(Object.create(backend), methods)
}

export function hasChange(backend: Backend, hash: string): boolean {
  return Boolean(backend.getChangeMetaByHash(hash))
}

/** The changes that `theirs` has and `ours` lacks, each after its parents. `getChangesAdded` does not keep that order. */
export function changesAdded(ours: Backend, theirs: Backend): Uint8Array[] {
  return theirs.getChanges(commonVersion(ours, ours.getHeads(), theirs))
}

/** As much of one of our versions as `theirs` has too. */
export function commonVersion(ours: Backend, heads: readonly string[], theirs: Backend): string[] {
  const common: string[] = []
  const reached = new Set(heads)
  for (const hash of reached) {
    if (hasChange(theirs, hash)) common.push(hash)
    else for (const parent of ours.getChangeMetaByHash(hash)?.deps ?? []) reached.add(parent)
  }
  return common.sort()
}

/**
 * Where a character of a text is or, if it has been deleted, was. `undefined` if the text never had it, and also, in an
 * earlier version, if no character is left after it.
 */
export function positionOf(backend: Backend, text: string, id: string, heads?: string[]): number | undefined {
  try {
    return backend.getCursorPosition(text, id, heads)
  } catch {
    return undefined
  }
}
