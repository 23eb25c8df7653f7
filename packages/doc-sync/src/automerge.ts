import { type Doc, getBackend, isWasmInitialized } from '@automerge/automerge/slim'
import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { loadWasm } from '#wasm'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** A document was made synchronously in a browser before Automerge's WebAssembly had loaded. */
    NOT_READY: true
  }
}

let loading: Promise<void> | undefined

/** Loads Automerge's WebAssembly, once. Only browsers need it, and only before `new`, `create` or `fromJSON`. */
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

/** The changes that `other` has and `doc` lacks, each after its parents. `getChangesAdded` does not keep that order. */
export function changesAdded(doc: Doc<unknown>, other: Doc<unknown>): Uint8Array[] {
  const [ours, theirs] = [getBackend(doc), getBackend(other)]
  const shared: string[] = []
  const reached = new Set(ours.getHeads().length > 0 ? theirs.getHeads() : [])
  for (const hash of reached) {
    if (ours.getChangeMetaByHash(hash)) shared.push(hash)
    else for (const parent of theirs.getChangeMetaByHash(hash)?.deps ?? []) reached.add(parent)
  }
  return theirs.getChanges(shared)
}
