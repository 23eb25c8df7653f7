import * as Automerge from '@automerge/automerge/slim'
import { SkepError } from '@skep/errors'
import { fromHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { actorFor, authorOf, type Seal } from './authorship.js'
import { isInitial } from './initial.js'
import type { Operation } from './operations.js'

/**
 * Makes the changes of plain Automerge actors into changes by `address`. The result depends only on the input, so
 * merging twice adds nothing. Changes that name a key are left as they are, and must have its seal.
 */
export function reauthor(changes: readonly Uint8Array[], seals: readonly Seal[], address: string): Uint8Array[] {
  const sealed = new Set(seals.map(({ hash }) => hash))
  const [actors, hashes, tips] = [new Map<string, string>(), new Map<string, string>(), new Map<string, string>()]
  const rename = (id: string): string => id.replace(/(?<=@).+/, (actor) => actors.get(actor) ?? actor)

  const result = changes.map((bytes) => {
    const change = Automerge.decodeChange(bytes)
    if (isInitial(bytes, change)) return bytes
    if (authorOf(change.actor) !== undefined) {
      tips.set(change.actor, change.hash)
      return bytes
    }
    const actor = actorFor(address, keccak256(fromHex(change.actor)))
    actors.set(change.actor, actor)
    const ops = change.ops.map((op: Operation) => ({
      ...op,
      obj: rename(op.obj),
      pred: op.pred.map(rename),
      ...(op.elemId && { elemId: rename(op.elemId) }),
    }))
    const deps = change.deps.map((dep) => hashes.get(dep) ?? dep).sort()
    const encoded = Automerge.encodeChange({ ...change, actor, deps, ops })
    hashes.set(change.hash, Automerge.decodeChange(encoded).hash)
    return encoded
  })
  if ([...tips.values()].every((hash) => sealed.has(hash))) return result
  throw new SkepError('INVALID_ARGUMENT', 'The document to merge has changes that their author has not signed.', {
    fix: 'Push it first, and pass its value.',
  })
}
