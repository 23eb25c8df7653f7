import * as Automerge from '@automerge/automerge/slim'
import { valueAt } from './crdt/history.js'
import { BLOCK, spanPatches } from './crdt/span-patches.js'

type Path = Automerge.Prop[]

/**
 * The patches from `before` to `after`. The binding for ProseMirror would show the wrong text after most lists of patches
 * that delete a block, so a text that loses one gets them in a form that it can follow.
 */
export function editorPatches<T>(before: Automerge.Doc<T>, after: Automerge.Doc<T>): Automerge.Patch[] {
  let patches = Automerge.diff(after, Automerge.getHeads(before), Automerge.getHeads(after))
  const parents = patches.flatMap(({ action, path }) => (action === 'del' ? [path.slice(0, -1)] : []))
  for (const path of new Map(parents.map((path) => [JSON.stringify(path), path])).values()) {
    const [old, now] = [valueAt(before, path), valueAt(after, path)]
    if (typeof old !== 'string' || typeof now !== 'string' || !old.includes(BLOCK)) continue
    const own = new Set(patches.filter((patch) => startsWith(patch.path, path)))
    if (patches.some((patch) => moves(patch, path)) || !deletesBlock(old, own, path.length)) continue
    const replacement = spanPatches(Automerge.spans(before, path), Automerge.spans(after, path), path)
    patches = [...patches.filter((patch) => !own.has(patch)), ...replacement]
  }
  return patches
}

function deletesBlock(text: string, patches: Iterable<Automerge.Patch>, depth: number): boolean {
  let current = text
  for (const patch of patches) {
    if (patch.path.length !== depth + 1) continue
    const index = patch.path[depth] as number
    const end = index + (patch.action === 'del' ? (patch.length ?? 1) : 0)
    if (current.slice(index, end).includes(BLOCK)) return true
    const added =
      patch.action === 'insert' ? BLOCK.repeat(patch.values.length) : patch.action === 'splice' && patch.value
    current = current.slice(0, index) + (added || '') + current.slice(end)
  }
  return false
}

/** Whether `path` may lead to another object after a patch than it did before. */
function moves({ action, path: at }: Automerge.Patch, path: Path): boolean {
  if (action === 'mark' || at.length > path.length) return false
  return startsWith(path, typeof at.at(-1) === 'number' ? at.slice(0, -1) : at)
}

function startsWith(path: Path, start: Path): boolean {
  return start.every((key, i) => path[i] === key)
}
