/** Gives all packages one version, and the changelog a section for it. */
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { listPackages } from '@skep/checks/workspace'

const VERSION_LINE = /^( {2}"version": )".*"/m
const UNRELEASED = /^## Unreleased$/m

/** @throws Before it changes anything, if `version` is malformed or the changelog has nothing to say of it. */
export function setVersion(root: string, version: string): void {
  if (!/^\d+\.\d+\.\d+$/.test(version)) throw new Error(`The version must be like 1.2.3, but is "${version}".`)
  const changelog = join(root, 'CHANGELOG.md')
  if (!UNRELEASED.test(readFileSync(changelog, 'utf8')))
    throw new Error('CHANGELOG.md has no section "Unreleased". Say there what users gain, and how they upgrade.')

  replaceIn(changelog, UNRELEASED, `## ${version}`)
  for (const folder of [root, ...listPackages(root).map(({ folder }) => folder)])
    replaceIn(join(folder, 'package.json'), VERSION_LINE, `$1"${version}"`)
}

function replaceIn(path: string, pattern: RegExp, replacement: string): void {
  writeFileSync(path, readFileSync(path, 'utf8').replace(pattern, replacement))
}
