/** `pnpm vendor PROJECT NAME...` adds Skep packages to another project, as tarballs, with no registry. */
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { listPackages } from '@skep/checks/workspace'

interface Manifest {
  dependencies?: Record<string, string>
  pnpm?: { overrides?: Record<string, string> }
}

const packages = new Map(
  listPackages()
    .filter(({ name }) => name !== 'demo')
    .map((each) => [`@skep/${each.name}`, each]),
)
const [path, ...words] = process.argv.slice(2)
const names = words.map((word) => (word.startsWith('@') ? word : `@skep/${word}`))
if (path === undefined || names.length === 0 || names.some((name) => !packages.has(name))) {
  console.error(
    `Usage: pnpm vendor PROJECT NAME...\nNames: ${[...packages.values()].map(({ name }) => name).join(', ')}`,
  )
  process.exit(2)
}
const project = resolve(process.env.INIT_CWD ?? '.', path)
const manifestPath = join(project, 'package.json')
if (!existsSync(manifestPath)) {
  console.error(`There is no package.json in ${project}. Run "npm init" there first.`)
  process.exit(1)
}

const needed = new Set(names)
for (const name of needed)
  for (const other of packages.get(name)?.dependencies ?? []) if (packages.has(other)) needed.add(other)

mkdirSync(join(project, 'vendor'), { recursive: true })
const filters = [...needed].flatMap((name) => ['--filter', name])
const args = [...filters, 'pack', '--json', '--pack-destination', join(project, 'vendor')]
const output = execFileSync('pnpm', args)
const packed: { name: string; filename: string }[] = [JSON.parse(String(output))].flat()
const tarballs = Object.fromEntries(packed.map(({ name, filename }) => [name, `file:vendor/${basename(filename)}`]))

// npm satisfies the packages' needs of each other from `dependencies`; pnpm has to be told.
const manifest: Manifest = JSON.parse(readFileSync(manifestPath, 'utf8').replace(/^\ufeff/, ''))
manifest.dependencies = { ...manifest.dependencies, ...tarballs }
manifest.pnpm = { ...manifest.pnpm, overrides: { ...manifest.pnpm?.overrides, ...tarballs } }
writeFileSync(manifestPath, `${JSON.stringify(manifest, null, 2)}\n`)
console.log(`Added ${packed.length} packages to ${manifestPath}. Now run "npm install" or "pnpm install" there.`)
