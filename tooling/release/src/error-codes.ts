/** Packages add error codes by declaration merging, which API Extractor does not follow. */
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const CODES = /interface ErrorCodes \{(.*?)^\s*\}$/gms
const RELATIVE_IMPORT = /(?:from|import) ?\(?['"](\.[^'"]*)\.js['"]/g

/** The codes that the source of the package in `folder` declares. */
export function declaredCodes(folder: string): string[] {
  const paths = readdirSync(join(folder, 'src'), { recursive: true, encoding: 'utf8' })
  return codesIn(paths.filter((path) => path.endsWith('.ts')).map((path) => join(folder, 'src', path)))
}

/** A package's codes that the compiler knows in a program that imports these files of declarations. */
export function visibleCodes(entries: Iterable<string>): string[] {
  const files = new Set(entries)
  for (const file of files) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT))
      files.add(join(dirname(file), `${path}.d.ts`))
  }
  return codesIn([...files])
}

function codesIn(files: string[]): string[] {
  return files
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(CODES)])
    .flatMap(([, body]) => body?.match(/[A-Z][A-Z_-]+(?='?: true)/g) ?? [])
    .sort()
}
