/** Finds out which package manager a project uses, and gives pnpm the setting that it needs. */
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { SkepError } from '@skep/errors'
import { decodeTextFile } from '@skep/hex'
import { parseDocument } from 'yaml'
import { readManifest, rewrite } from './manifests.js'

export type Manager = 'npm' | 'pnpm' | 'yarn' | 'bun'

const SIGNS: Record<Manager, string[]> = {
  pnpm: ['pnpm-lock.yaml'],
  npm: ['package-lock.json'],
  yarn: ['yarn.lock', '.yarnrc.yml'],
  bun: ['bun.lock', 'bun.lockb'],
}

/** The packages with install scripts that Skep brings, and whether each must run. The others ship their binaries. */
const INSTALL_SCRIPTS: Record<string, boolean> = {
  '@cocalc/fuse-native': true,
  'classic-level': false,
  secp256k1: false,
}

/** By the project's `packageManager` field or its lockfile. `undefined` for one that has not been installed yet. */
export function findManager(project: string): Manager | undefined {
  const managers = Object.keys(SIGNS) as Manager[]
  const named = readManifest(project).packageManager?.split('@')[0]
  return (
    managers.find((manager) => manager === named) ??
    managers.find((manager) => SIGNS[manager].some((file) => existsSync(join(project, file))))
  )
}

/**
 * From version 11, pnpm fails an install that brings a script which has been neither allowed nor denied. This settles
 * those among the `needed` packages that the user has not, and allows those of the `compiled` tarballs, which pnpm knows by
 * path. Returns the function that saves the change, so that a fault in the file is found before anything is written.
 */
export function planPnpmBuilds(
  project: string,
  needed: readonly string[],
  compiled: readonly { name: string; path: string }[],
): () => void {
  const file = findUp(project, 'pnpm-workspace.yaml') ?? join(project, 'pnpm-workspace.yaml')
  const settings = parseDocument(existsSync(file) ? decodeTextFile(readFileSync(file), file) : '')
  const [fault] = settings.errors
  if (fault) throw new SkepError('MALFORMED', `${file} is not YAML: ${fault.message}`, { cause: fault })

  const before: Record<string, unknown> = settings.toJS()?.allowBuilds ?? {}
  const decisions = Object.entries(INSTALL_SCRIPTS).filter(([name]) => needed.includes(name))
  for (const { name, path } of compiled) {
    const key = `${name}@file:${relative(dirname(file), path).replaceAll(sep, '/')}`
    const folder = key.slice(0, key.lastIndexOf('/'))
    const old = Object.keys(before).find((other) => other !== key && other.startsWith(folder))
    if (old !== undefined) settings.deleteIn(['allowBuilds', old])
    decisions.push([key, before[old ?? key] !== false])
  }
  const open = decisions.filter(([name]) => typeof before[name] !== 'boolean')
  if (open.length > 0 && !settings.get('allowBuilds')) settings.set('allowBuilds', settings.createNode({}))
  for (const [name, isAllowed] of open) settings.setIn(['allowBuilds', name], isAllowed)
  return () => {
    if (open.length > 0) rewrite(file, settings.toString())
  }
}

function findUp(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return join(folder, name)
  return dirname(folder) === folder ? undefined : findUp(dirname(folder), name)
}
