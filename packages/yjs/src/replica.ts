import type { SkepError } from '@skep/errors'
import { equalBytes } from '@skep/hex'
import * as Y from 'yjs'
import { advance, Changes, type Clocks } from './changes.js'
import { badUpdate, type Part, type Piece } from './format.js'
import { rewind } from './rewind.js'

/** A piece of a writer's log. With `reference`, it is the content of that part. */
export interface Logged extends Piece {
  about: { user: string; index?: number }
  reference?: string
}

/** A Yjs document, and what it is known to have from the logs. */
export class Replica {
  readonly doc: Y.Doc
  /** How far the logs that were read go. The document may have more: edits made here, and previews. */
  logged: Clocks = new Map()
  /** Whether updates are being applied. An edit made meanwhile comes from an observer, or is Yjs tidying formats. */
  isApplying = false
  #parts = new Set<string>()
  readonly #origin: unknown
  readonly #report: (problem: SkepError, about: Logged['about']) => void

  /** @param origin - Of the transactions in which updates are applied. */
  constructor(doc: Y.Doc, origin: unknown, report: (problem: SkepError, about: Logged['about']) => void) {
    this.doc = doc
    this.#origin = origin
    this.#report = report
  }

  /** Another, which is empty and whose problems go to the same place. */
  blank(): Replica {
    return new Replica(new Y.Doc({ gc: this.doc.gc }), this.#origin, this.#report)
  }

  hasPart(reference: string): boolean {
    return this.#parts.has(reference)
  }

  /** Notes that a log has these parts and goes this far, for what was written from this document. */
  vouch(parts: readonly Part[], clocks: Clocks): void {
    for (const { reference } of parts) this.#parts.add(reference)
    advance(this.logged, clocks)
  }

  /** Applies pieces of logs in one transaction, so that an editor draws once. */
  take(pieces: readonly Logged[]): void {
    const fresh = pieces.filter(({ reference }) => !reference || this.#parts.size < this.#parts.add(reference).size)
    for (const { clocks } of this.apply(fresh)) advance(this.logged, clocks)
  }

  /** Applies updates, and returns those that Yjs accepted. The others are reported. */
  apply<T extends Pick<Logged, 'update' | 'about'>>(pieces: readonly T[]): T[] {
    const accepted: T[] = []
    const applyAll = (): void => {
      for (const piece of pieces) {
        try {
          Y.applyUpdate(this.doc, piece.update, this.#origin)
          accepted.push(piece)
        } catch (cause) {
          this.#report(badUpdate(cause), piece.about)
        }
      }
    }
    if (pieces.length > 0) this.#change(() => Y.transact(this.doc, applyAll, this.#origin, false))
    return accepted
  }

  /** Makes this the same as `other`. If that takes anything back, it returns the state that there was. */
  become(other: Replica): Uint8Array | undefined {
    // What waits for an update that it builds on is forgotten. If it counts, `other` has it.
    Object.assign(this.doc.store, { pendingStructs: null, pendingDs: null })
    this.logged = other.logged
    this.#parts = other.#parts
    const after = Y.encodeStateAsUpdate(other.doc)
    this.#change(() => Y.applyUpdate(this.doc, after, this.#origin))
    // Content is compared, and not ids, since a removed writer may have shown this device other content for an id.
    if (equalBytes(fingerprint(this.doc), fingerprint(other.doc))) return undefined
    const before = Y.encodeStateAsUpdate(this.doc)
    this.#change(() => rewind(this.doc, after, this.#origin))
    return before
  }

  /** An observer that throws is the app's own fault. It is shown as an event listener's is, and stops nothing. */
  #change(work: () => void): void {
    this.isApplying = true
    try {
      work()
    } catch (error) {
      ;(globalThis.reportError ?? console.error)(error)
    } finally {
      this.isApplying = false
    }
  }
}

/** Whether `doc` has every insertion and deletion that `other` has. */
export function contains(doc: Y.Doc, other: Y.Doc): boolean {
  return Y.snapshotContainsUpdate(Y.snapshot(doc), Y.encodeStateAsUpdate(other))
}

/** A document's bytes, without the traces of how it came by them: where items were split, and what was kept for undo. */
function fingerprint(doc: Y.Doc): Uint8Array {
  const copy = new Y.Doc()
  Y.applyUpdate(copy, Changes.of(doc).encode(doc, new Map()).update)
  return Y.encodeStateAsUpdate(copy)
}
