/** What a log does when it is asked about its forks. */
import { endStoredForks, survey } from './forks.js'
import type { AppendOptions, Format } from './format.js'
import type { Keeper } from './keeper.js'
import type { PlanWriter } from './plan.js'
import { readOptions, unlessUnavailable } from './scope.js'
import { settle } from './settle.js'
import type { Slots } from './slots.js'

/** Settles all that is open in one write, holds what the other devices wrote, and resolves to the number of indexes. */
export async function resolveForks<T>(
  { source, keeper, writer }: { source: Slots<T>; keeper: Keeper<T>; writer: PlanWriter },
  how: Pick<Format<T>, 'merge' | 'repeats'>,
  options: AppendOptions,
): Promise<number> {
  const read = { ...readOptions(options), hold: undefined }
  let found = await survey(source, read)
  let [count, from, to] = [0, 0, 0]
  if (found.open.length > 0) {
    await source.end(read)
    await writer.write(options, async (index) => {
      await source.identity.key?.prepare?.(read)
      found = await survey(source, read)
      count = found.open.length
      if (count === 0) return { parts: [] }
      const plan = await settle(source, found, index, how, { ...read, hold: keeper.hold })
      ;[from, to] = [plan.from, index + plan.parts.length]
      return plan
    })
    if (count > 0) await keeper.keep({ from, to, isWhole: true }, read).catch(unlessUnavailable)
    found = await survey(source, read)
  }
  if (found.open.length === 0) await endStoredForks(source, found)
  return count
}
