/** Runs the suites named on the command line, or all of them, each in a process of its own. */
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { fileURLToPath } from 'node:url'

const suites = new URL('../suites/', import.meta.url)
const entryOf = (name: string): string => fileURLToPath(new URL(`${name}/src/main.ts`, suites))
const all = readdirSync(suites).filter((name) => existsSync(entryOf(name)))
const asked = process.argv.slice(2)

const unknown = asked.filter((name) => !all.includes(name))
if (unknown.length > 0) {
  console.error(`There is no suite ${unknown.join(', ')}. Choose from: ${all.join(', ')}.`)
  process.exit(2)
}

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`)
for (const name of asked.length > 0 ? asked : all) {
  console.log(`\n${name}`)
  const { status } = spawnSync(process.execPath, [...process.execArgv, entryOf(name)], { stdio: 'inherit' })
  if (status !== 0) process.exitCode = 1
}
