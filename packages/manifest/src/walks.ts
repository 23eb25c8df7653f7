/** The two ways to go through all of a trie: by its entries, and by its references. */
import { isHex } from '@skep/hex'
import type { Codec } from './codec.js'
import type { Cursor } from './cursor.js'
import type { Entry } from './entry.js'
import { toPath } from './keys.js'

/** Yields entries, and the keys of the subtrees that it does not enter. */
export async function* visit(
  cursor: Cursor,
  codec: Codec,
  enters: (key: string) => boolean,
): AsyncGenerator<{ key: string; entry?: Entry }> {
  for (let step = cursor.next; step !== undefined; step = cursor.next) {
    if ('to' in step && enters(step.key)) {
      await cursor.open({ readAhead: enters, valueLast: codec.hasInlineLeaves })
      continue
    }
    cursor.skip()
    const entry = 'value' in step ? codec.toEntry(toPath(step.key), step.value) : undefined
    if (entry !== undefined || 'to' in step) yield { key: step.key, entry }
  }
}

/** The reference of each node, and with `files` of each file, that is not in `seen`, to which they are added. */
export async function* referencesOf(
  cursor: Cursor,
  seen: Set<string>,
  options: { files: boolean },
): AsyncGenerator<string> {
  for (let step = cursor.next; step !== undefined; step = cursor.next) {
    let found: unknown[] = []
    if ('value' in step && options.files) found = [step.value.reference, step.value.json?.access?.act]
    // A file can have the bytes of a node, so those that have been opened are marked apart.
    if ('value' in step || seen.has(`/${step.to.reference}`)) cursor.skip()
    else {
      if (step.to.reference !== undefined) seen.add(`/${step.to.reference}`)
      found = [step.to.reference, ...((await cursor.open({ readAhead: () => true })).merged ?? [])]
    }
    for (const reference of found) {
      if (!(isHex(reference, 32) || isHex(reference, 64)) || seen.has(reference)) continue
      seen.add(reference)
      yield reference
    }
  }
}
