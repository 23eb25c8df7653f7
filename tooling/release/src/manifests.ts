/** Reads and writes `package.json` files, as people save them. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf, SkepError } from '@skep/errors'
import { decodeTextFile } from '@skep/hex'

type Ranges = Record<string, string>

export interface Manifest {
  name?: string
  version?: string
  packageManager?: string
  files?: string[]
  bin?: Record<string, string>
  scripts?: Record<string, string>
  dependencies?: Ranges
  devDependencies?: Ranges
  optionalDependencies?: Ranges
  peerDependencies?: Ranges
  peerDependenciesMeta?: Record<string, { optional?: boolean }>
  pnpm?: { overrides?: Ranges }
}

export function isOurs(name: string): boolean {
  return name.startsWith('@skep/')
}

/** @throws {@link SkepError} `NOT_FOUND` or `MALFORMED` */
export function readManifest(folder: string): Manifest {
  const path = join(folder, 'package.json')
  if (!existsSync(path))
    throw new SkepError('NOT_FOUND', `There is no package.json in ${folder}.`, { fix: 'Run "npm init" there first.' })
  const text = decodeTextFile(readFileSync(path), path)
  let manifest: unknown
  try {
    manifest = JSON.parse(text)
  } catch (cause) {
    throw new SkepError('MALFORMED', `${path} is not JSON: ${messageOf(cause)}.`, { cause })
  }
  if (typeof manifest === 'object' && manifest !== null && !Array.isArray(manifest)) return manifest
  throw new SkepError('MALFORMED', `${path} does not hold a JSON object.`)
}

/** Keeps the file's indentation. */
export function writeManifest(folder: string, manifest: Manifest): void {
  const path = join(folder, 'package.json')
  const indent = /^[ \t]+(?=")/m.exec(decodeTextFile(readFileSync(path)))?.[0] ?? 2
  rewrite(path, `${JSON.stringify(manifest, null, indent)}\n`)
}

/** Writes UTF-8, which is all that package managers read, with the line ends that the file had. */
export function rewrite(path: string, text: string): void {
  const hasCrlf = existsSync(path) && readFileSync(path).includes('\r')
  writeFileSync(path, hasCrlf ? text.replaceAll('\n', '\r\n') : text)
}
