import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { startModule } from '@skep/testing'
import { expect, test } from 'vitest'

test('the guide to accounts and sharing prints what it says, and exits', async () => {
  const guide = readFileSync(join(import.meta.dirname, '../../../docs/guides/accounts-and-sharing.md'), 'utf8')
  const program = [...guide.matchAll(/```ts\n(.*?)```/gs)].map(([, source]) => source).join('\n')
  const stdout = `${program.match(/(?<=\/\/ → ).*/g).join('\n')}\n`
  expect(await startModule(program, import.meta.dirname).ended).toEqual({ code: 0, stdout, stderr: '' })
})
