import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT: string = fileURLToPath(new URL('../../..', import.meta.url))

export interface WorkspacePackage {
  /** The name without its `@skep/` scope. */
  name: string
  folder: string
  /** What installing the package brings or asks for. */
  dependencies: string[]
  /** What it may import: those, and for an app, which is bundled, its development dependencies too. */
  importable: string[]
}

type Manifest = Partial<Record<`${'d' | 'devD' | 'optionalD' | 'peerD'}ependencies`, Record<string, string>>>

/** The packages and apps below `root`. */
export function listPackages(root: string = ROOT): WorkspacePackage[] {
  return ['packages', 'apps']
    .filter((group) => existsSync(join(root, group)))
    .flatMap((group) =>
      readdirSync(join(root, group)).map((name) => ({ group, name, folder: join(root, group, name) })),
    )
    .filter(({ folder }) => existsSync(join(folder, 'package.json')))
    .map(({ group, name, folder }) => {
      const manifest: Manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
      const installed = { ...manifest.dependencies, ...manifest.optionalDependencies, ...manifest.peerDependencies }
      return {
        name,
        folder,
        dependencies: Object.keys(installed),
        importable: Object.keys({ ...installed, ...(group === 'apps' && manifest.devDependencies) }),
      }
    })
}

export interface Library extends WorkspacePackage {
  /** What a program may import, such as `@skep/feeds/epoch`, each with its file of declarations. */
  entries: Map<string, string>
}

/** The packages that programs import. */
export function listLibraries(): Library[] {
  return listPackages()
    .filter(({ folder }) => folder.startsWith(join(ROOT, 'packages')))
    .map((library) => {
      const exports: Record<string, string> = JSON.parse(
        readFileSync(join(library.folder, 'package.json'), 'utf8'),
      ).exports
      const entries = Object.entries(exports)
        .filter(([path]) => !`/${library.name}/${path}`.includes('/internal'))
        .map(([path, target]): [string, string] => [
          `@skep/${library.name}${path.slice(1)}`,
          join(library.folder, target.replace(/\.js$/, '.d.ts')),
        ])
      return { ...library, entries: new Map(entries) }
    })
}
