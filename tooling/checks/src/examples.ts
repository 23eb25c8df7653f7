import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { listLibraries, ROOT } from './workspace.js'

export interface Example {
  name: string
  source: string
  /** The lines that it prints, from its `// →` comments. */
  output: string[]
}

/** The first example of the repository's README, and of each library's. */
export function listExamples(): Example[] {
  return [{ name: 'skep', folder: ROOT }, ...listLibraries()].map(({ name, folder }) => {
    const source = /```ts\n(.*?)```/s.exec(readFileSync(join(folder, 'README.md'), 'utf8'))?.[1] ?? ''
    return { name, source, output: source.match(/(?<=\/\/ → ).*/g) ?? [] }
  })
}
