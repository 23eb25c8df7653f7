import type { Backend } from '../crdt/automerge.js'
import type { DocChange } from '../crdt/history.js'

/**
 * Sets `passedOnBy` for the changes that are in a document only because a writer built on them.
 * @param cutOf - For an actor whose key may write no more, the version that its own feed reaches.
 */
export function markLate(
  history: DocChange[],
  backend: Backend,
  cutOf: (actor: string) => string[] | undefined,
): DocChange[] {
  const beyond = new Map<string, Set<string>>()
  const isLate = (hash: string): boolean => {
    const cut = cutOf(backend.getChangeMetaByHash(hash)?.actor ?? '')
    if (cut === undefined) return false
    const later = beyond.get(cut.join()) ?? new Set(backend.getChangesMeta(cut).map((change) => change.hash))
    beyond.set(cut.join(), later)
    return later.has(hash)
  }
  const carriers = new Map<string, string>()
  for (const change of history.toReversed()) {
    const { hash, author, parents } = change
    const isPassedOn = author !== undefined && isLate(hash)
    const carrier = author === undefined || isPassedOn ? carriers.get(hash) : author
    if (carrier === undefined) continue
    if (isPassedOn) change.passedOnBy = carrier
    for (const parent of parents) carriers.set(parent, carrier)
  }
  return history
}
