import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { listLibraries, ROOT } from '@skep/checks/workspace'
import { fillFolder, SLOW_TESTS, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { findUndocumented } from '../src/undocumented.js'
import { run } from './projects.js'

test('the check of TSDoc finds a bare export, a bare method and a missing example', () => {
  const folder = fillFolder(tempFolder(), {
    'a.d.ts': `
      /** A log. */
      export declare class Log {
        /** Adds. */
        add(): void
        drop(): void
        private hidden(): void
      }
      export type Bare = string`,
    'b.d.ts': '/** Opens.\n * @example open() */\nexport declare function open(): void',
  })

  expect(findUndocumented(new Map(['a', 'b'].map((name) => [`@skep/${name}`, join(folder, `${name}.d.ts`)])))).toEqual([
    '@skep/a: Log.drop',
    '@skep/a: Bare',
    '@skep/a: an @example',
  ])
})

test.skipIf(!SLOW_TESTS)('the reference lists every entry point', { timeout: 600_000 }, async () => {
  const folder = tempFolder()

  await run(ROOT, [process.execPath, '--import', 'tsx', 'tooling/release/src/reference.ts', folder])

  const index = readFileSync(join(folder, 'index.html'), 'utf8').replaceAll('<wbr/>', '')
  const entries = listLibraries().flatMap((library) => [...library.entries.keys()])
  expect(entries.filter((entry) => !index.includes(`>${entry}<`))).toEqual([])
})
