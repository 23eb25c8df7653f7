/** The changes of Automerge 0.12, which are JSON: their shape, and the order in which they apply. */
import { SkepError } from '@skep/errors'
import { isRecord } from '@skep/structure/internal'
import { checkDocumentSize } from '../encoding/limits.js'

export interface Operation {
  action: string
  obj: string
  /** A map's key, or the id of a list's element. */
  key?: unknown
  value?: unknown
  elem?: unknown
  datatype?: unknown
}

export interface Change {
  actor: string
  /** Counts an actor's changes from 1. */
  seq: number
  /** By actor, the latest change that this one builds on. */
  deps: Record<string, number>
  ops: Operation[]
}

/** A change, with all that its author had seen: by actor, how many changes. */
export interface PlacedChange extends Change {
  seen: ReadonlyMap<string, number>
}

export function malformed(problem: string): SkepError {
  return new SkepError('MALFORMED', `This is not a sound Erebos document: ${problem}.`)
}

export function checkChanges(changes: unknown): Change[] {
  if (Array.isArray(changes) && changes.every(isChange)) return changes
  throw malformed('its changes are not those of Automerge 0.12')
}

/** Each change once, and after those that it builds on. Erebos sends all of them again whenever a writer is loaded. */
export function* inCausalOrder(changes: Iterable<Change>): Generator<PlacedChange> {
  const distinct = new Map<string, Change>()
  for (const change of changes) {
    const id = idOf(change.actor, change.seq)
    const earlier = distinct.get(id)
    if (earlier === undefined) distinct.set(id, change)
    else if (earlier.ops.length !== change.ops.length) throw malformed(`it has two different changes called ${id}`)
  }

  const placed = new Map<string, PlacedChange>()
  /** By the id of a change that has yet to be placed, those that wait for it. */
  const waiting = new Map<string, Change[]>()
  const queue = [...distinct.values()]
  let size = 0
  for (const change of queue) {
    const deps = Object.entries({ ...change.deps, [change.actor]: change.seq - 1 }).filter(([, seq]) => seq > 0)
    const absent = deps.map(([actor, seq]) => idOf(actor, seq)).find((id) => !placed.has(id))
    if (absent !== undefined) {
      if (!waiting.get(absent)?.push(change)) waiting.set(absent, [change])
      continue
    }
    const seen = new Map(deps)
    for (const [actor, seq] of deps) {
      const before = (placed.get(idOf(actor, seq)) as PlacedChange).seen
      for (const [other, count] of before) seen.set(other, Math.max(count, seen.get(other) ?? 0))
      size += before.size
      checkDocumentSize(size)
    }
    const [id, ready] = [idOf(change.actor, change.seq), { ...change, seen }]
    placed.set(id, ready)
    yield ready
    for (const next of waiting.get(id) ?? []) queue.push(next)
    waiting.delete(id)
  }
  const [lost] = waiting.keys()
  if (lost !== undefined) throw malformed(`it builds on the change ${lost}, which it does not have`)
}

function idOf(actor: string, seq: number): string {
  return `${actor}:${seq}`
}

function isChange(change: unknown): change is Change {
  if (!isRecord(change)) return false
  const { actor, seq, deps, ops } = change
  return (
    typeof actor === 'string' &&
    Number.isSafeInteger(seq) &&
    (seq as number) > 0 &&
    isRecord(deps) &&
    Object.values(deps).every(Number.isSafeInteger) &&
    Array.isArray(ops) &&
    ops.every(isOperation)
  )
}

/** Even an object or a list is made by operations, so no field holds one. */
function isOperation(op: unknown): boolean {
  if (!isRecord(op) || typeof op.action !== 'string' || typeof op.obj !== 'string') return false
  return Object.values(op).every((field) => typeof field !== 'object' || field === null)
}
