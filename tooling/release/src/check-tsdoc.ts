/** `pnpm tsdoc [NAME...]` lists what lacks TSDoc in the built libraries, or in those that are named. */
import { listLibraries } from '@skep/checks/workspace'
import { findUndocumented } from './undocumented.js'

const asked = process.argv.slice(2)
const libraries = listLibraries().filter(({ name }) => asked.length === 0 || asked.includes(name))
const unknown = asked.filter((word) => !libraries.some(({ name }) => name === word))
if (unknown.length > 0) {
  console.error(`There is no library ${unknown.join(', ')}. Name folders of packages/.`)
  process.exit(2)
}

const bare = findUndocumented(new Map(libraries.flatMap(({ entries }) => [...entries])))
console.log(bare.join('\n') || 'Every export has TSDoc.')
process.exitCode = bare.length > 0 ? 1 : 0
