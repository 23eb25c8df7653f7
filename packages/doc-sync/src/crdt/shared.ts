/**
 * Changes that depend on their content alone, so that all the devices that make one make the very same: an initial
 * document, and a map, list or text that `ensure` adds. They have no author. The actor id of each is the hash of the
 * rest of it, so nobody can make another change in the same name.
 */
import * as Automerge from '@automerge/automerge/slim'
import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { concatBytes, decodeUtf8, fromHex, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { afterActor, Change, type ChangeParts } from '../encoding/change.js'
import { MADE, type ObjectType, ROOT } from '../encoding/operations.js'
import { attach } from './automerge.js'
import { guard } from './guard.js'
import type { Container } from './values.js'

/** Where `ensure` adds an object. */
export interface Site {
  object: string
  key: string
  type: ObjectType
  /** The change that made `object`, unless that is the root. */
  parent: { hash: string; maxOp: number } | undefined
  /** How many times such an object has been added there before, and then removed. */
  generation: number
}

const ACTOR_SIZE = 32
const NO_ACTOR = '00'.repeat(ACTOR_SIZE)
const MAKE = { map: 'makeMap', list: 'makeList', text: 'makeText' }

/** `undefined` for an empty document, which needs no change. */
export function initialChange(content: Container): Change | undefined {
  const doc = Automerge.init<Container>({ actor: NO_ACTOR })
  const backend = Automerge.getBackend(doc)
  try {
    Automerge.change(attach(doc, guard(backend)), { time: 0 }, (root) => fill(root, content))
    const bytes = backend.getLastLocalChange()
    return bytes ? named(new Change(bytes)) : undefined
  } catch (cause) {
    if (isSkepError(cause)) throw cause
    throw new SkepError('INVALID_ARGUMENT', `The initial document cannot be stored: ${messageOf(cause)}`, { cause })
  } finally {
    backend.free()
  }
}

export function checkInitial(content: unknown): Container {
  if (isPlainObject(content)) return content
  throw invalidArgument('doc', 'a plain object such as { todos: [] }', content)
}

/** The parts of an initial document that `present` has no value for. */
export function partsMissing(content: Container, present: Container): Container {
  const entries = Object.entries(content).flatMap(([key, value]) => {
    if (!Object.hasOwn(present, key)) return [[key, value]]
    const there = present[key]
    const missing = isPlainObject(value) && isPlainObject(there) ? partsMissing(value, there) : {}
    return Object.keys(missing).length > 0 ? [[key, missing]] : []
  })
  return Object.fromEntries(entries)
}

export function ensuringChange({ object, key, type, parent, generation }: Site): Change {
  const bytes = Automerge.encodeChange({
    actor: NO_ACTOR,
    author: null,
    seq: 1,
    startOp: (parent?.maxOp ?? 0) + 1,
    time: 0,
    message: String(generation),
    deps: parent ? [parent.hash] : [],
    ops: [{ action: MAKE[type], obj: object, key, pred: [] }],
  })
  return named(new Change(bytes))
}

export function isInitial({ parents, message }: Change): boolean {
  return parents.length === 0 && message.length === 0
}

/** Whether a change is of these kinds, and so needs no seal. Neither kind can overwrite or delete what others made. */
export function isShared(change: Change): boolean {
  if (change.seq !== 1 || !isSharedActor(change.actor) || change.actor !== actorOf(change)) return false
  if (isInitial(change)) return change.startOp === 1 && change.others.length === 0
  const [operation] = change.operations()
  if (change.size !== 1 || operation?.key === undefined || !/^\d+$/.test(decodeUtf8(change.message))) return false
  const { action, object, predecessors } = operation
  return action in MADE && predecessors.length === 0 && change.parents.length === Number(object !== ROOT)
}

export function isSharedActor(actor: string): boolean {
  return actor.length === 2 * ACTOR_SIZE
}

function named(draft: Change): Change {
  return Change.from({ ...draft, actor: actorOf(draft) })
}

function actorOf(change: ChangeParts): string {
  return toHex(keccak256(concatBytes([fromHex(change.parents.join('')), afterActor(change)])))
}

/** One value at a time and by sorted keys, since Automerge promises no order for an object that it is given whole. */
function fill(target: Container, source: Container): void {
  for (const key of Array.isArray(source) ? source.keys() : Object.keys(source).sort()) {
    const value = source[key]
    const empty = Array.isArray(value) ? [] : isPlainObject(value) ? {} : undefined
    target[key] = empty ?? value
    if (empty) fill(target[key] as Container, value as Container)
  }
}

function isPlainObject(value: unknown): value is Container {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value))
}
