/** The entries of one writer, newest first. */
export interface Stack {
  count: number
  /** The id of the entry at a depth from 1 to `count`. */
  idAt(depth: number): Promise<string>
}

/**
 * The id of the oldest of the `size` latest entries of all stacks, or `''` if there are no more than that.
 * It takes about `log(size)` look-ups for each stack, and no scan.
 */
export async function findFloor(stacks: readonly Stack[], size: number): Promise<string> {
  if (stacks.reduce((sum, { count }) => sum + count, 0) <= size) return ''
  const cursors = stacks.map((stack) => ({ stack, taken: 0, probed: 0, id: '', oldest: '' }))
  for (let rest = size; rest > 0; ) {
    // Whichever stack is newest this far down has all those entries among the `rest` latest.
    const step = 2 ** Math.floor(Math.log2(Math.ceil(rest / cursors.length)))
    const moved = cursors.filter(({ taken, probed }) => probed !== taken + step)
    await Promise.all(
      moved.map(async (cursor) => {
        cursor.probed = cursor.taken + step
        cursor.id = cursor.probed <= cursor.stack.count ? await cursor.stack.idAt(cursor.probed) : ''
      }),
    )
    const newest = cursors.reduce((a, b) => (b.id > a.id ? b : a))
    newest.taken += step
    rest -= step
    newest.oldest = newest.id
  }
  return cursors.flatMap(({ taken, oldest }) => (taken > 0 ? [oldest] : [])).sort()[0] ?? ''
}
