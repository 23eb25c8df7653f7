import { createHash } from 'node:crypto'
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** Writes files by their relative paths, with the folders that they need, and returns `folder`. */
export function fillFolder(folder: string, files: Record<string, string | Uint8Array>): string {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content)
  }
  return folder
}

/** A line for everything below `folder`, with its path, its mode and its content's hash. Links are not followed. */
export function describeFolder(folder: string, below = ''): string[] {
  return readdirSync(join(folder, below))
    .sort()
    .flatMap((name) => {
      const [path, place] = [`${below}/${name}`, join(folder, below, name)]
      const stats = lstatSync(place)
      const line = `${path} ${stats.mode.toString(8)}`
      if (stats.isDirectory()) return [line, ...describeFolder(folder, path)]
      if (stats.isSymbolicLink()) return `${path} → ${readlinkSync(place)}`
      return `${line} ${createHash('sha1').update(readFileSync(place)).digest('hex')}`
    })
}
