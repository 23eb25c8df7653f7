import { expect, test } from 'vitest'
import { simulate } from '../src/simulate.js'

const SEEDS = Array.from({ length: 40 }, (_, i) => i + 1)

/** Seeds that once failed. Each defect also has a test in its own package, which outlives a change to the events. */
const ONCE_FAILED = []

test.each([...SEEDS, ...ONCE_FAILED])('all converge, and nothing acknowledged is lost (seed %i)', async (seed) => {
  await expect(simulate(seed)).resolves.toBeUndefined()
})

test('a seed repeats exactly, whatever ran before it', async () => {
  const [first, second] = [[], []]
  for (const seed of [101, 102, 103, 104]) await simulate(seed, first)
  for (const seed of [101, 102, 103, 104]) await simulate(seed, second)
  expect(second).toEqual(first)
})
