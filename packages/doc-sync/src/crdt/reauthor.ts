import * as Automerge from '@automerge/automerge/slim'
import { fromHex, toHex } from '@skep/hex'
import { keccak256 } from '@skep/keccak'
import { Change } from '../encoding/change.js'
import { type Author, actorFor, authorOf } from './authorship.js'
import { isShared } from './shared.js'

/** In hex digits. Two ids that are no longer than this keep their order even if one begins with the other. */
const PADDED_ACTOR = 64

/**
 * Makes the changes of plain Automerge actors into changes by `author`. The result depends only on the input, so
 * merging twice adds nothing. Changes that name a key are left as they are.
 *
 * Automerge breaks ties by actor id, so each new id begins with the old one, and sorts where that did.
 * @param isKnown - Whether the document has changes of an actor.
 */
export function reauthor(changes: readonly Change[], author: Author, isKnown: (actor: string) => boolean): Change[] {
  const [actors, hashes] = [new Map<string, string>(), new Map<string, string>()]
  const rename = (actor: string): string => actors.get(actor) ?? actor
  const nameFor = (actor: string): string => {
    // What was merged in format 1 keeps the name that it got then, or it would be added a second time.
    const former = author.address.slice(2) + toHex(keccak256(fromHex(actor)).subarray(0, 10))
    if (isKnown(former)) return former
    return actorFor(author, actor.padEnd(PADDED_ACTOR, '0') + toHex(Uint8Array.of(actor.length / 2)))
  }

  return changes.map((change) => {
    if (isShared(change) || authorOf(change.actor) !== undefined) return change
    if (!actors.has(change.actor)) actors.set(change.actor, nameFor(change.actor))
    const parents = change.parents.map((hash) => hashes.get(hash) ?? hash).sort()
    const others = change.others.map(rename)
    const renamed = Change.from({ ...change, actor: rename(change.actor), parents, others })
    const isSorted = others.every((actor, i) => i === 0 || (others[i - 1] as string) < actor)
    // Operations name actors by their place in a sorted list, so they are encoded again if the order has changed.
    const result = isSorted ? renamed : new Change(Automerge.encodeChange(Automerge.decodeChange(renamed.bytes)))
    hashes.set(change.hash, result.hash)
    return result
  })
}
