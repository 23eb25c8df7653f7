import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core'
import { listLibraries, ROOT } from '@skep/checks/workspace'
import { tempFolder } from '@skep/testing'
import { publint } from 'publint'
import { formatMessage } from 'publint/utils'
import { expect, test } from 'vitest'
import { PNPM, run } from './projects.js'

/** The packages are ES modules with `exports`, which these two ways of resolving do not know. */
const UNSUPPORTED = ['node10', 'node16-cjs']

test('every tarball for a registry passes publint and are-the-types-wrong', { timeout: 600_000 }, async () => {
  const names = [...listLibraries().map(({ name }) => name), 'cli']
  const packed = tempFolder()
  await run(ROOT, [
    ...PNPM,
    ...names.flatMap((name) => ['--filter', `@skep/${name}`]),
    'pack',
    '--pack-destination',
    packed,
  ])
  expect(readdirSync(packed)).toHaveLength(names.length)

  for (const file of readdirSync(packed)) {
    const bytes = new Uint8Array(readFileSync(join(packed, file)))
    const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' })
    expect
      .soft(
        messages.map((message) => formatMessage(message, pkg)),
        file,
      )
      .toEqual([])
    if (pkg.name === '@skep/cli') continue

    const { types, problems } = await checkPackage(createPackageFromTarballData(bytes))
    expect.soft(types, file).toEqual({ kind: 'included' })
    expect
      .soft(
        problems.filter(({ resolutionKind }) => !UNSUPPORTED.includes(resolutionKind)),
        file,
      )
      .toEqual([])
  }
})
