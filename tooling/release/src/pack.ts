/** Makes the tarballs that are vendored. The same files always give the same bytes. */
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { gzipSync } from 'node:zlib'
import { SkepError } from '@skep/errors'
import { createTar } from 'nanotar'
import { parse } from 'yaml'
import { isOurs, type Manifest, readManifest } from './manifests.js'

export interface Tarball {
  /** It has a hash of the bytes, since package managers remember a file by its name and would miss a change. */
  filename: string
  bytes: Uint8Array
}

/** The time that npm gives to all files in a tarball. */
const NO_TIME = Date.UTC(1985, 9, 26, 8, 15)

/** Packs the built package in `folder`, for a project that lists the packages `beside` it. */
export function pack(folder: string, checkout: string, beside: ReadonlySet<string>): Tarball {
  const { catalog = {} } = parse(readFileSync(join(checkout, 'pnpm-workspace.yaml'), 'utf8'))
  const manifest = forVendoring(readManifest(folder), catalog, beside)
  if (!existsSync(join(folder, 'dist')))
    throw new SkepError('NOT_FOUND', `${manifest.name} has not been built.`, { fix: 'Run "pnpm build".' })

  const paths = ['README.md', 'CHANGELOG.md', ...(manifest.files ?? [])].flatMap((path) => filesAt(folder, path))
  const programs = Object.values(manifest.bin ?? {}).map((path) => join(path))
  const entry = (path: string, data: Uint8Array | string): Parameters<typeof createTar>[0][number] => ({
    name: `package/${path.replaceAll(sep, '/')}`,
    data,
    attrs: { mode: programs.includes(path) ? '755' : '644', mtime: NO_TIME, uid: 0, gid: 0 },
  })
  const entries = [
    entry('package.json', `${JSON.stringify(manifest, null, 2)}\n`),
    entry('LICENSE', readFileSync(join(checkout, 'LICENSE'))),
    ...paths.sort().map((path) => entry(path, readFileSync(join(folder, path)))),
  ]
  const tooLong = entries.find(({ name }) => Buffer.byteLength(name) > 100)
  if (tooLong) throw new SkepError('LIMIT_EXCEEDED', `The path ${tooLong.name} is too long for a plain tar file.`)

  // Two empty blocks end a tar file. nanotar leaves them out if the last file fills its record, and pnpm 10 then fails.
  const bytes = gzipSync(Buffer.concat([createTar(entries), new Uint8Array(1024)]))
  const hash = createHash('sha256').update(bytes).digest('hex').slice(0, 10)
  return { filename: `${manifest.name?.replace('@skep/', 'skep-')}-${manifest.version}-${hash}.tgz`, bytes }
}

/**
 * Skep's packages become optional peers of each other. Every package manager takes those from the project, and none
 * fetches them, whereas each would look a plain dependency up in a registry unless it were given overrides of its own kind.
 */
function forVendoring(source: Manifest, catalog: Record<string, string>, beside: ReadonlySet<string>): Manifest {
  const { devDependencies: _, scripts, ...manifest } = source
  const others = <T>(record: Record<string, T> = {}): [string, T][] =>
    Object.entries(record).filter(([name]) => !isOurs(name))
  const ranges = (record?: Record<string, string>): Record<string, string> =>
    Object.fromEntries(others(record).map(([name, range]) => [name, range === 'catalog:' ? `${catalog[name]}` : range]))

  const needed = { ...source.dependencies, ...source.optionalDependencies, ...source.peerDependencies }
  // npm asks a registry even about an optional peer, if the project does not list it.
  const peers = Object.keys(needed).filter((name) => beside.has(name))
  return {
    ...manifest,
    ...(scripts?.install && { scripts: { install: scripts.install } }),
    dependencies: ranges(source.dependencies),
    optionalDependencies: ranges(source.optionalDependencies),
    peerDependencies: { ...ranges(source.peerDependencies), ...Object.fromEntries(peers.map((name) => [name, '*'])) },
    peerDependenciesMeta: Object.fromEntries([
      ...others(source.peerDependenciesMeta),
      ...peers.map((name) => [name, { optional: true }]),
    ]),
  }
}

function filesAt(folder: string, path: string): string[] {
  const stats = statSync(join(folder, path), { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats ? [path] : []
  return readdirSync(join(folder, path)).flatMap((name) => filesAt(folder, join(path, name)))
}
