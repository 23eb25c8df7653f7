/** Judges operations by what they refer to, at a cost that does not grow with the document. */
import * as Automerge from '@automerge/automerge/slim'
import { checkLimit } from '@skep/errors/internal'
import { equalBytes } from '@skep/hex'

export type Operation = Automerge.DecodedChange['ops'][number] & { elemId?: string; insert?: boolean }
export type Backend = ReturnType<typeof Automerge.getBackend>

const MADE: Readonly<Record<string, string>> = {
  makeMap: 'map',
  makeList: 'list',
  makeText: 'text',
  makeTable: 'table',
}
const LATEST_TIME = 2 ** 40

/** Automerge builds values by recursion, so endless nesting would make a document impossible to open. */
export function checkDepth(depth: number): void {
  checkLimit('nesting depth of a document', depth, 128)
}

/** Follows a run of changes to one document, and tells whether all are of the plain kinds that are sure to be sound. */
export class Inspector {
  /** Turning false does not mean that a change is bad, only that it needs the full check. */
  isPlain: boolean
  readonly #backend: Backend
  readonly #objects = new Map<string, { type: string; depth: number } | undefined>()
  readonly #lists = new Map<string, { next: number; indexes: Map<unknown, number> }>()
  /** What the run updates or deletes as an element, with its list or text. */
  readonly #assumed = new Map<string, string>()
  /** The object, and the key or element, that each operation of this run set. */
  readonly #places = new Map<string, string>()

  constructor(backend: Backend, isWorthwhile: boolean) {
    this.#backend = backend
    this.isPlain = isWorthwhile
  }

  /** @throws {@link SkepError} `LIMIT_EXCEEDED` */
  inspect(change: Automerge.DecodedChange, bytes: Uint8Array): void {
    this.isPlain &&= attempt(() => isCanonical(change, bytes)) === true
    for (const [i, op] of (change.ops as Operation[]).entries()) {
      const counter = change.startOp + i
      const id = `${counter}@${change.actor}`
      this.isPlain &&= attempt(() => this.#isPlain(op, counter)) === true
      if (this.isPlain && op.action !== 'del')
        this.#places.set(id, `${op.obj}/${op.insert ? id : (op.elemId ?? op.key)}`)
      const type = MADE[op.action]
      if (type === undefined) continue
      const depth = (this.#object(op.obj)?.depth ?? 0) + 1
      checkDepth(depth)
      this.#objects.set(id, { type, depth })
    }
  }

  /**
   * Changes to try on a copy of the document, after the run. The id of an update looks like that of an element from
   * outside, and Automerge tells them apart only when it inserts after one.
   */
  probes(): Uint8Array[] {
    if (this.#assumed.size === 0) return []
    const deps = this.#backend.getHeads()
    const startOp = 1 + Math.max(...deps.map((hash) => this.#backend.getChangeMetaByHash(hash)?.maxOp ?? 0))
    const insert = { action: 'set', insert: true, value: '.', pred: [] }
    const ops = Array.from(this.#assumed, ([elemId, obj]) => ({ ...insert, obj, elemId }) as unknown as Operation)
    return [Automerge.encodeChange({ actor: 'ff', author: null, seq: 1, startOp, time: 0, message: null, deps, ops })]
  }

  #isPlain(op: Operation, counter: number): boolean {
    const { action, obj, elemId, pred } = op
    const type = this.#object(obj)?.type
    if (!['set', 'del', 'makeMap', 'makeList', 'makeText'].includes(action)) return false
    if (action === 'del' ? pred.length === 0 || op.insert : type === 'text' && !isCharacter(op)) return false
    if (new Set(pred).size < pred.length || [obj, elemId, ...pred].some((id) => counterOf(id) >= counter)) return false

    if (type === 'map') return elemId === undefined && !op.insert && this.#areAt(pred, obj, op.key, () => op.key)
    if ((type !== 'list' && type !== 'text') || elemId === undefined) return false
    const position = (): number =>
      type === 'text' ? this.#backend.getCursorPosition(obj, elemId) : this.#indexOf(obj, elemId)
    // An element's id is that of the operation that inserted it. Once that is overwritten, nothing here can vouch for it.
    if (op.insert) return pred.length === 0 && (elemId === '_head' || this.#areAt([elemId], obj, elemId, position))
    if (!this.#places.has(elemId)) this.#assumed.set(elemId, obj)
    return this.#areAt([elemId, ...pred], obj, elemId, position)
  }

  /** Whether the operations are known to have set this key or element, in this run or as the document shows it now. */
  #areAt(ids: readonly string[], obj: string, place: string, prop: () => string | number): boolean {
    const older = ids.filter((id) => this.#places.get(id) !== `${obj}/${place}`)
    const shown = older.length > 0 ? this.#backend.getAll(obj, prop()).map((value) => value.at(-1)) : []
    return older.every((id) => shown.includes(id))
  }

  /** Lists have no cursors, so one is searched from its end, where most edits are, and only once. */
  #indexOf(list: string, element: string): number {
    const seen = this.#lists.get(list) ?? { next: this.#backend.length(list) - 1, indexes: new Map() }
    this.#lists.set(list, seen)
    for (; seen.next >= 0 && !seen.indexes.has(element); seen.next--) {
      for (const value of this.#backend.getAll(list, seen.next)) seen.indexes.set(value.at(-1), seen.next)
    }
    return seen.indexes.get(element) ?? 0
  }

  #object(id: string): { type: string; depth: number } | undefined {
    if (!this.#objects.has(id)) {
      const info = attempt(() => this.#backend.objInfo(id))
      this.#objects.set(id, info && { type: info.type, depth: info.path?.length ?? 0 })
    }
    return this.#objects.get(id)
  }
}

/** Whether a change has nothing in it but what it decodes to, so that saving and loading give the same hash. */
function isCanonical(change: Automerge.DecodedChange, bytes: Uint8Array): boolean {
  const { actor, author, seq, startOp, time, message, deps, ops } = change
  if (!(time >= 0 && time < LATEST_TIME) || new Set(deps).size < deps.length || ops.length === 0) return false
  return equalBytes(Automerge.encodeChange({ actor, author, seq, startOp, time, message, deps, ops }), bytes)
}

function isCharacter({ action, insert, value }: Operation): boolean {
  return action === 'set' && insert === true && typeof value === 'string' && value !== ''
}

/** `_root` and `_head` come before every operation. */
function counterOf(id: string | undefined): number {
  return Number.parseInt(id ?? '', 10) || 0
}

function attempt<R>(work: () => R): R | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}
