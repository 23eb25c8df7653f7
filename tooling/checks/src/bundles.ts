import { mkdirSync, symlinkSync } from 'node:fs'
import { basename, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { listLibraries, ROOT, type WorkspacePackage } from './workspace.js'

const libraries = listLibraries()

/** The libraries that run in browsers, each with the specifiers that a page can import. */
export const BROWSER_PACKAGES: (WorkspacePackage & { entries: string[] })[] = libraries
  .filter(({ name }) => !['gateway', 'keccak-native'].includes(name))
  .map((library) => ({ ...library, entries: [...library.entries.keys()].filter((path) => !path.endsWith('/node')) }))

/** Makes `folder` a project in which every library is installed. */
export function installLibraries(folder: string): string {
  mkdirSync(join(folder, 'node_modules/@skep'), { recursive: true })
  for (const { name, folder: source } of libraries)
    symlinkSync(source, join(folder, 'node_modules/@skep', name), 'junction')
  symlinkSync(join(ROOT, 'node_modules/rxjs'), join(folder, 'node_modules/rxjs'), 'junction')
  // A peer dependency must be the very copy that its library has.
  for (const [library, peer] of [
    ['yjs', 'yjs'],
    ['react', 'react'],
    ['react', 'react-dom'],
  ] as const)
    symlinkSync(join(ROOT, 'packages', library, 'node_modules', peer), join(folder, 'node_modules', peer), 'junction')
  return folder
}

export interface BundleReport {
  /** Gzipped bytes that load with the page. */
  eager: number
  /** Gzipped bytes that a dynamic import loads later, if at all. */
  lazy: number
  /** The paths of all modules that were read, also those that were then shaken out. */
  modules: string[]
  warnings: string[]
}

/** Bundles `source` for browsers, minified and split at dynamic imports, with no plugins or polyfills. */
export async function measureBundle(source: string, project: string): Promise<BundleReport> {
  const { metafile, outputFiles, warnings } = await build({
    stdin: { contents: source, resolveDir: project },
    absWorkingDir: project,
    outdir: '.',
    bundle: true,
    format: 'esm',
    minify: true,
    splitting: true,
    metafile: true,
    write: false,
    logLevel: 'silent',
  })
  const eager = new Set(['stdin.js'])
  for (const file of eager) {
    for (const { path, kind } of metafile.outputs[file]?.imports ?? []) if (kind === 'import-statement') eager.add(path)
  }
  const size = (isEager: boolean): number =>
    outputFiles
      .filter(({ path }) => eager.has(basename(path)) === isEager)
      .reduce((sum, { contents }) => sum + gzipSync(contents).length, 0)
  return {
    eager: size(true),
    lazy: size(false),
    modules: Object.keys(metafile.inputs),
    warnings: warnings.map(({ text }) => text),
  }
}
