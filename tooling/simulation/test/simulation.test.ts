import { SLOW_TESTS } from '@skep/testing'
import { expect, test } from 'vitest'
import { simulate } from '../src/simulate.js'

const SEEDS = Array.from({ length: SLOW_TESTS ? 40 : 8 }, (_, i) => i + 1)
/** Add any seed that fails, and give its defect a test in its own package too, since new events change every seed. */
const ONCE_FAILED = [98, 373, 2601, 4154, 6162, 7586]

test.each([...SEEDS, ...ONCE_FAILED])('all converge, and nothing acknowledged is lost (seed %i)', async (seed) => {
  await expect(simulate(seed)).resolves.toBeUndefined()
})

test('a seed repeats exactly, whatever ran before it', async () => {
  const [first, second] = [[], []]
  for (const seed of [101, 102, 103, 104]) await simulate(seed, first)
  for (const seed of [101, 102, 103, 104]) await simulate(seed, second)
  expect(second).toEqual(first)
})
