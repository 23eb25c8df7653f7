/** `pnpm starter FOLDER` */
import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { messageOf } from '@skep/errors'
import type { Manager } from '@skep/release/vendor'
import { createApp } from './create.js'

const MANAGERS: readonly Manager[] = ['npm', 'pnpm', 'yarn', 'bun']
const USAGE = `Usage: pnpm starter FOLDER [--use ${MANAGERS.join('|')}] [--no-install]
Makes a new app, with a shared and private editor, in an empty folder.`

function readArguments(): { folder: string; manager: Manager; installs: boolean } {
  try {
    const options = { use: { type: 'string', default: 'npm' }, 'no-install': { type: 'boolean' } } as const
    const { values, positionals } = parseArgs({ options, allowPositionals: true })
    const [path, ...more] = positionals
    const manager = MANAGERS.find((name) => name === values.use)
    if (!path || more.length > 0) throw new Error('Name one folder.')
    if (manager === undefined) throw new Error(`There is no package manager "${values.use}".`)
    return { folder: resolve(process.env.INIT_CWD ?? '.', path), manager, installs: !values['no-install'] }
  } catch (error) {
    console.error(`${messageOf(error)}\n${USAGE}`)
    process.exit(2)
  }
}

function install(folder: string, manager: Manager): boolean {
  // pnpm passes this workspace's settings to its scripts, and they are not the app's.
  const isPnpms = (name: string): boolean => /^p?npm_(?!config_(registry|cache|userconfig)$)/.test(name)
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isPnpms(name)))
  return spawnSync(`${manager} install`, { cwd: folder, env, shell: true, stdio: 'inherit' }).status === 0
}

const { folder, manager, installs } = readArguments()
try {
  createApp(folder, manager)
  if (installs && !install(folder, manager))
    throw new Error(`The app is in ${folder}, but "${manager} install" failed. Run that there again.`)
  console.log(`\nThe app is in ${folder}. Go there, and run:\n`)
  console.log(`${installs ? '' : `  ${manager} install\n`}  ${manager} run dev\n`)
} catch (error) {
  console.error(messageOf(error))
  process.exitCode = 1
}
