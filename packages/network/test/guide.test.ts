import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { startModule, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { newNode } from './setup.js'

test('the guide to working offline prints what it says', async () => {
  const guide = readFileSync(join(import.meta.dirname, '../../../docs/guides/working-offline.md'), 'utf8')
  const program = [...guide.matchAll(/```ts\n(.*?)```/gs)]
    .map(([, source]) => source)
    .join('\n')
    .replace('ws://127.0.0.1:30400', (await newNode()).ws)
    .replace("'./data'", JSON.stringify(tempFolder()))

  expect(await startModule(program, import.meta.dirname).ended).toEqual({
    code: 0,
    stdout: `${program.match(/(?<=\/\/ → ).*/g).join('\n')}\n`,
    stderr: '',
  })
})
