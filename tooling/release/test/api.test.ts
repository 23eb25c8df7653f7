import { listLibraries } from '@skep/checks/workspace'
import { tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { reportCommand } from '../src/command-report.js'
import { declaredCodes, visibleCodes } from '../src/error-codes.js'
import { reportLibraries } from '../src/library-report.js'

const libraries = listLibraries()

// After a deliberate addition, `pnpm api` rewrites the reports. A line that changes or goes may break a program.
test('the libraries export what their reports say', async () => {
  for (const [name, report] of reportLibraries(libraries, tempFolder()))
    await expect.soft(report).toMatchFileSnapshot(`../api/${name}.txt`)
})

test('the command takes what its report says', async () => {
  await expect(await reportCommand()).toMatchFileSnapshot('../api/cli.txt')
})

test.each(libraries)('a program that imports $name can name all its error codes', ({ folder, entries }) => {
  expect(visibleCodes(entries.values())).toEqual(declaredCodes(folder))
})
