/** For a reader who lacks the key of a log's latest records: it is on its way, or this member was removed. */
import { isSkepError } from '@skep/errors'
import type { ReadOptions } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Log } from './log.js'

/** The index after the last record that opens. A later key opens the earlier ones, so those records come first. */
export async function unlockedLength<T>(log: Log<T>, length: number, options: ReadOptions): Promise<number> {
  const opens = (index: number): Promise<boolean | undefined> =>
    log.get(index, options).then(
      () => true,
      (error) => {
        if (isSkepError(error, 'KEY_MISSING')) return false
        if (!isBadRecord(error) && !isSkepError(error, 'CHUNK_MISSING')) throw error
      },
    )
  let end = 0
  for (let [low, high] = [0, length]; low < high; ) {
    const middle = (low + high) >>> 1
    // A record that is missing says nothing, so the nearest one before it answers.
    let [index, verdict] = [middle, await opens(middle)]
    while (verdict === undefined && index > low) verdict = await opens(--index)
    if (verdict) end = index + 1
    if (verdict === false) high = index
    else low = middle + 1
  }
  return end
}
