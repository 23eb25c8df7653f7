/** The first change of a document. It depends on its content alone, so devices that start alike share it. */
import * as Automerge from '@automerge/automerge/slim'
import { messageOf, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'

type Container = Record<string, unknown>

const ACTOR_SIZE = 32
/** The magic bytes, the checksum and the type come before a change's length. */
const LENGTH_OFFSET = 9

/** `undefined` for an empty document, which needs no change. */
export function initialChange(content: unknown): Uint8Array | undefined {
  if (!isPlainObject(content)) throw invalidArgument('doc', 'a plain object such as { todos: [] }', content)
  const draft = build(content, '00'.repeat(ACTOR_SIZE))
  return draft && build(content, actorOf(draft))
}

/** Its actor id is the hash of the rest of it, so nobody can make another change in the same name. */
export function isInitial(bytes: Uint8Array, { actor, seq, deps }: Automerge.DecodedChange): boolean {
  return seq === 1 && deps.length === 0 && actor === actorOf(bytes)
}

function actorOf(change: Uint8Array): string {
  const lengthEnd = change.findIndex((byte, i) => i >= LENGTH_OFFSET && byte < 0x80) + 1
  // Then come the number of dependencies, the actor's size and the actor.
  return toHex(keccak256(change.subarray(lengthEnd + 2 + ACTOR_SIZE)))
}

function build(content: Container, actor: string): Uint8Array | undefined {
  const doc = Automerge.init<Container>({ actor })
  try {
    return Automerge.getLastLocalChange(Automerge.change(doc, { time: 0 }, (root) => fill(root, content)))
  } catch (cause) {
    throw new SkepError('INVALID_ARGUMENT', `The initial document cannot be stored: ${messageOf(cause)}`, { cause })
  } finally {
    Automerge.free(doc)
  }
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
