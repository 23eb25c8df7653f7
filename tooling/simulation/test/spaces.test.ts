import { expect, test } from 'vitest'
import { simulateSpace } from '../src/spaces/simulate.js'

test.each([20, 37])('members agree, lose nothing, and show nothing to those who are out (seed %i)', async (seed) => {
  await expect(simulateSpace(seed)).resolves.toBeUndefined()
})
