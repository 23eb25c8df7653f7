import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8')

test('the guide shows the very structure that this suite and the simulation run', () => {
  expect(read('../../../docs/guides/writing-a-structure.md')).toContain(
    read('../../simulation/src/structures/ledger.ts'),
  )
})
