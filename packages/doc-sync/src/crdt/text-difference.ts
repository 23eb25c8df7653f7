/** Comparing texts within a bound. A full comparison costs by the square of the number of differences. */

/** The one edit that turns a sequence into another: `removed` items at `start` give way to those up to `end` of the new. */
export interface Splice {
  start: number
  removed: number
  end: number
}

/** About 2,000 differences, which Automerge works through in a few hundredths of a second. */
const MOST_STEPS = 2_000_000

export function spliceBetween<T>(before: ArrayLike<T>, after: ArrayLike<T>): Splice {
  const shorter = Math.min(before.length, after.length)
  let [start, tail] = [0, 0]
  while (start < shorter && before[start] === after[start]) start++
  while (tail < shorter - start && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++
  return { start, removed: before.length - tail - start, end: after.length - tail }
}

/** {@link spliceBetween} that never cuts between the two halves of a character. */
export function textSplice(before: string, after: string): Splice {
  const { start, removed, end } = spliceBetween(before, after)
  const left = Number(/[\ud800-\udbff]/.test(after.charAt(start - 1)))
  const right = Number(/[\udc00-\udfff]/.test(after.charAt(end)))
  return { start: start - left, removed: removed + left + right, end: end + right }
}

/** Whether Myers's algorithm, which Automerge uses, finishes comparing two texts within the bound. */
export function areAlike(a: string, b: string): boolean {
  const middle = Math.ceil(Math.sqrt(2 * MOST_STEPS)) + 2
  /** For each diagonal, how far into `a` the best path with so many differences has come. */
  const reach = new Int32Array(2 * middle + 1)
  for (let differences = 0, steps = 0; steps < MOST_STEPS; differences++) {
    for (let k = -differences; k <= differences; k += 2, steps++) {
      const [below, above] = [reach[middle + k - 1] as number, reach[middle + k + 1] as number]
      let x = k === -differences || (k !== differences && below < above) ? above : below + 1
      for (; x < a.length && a[x] === b[x - k]; x++) steps++
      if (x >= a.length && x - k >= b.length) return true
      reach[middle + k] = x
    }
  }
  return false
}
