import * as Automerge from '@automerge/automerge/slim'
import { SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { normalizeHex } from '@skep/hex'
import { actorOf, ROOT } from '../encoding/operations.js'

/** One entry of a document's history. */
export interface DocChange {
  /** Pass it to `at` for the document as it was after this change. */
  hash: string
  /**
   * The address of the key that made it in this document, or in a space the id of that key's account. There is none for an initial document or for what `ensure`
   * added, which all devices share, or for a change that was made in another document and merged into this one.
   */
  author: string | undefined
  /** In a space: set if its author had been removed, and it counts only because this member built on it, not knowing. */
  passedOnBy?: string
  /** Milliseconds since 1970, to the second, by its author's clock. */
  timestamp: number
  /** What its author gave to `change`. */
  message: string | undefined
  /** The hashes of the changes that it was made on. */
  parents: string[]
}

/** The keys and list indexes that lead to a value, such as `['todos', 0, 'done']`. */
export type DocPath = readonly (string | number)[]

/** Gives the address that an actor's changes are credited to. */
export type Credit = (actor: string) => string | undefined

export function historyOf(doc: Automerge.Doc<unknown>, since: readonly string[], credit: Credit): DocChange[] {
  return Automerge.getBackend(doc)
    .getChangesMeta(knownHeads(doc, since))
    .map(({ hash, actor, time, message, deps }) => ({
      hash,
      author: credit(actor),
      timestamp: time * 1000,
      message: message ?? undefined,
      parents: deps,
    }))
}

export function viewAt<T>(doc: Automerge.Doc<T>, version: string | readonly string[]): Automerge.Doc<T> {
  return Automerge.view(doc, knownHeads(doc, typeof version === 'string' ? [version] : version))
}

export function authorAt(doc: Automerge.Doc<unknown>, path: DocPath, credit: Credit): string | undefined {
  const backend = Automerge.getBackend(doc)
  let [type, id]: [string, string] = ['map', ROOT]
  for (const key of checkPath(path)) {
    if (!['map', 'list', 'text'].includes(type)) return undefined
    if (type !== 'map' && !/^\d+$/.test(String(key))) return undefined
    // Of values that conflict, the last is the one that shows. Each ends with the id of the operation that set it.
    const winner = backend.getAll(id, type === 'map' ? String(key) : Number(key)).at(-1)
    if (winner === undefined) return undefined
    ;[type, id] = [winner[0], winner.at(-1) as string]
  }
  return credit(actorOf(id))
}

export function positionAt(
  doc: Automerge.Doc<unknown>,
  path: DocPath,
  index: number,
  since: readonly string[],
): number {
  const before = viewAt(doc, since)
  const [old, now] = [textAt(before, path), textAt(doc, path)]
  if (checkInteger('index', index, { max: old.length }) === 0) return 0
  try {
    // A cursor names a character, and a deleted one stands for the next that is left.
    const cursor = Automerge.getCursor(before, [...path], index - 1)
    const at = Automerge.getCursorPosition(doc, [...path], cursor)
    const isLeft = at < now.length && Automerge.getCursor(doc, [...path], at) === cursor
    return isLeft ? at + String.fromCodePoint(now.codePointAt(at) as number).length : at
  } catch {
    // The path has another text now, with no character in common.
    return Math.min(index, now.length)
  }
}

export function valueAt(doc: unknown, path: DocPath): unknown {
  return path.reduce((at, key) => (at as Record<string, unknown> | undefined)?.[key], doc)
}

function textAt(doc: unknown, path: DocPath): string {
  const text = valueAt(doc, checkPath(path))
  if (typeof text !== 'string') throw invalidArgument(`The value at ${JSON.stringify(path)}`, 'text', typeof text)
  return text
}

export function checkPath(path: DocPath): DocPath {
  if (!Array.isArray(path)) throw invalidArgument('path', "a list of keys such as ['todos', 0]", path)
  return path
}

function knownHeads(doc: Automerge.Doc<unknown>, hashes: readonly string[]): string[] {
  if (!Array.isArray(hashes)) throw invalidArgument('A version', 'a list of hashes, as heads gives', hashes)
  return hashes.map((input) => {
    const hash = normalizeHex(input, { name: "A change's hash", length: 32 })
    if (Automerge.getBackend(doc).getChangeMetaByHash(hash)) return hash
    throw new SkepError('NOT_FOUND', `The document has no change ${hash}.`, { fix: 'Pull, then try again.' })
  })
}
