import { expect, test } from 'vitest'
import { simulate } from '../src/simulate.js'

/** 7, 19 and 34 once failed. Add any other that does, and give its defect a test in its own package too. */
const SEEDS = Array.from({ length: 40 }, (_, i) => i + 1)

test.each(SEEDS)('all converge, and nothing acknowledged is lost (seed %i)', async (seed) => {
  await expect(simulate(seed)).resolves.toBeUndefined()
})

test('a seed repeats exactly, whatever ran before it', async () => {
  const [first, second] = [[], []]
  for (const seed of [101, 102, 103, 104]) await simulate(seed, first)
  for (const seed of [101, 102, 103, 104]) await simulate(seed, second)
  expect(second).toEqual(first)
})
