/** `pnpm vendor PROJECT [NAME...]` */
import { resolve } from 'node:path'
import { messageOf } from '@skep/errors'
import { listNames, vendor } from './vendor.js'

const [path, ...names] = process.argv.slice(2)

function usage(): never {
  console.error(`Usage: pnpm vendor PROJECT [NAME...]
Adds the named packages to a project, and upgrades those that it has.
Names: ${listNames().join(', ')}`)
  process.exit(2)
}

if (path === undefined || [path, ...names].some((word) => word.startsWith('-'))) usage()
const project = resolve(process.env.INIT_CWD ?? '.', path)
try {
  const { packages, manager } = vendor(project, names)
  if (packages.length === 0) usage()
  const install = manager ? `"${manager} install"` : '"npm install" (or that of pnpm, Yarn or Bun)'
  console.log(`${project} has ${packages.length} Skep packages in its vendor folder. Now run ${install} there.`)
} catch (error) {
  console.error(messageOf(error))
  process.exitCode = 1
}
