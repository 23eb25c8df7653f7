import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

type Harm = (path: string, share?: number) => void

const edit =
  (change: (bytes: Buffer, at: number) => void): Harm =>
  (path, share = 0.5) => {
    const bytes = readFileSync(path)
    if (bytes.length > 0) change(bytes, Math.floor(bytes.length * share))
    writeFileSync(path, bytes)
  }

/** What can happen to a file, at a `share` of its length. */
export const HARMS: Record<'missing' | 'cut short' | 'flipped bit' | 'zeroed block', Harm> = {
  missing: (path) => rmSync(path),
  'cut short': (path, share = 0.5) => truncateSync(path, Math.floor(statSync(path).size * share)),
  'flipped bit': edit((bytes, at) => bytes.writeUInt8(bytes.readUInt8(at) ^ 16, at)),
  'zeroed block': edit((bytes, at) => bytes.fill(0, at & -4096, Math.min(bytes.length, (at & -4096) + 4096))),
}

/** The paths of a store's files that end in `suffix`, oldest first. */
export function storeFiles(name: string, suffix = ''): string[] {
  return readdirSync(join(name, 'db'))
    .filter((file) => file.endsWith(suffix))
    .sort()
    .map((file) => join(name, 'db', file))
}
