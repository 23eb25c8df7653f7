import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { listPackages, type WorkspacePackage } from './workspace.js'

/** From the bottom layer up. A package may depend only on those before it. */
const ORDER = [
  ['errors', 'hex', 'internal', 'zbase32', 'keccak-native', 'keccak', 'secp256k1', 'chunk'],
  ['shed', 'store', 'blobs'],
  ['structure', 'feeds', 'tree'],
  ['timeline', 'feed-list', 'doc-sync', 'yjs', 'version-map', 'channels', 'graph', 'spaces'],
  ['manifest', 'access', 'fs', 'sites'],
  ['postage', 'bee', 'sync', 'network', 'pss'],
  ['client', 'gateway'],
  ['app', 'react'],
  ['cli', 'demo'],
].flat()

const NODE_ONLY = ['gateway', 'cli']
const IMPORT = /^(?:import|export)\s(?:[^'=]*?\sfrom\s)?'([^'.#][^']*)'|\bimport\('([^'.#][^']*)'\)/gm

/** One line for each dependency that points up, is not declared, or would break a browser. */
export function findLayerViolations(root?: string): string[] {
  return listPackages(root).flatMap((pkg) => [...checkManifest(pkg), ...checkImports(pkg)])
}

function* checkManifest({ name, importable }: WorkspacePackage): Generator<string> {
  const rank = ORDER.indexOf(name)
  if (rank < 0) yield `${name} is in no layer`
  const below = ORDER.slice(0, Math.max(rank, 0)).map((lower) => `@skep/${lower}`)
  for (const dependency of importable) {
    if (dependency.startsWith('@skep/') && !below.includes(dependency)) {
      yield `${name} depends on ${dependency}, which is not below it`
    }
  }
}

function* checkImports({ name, folder, importable }: WorkspacePackage): Generator<string> {
  const files = readdirSync(join(folder, 'src'), { recursive: true, encoding: 'utf8' })
  for (const file of files.filter((path) => /\.tsx?$/.test(path))) {
    const mayUseNode = NODE_ONLY.includes(name) || /(^|\.)node\.ts$/.test(basename(file))
    for (const match of readFileSync(join(folder, 'src', file), 'utf8').matchAll(IMPORT)) {
      const specifier = match[1] ?? match[2] ?? ''
      const imported = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/')
      if (specifier.startsWith('node:')) {
        if (!mayUseNode) yield `${name}/src/${file} imports ${specifier}, but is not a .node.ts file`
      } else if (!importable.includes(imported)) {
        yield `${name}/src/${file} imports ${imported}, which it does not declare`
      }
    }
  }
}
