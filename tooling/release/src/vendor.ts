/** Adds Skep packages to another project, as tarballs, with no registry. docs/install.md describes the result. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { listPackages, ROOT } from '@skep/checks/workspace'
import { SkepError } from '@skep/errors'
import { findManager, type Manager, planPnpmBuilds } from './managers.js'
import { isOurs, type Manifest, readManifest, writeManifest } from './manifests.js'
import { pack } from './pack.js'

export type { Manager }

export interface VendorOptions {
  /** The project's package manager. By default it is the one that the project shows signs of, if any. */
  manager?: Manager
  /** The built clone of Skep to take the packages from. This one by default. */
  checkout?: string
}

export interface Vendored {
  /** All the Skep packages that the project lists. */
  packages: string[]
  /** `undefined` if it is not known, in which case the project suits them all. */
  manager: Manager | undefined
}

type Packages = Map<string, { folder: string; manifest: Manifest }>

const TARBALL = /^file:(?:\.\/)?(vendor\/skep-[^/\\]+\.tgz)$/

/** The names that {@link vendor} takes, without their scope. */
export function listNames(checkout: string = ROOT): string[] {
  return [...readPackages(checkout).keys()].map((name) => name.replace('@skep/', ''))
}

/**
 * Packs the named packages, and those that they need, into `project/vendor`, and lists them in its `package.json`. Any Skep
 * packages that it lists already are brought to this checkout's version, so with no names it only upgrades. It does not
 * install. A bad name or file is refused before anything is written.
 * @param names - Such as `store` or `@skep/store`.
 * @throws {@link SkepError} `NOT_FOUND` for a name, a build or a `package.json` that is missing; `MALFORMED`.
 */
export function vendor(project: string, names: readonly string[], options: VendorOptions = {}): Vendored {
  const { checkout = ROOT, manager = findManager(project) } = options
  const packages = readPackages(checkout)
  const manifest = readManifest(project)
  const ours = (ranges = {}): string[] => Object.keys(ranges).filter(isOurs)
  const asked = names.map((name) => (name.startsWith('@') ? name : `@skep/${name}`))
  const tools = ours(manifest.devDependencies)
  const listed = { ...manifest.devDependencies, ...manifest.optionalDependencies, ...manifest.dependencies }

  const atRunTime = withNeeds(packages, [
    ...asked.filter((name) => !tools.includes(name)),
    ...ours({ ...manifest.optionalDependencies, ...manifest.dependencies }),
  ])
  const all = withNeeds(packages, [...atRunTime, ...tools])
  const packed = [...packages]
    .filter(([name]) => all.has(name))
    .map(([name, { folder, manifest: source }]) => {
      const { filename, bytes } = pack(folder, checkout, all)
      return { name, source, bytes, range: `file:vendor/${filename}`, path: join(project, 'vendor', filename) }
    })
  const needed = packed.flatMap(({ source }) => Object.keys({ ...source.dependencies, ...source.optionalDependencies }))
  const compiled = packed.filter(({ source }) => source.scripts?.install)
  const settleBuilds = (manager ?? 'pnpm') === 'pnpm' ? planPnpmBuilds(project, needed, compiled) : undefined

  const rangesOf = (isAtRunTime: boolean): [string, string][] =>
    packed.filter(({ name }) => atRunTime.has(name) === isAtRunTime).map(({ name, range }) => [name, range])
  replaceOurs(manifest, 'dependencies', rangesOf(true))
  replaceOurs(manifest, 'devDependencies', rangesOf(false))
  replaceOurs(manifest, 'optionalDependencies', [])
  // Release 0.1.0 listed the tarballs here too.
  if (manifest.pnpm) replaceOurs(manifest.pnpm, 'overrides', [])
  if (manifest.pnpm && Object.keys(manifest.pnpm).length === 0) delete manifest.pnpm

  // In this order, a run that is cut short leaves a project that installs.
  if (packed.length > 0) mkdirSync(join(project, 'vendor'), { recursive: true })
  for (const { path, bytes } of packed) writeFileSync(path, bytes)
  settleBuilds?.()
  writeManifest(project, manifest)
  for (const name of ours(listed)) {
    const old = TARBALL.exec(listed[name] ?? '')?.[1]
    if (old && !packed.some(({ path }) => path === join(project, old))) rmSync(join(project, old), { force: true })
  }
  return { packages: [...all].sort(), manager }
}

function readPackages(checkout: string): Packages {
  return new Map(
    listPackages(checkout)
      .filter(({ name }) => name !== 'demo')
      .map(({ name, folder }) => [`@skep/${name}`, { folder, manifest: readManifest(folder) }]),
  )
}

/** Optional peers, such as the native hasher, come only when they are named. */
function withNeeds(packages: Packages, names: string[]): Set<string> {
  const all = new Set(names)
  for (const name of all) {
    const manifest = packages.get(name)?.manifest
    if (manifest === undefined) {
      const fix = `Choose from: ${[...packages.keys()].join(', ').replaceAll('@skep/', '')}.`
      throw new SkepError('NOT_FOUND', `There is no package ${name}.`, { fix })
    }
    for (const other of Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }))
      if (isOurs(other) && !manifest.peerDependenciesMeta?.[other]?.optional) all.add(other)
  }
  return all
}

/** In order of name, as package managers keep them. A section that ends up empty goes. */
function replaceOurs<Key extends string>(
  holder: Partial<Record<NoInfer<Key>, Record<string, string>>>,
  key: Key,
  ranges: [string, string][],
): void {
  const all = [...Object.entries(holder[key] ?? {}).filter(([name]) => !isOurs(name)), ...ranges]
  if (all.length > 0) holder[key] = Object.fromEntries(all.sort(([a], [b]) => a.localeCompare(b, 'en')))
  else delete holder[key]
}
