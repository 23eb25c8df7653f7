import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core'
import { listLibraries } from '@skep/checks/workspace'
import { publint } from 'publint'
import { formatMessage } from 'publint/utils'
import { expect, test } from 'vitest'
import { newProject } from './projects.js'

/** The packages are ES modules with `exports`, which these two ways of resolving do not know. */
const UNSUPPORTED = ['node10', 'node16-cjs']

test('every tarball passes publint and are-the-types-wrong', { timeout: 600_000 }, async () => {
  const names = [...listLibraries().map(({ name }) => name), 'cli']
  const vendor = join(await newProject(names), 'vendor')
  expect(readdirSync(vendor)).toHaveLength(names.length)

  for (const file of readdirSync(vendor)) {
    const bytes = new Uint8Array(readFileSync(join(vendor, file)))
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
