import { execFile } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { ROOT } from '@skep/checks/workspace'
import { available, tempFolder } from '@skep/testing'
import { vendor } from '../src/vendor.js'

export const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
export const PNPM = ['npx', '-y', manifestIn(ROOT).packageManager]
export const NPM_INSTALL = ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline']

/** The path of a program that `.ci/tools` installs. */
export function tool(path) {
  const program = join(ROOT, '.tools', path)
  available(`${program}, which "bash .ci/tools" installs,`, existsSync(program))
  return program
}

export const NO_REPORTING = {
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  YARN_ENABLE_TELEMETRY: '0',
}

/** Runs a program as a user's shell would: without the settings of the package manager that is running the tests. */
export async function run(cwd, [command, ...args], settings = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(p?npm_(?!config_(registry|nodedir))|NODE_(PATH|ENV)|INIT_CWD)/i.test(name),
  )
  const PATH = process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter)
  const env = { ...Object.fromEntries(inherited), PATH, ...NO_REPORTING, ...settings }
  try {
    return (await promisify(execFile)(command, args, { cwd, env, timeout: 600_000 })).stdout.trim()
  } catch ({ code, signal, stdout, stderr }) {
    throw new Error(`${command} ${args.join(' ')} ended with ${code ?? signal}:\n${stdout}${stderr}`)
  }
}

/** A project outside the checkout, with the tarballs of these packages listed but not yet installed. */
export function newProject(names = [], dependencies = {}, folder = tempFolder()) {
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'app', type: 'module', dependencies }))
  if (names.length > 0) vendor(folder, names)
  return folder
}

/** What the installed command reads back after writing a timeline and a document. */
export async function tryCommand(project) {
  const skep = (...args) => run(project, [join(project, 'node_modules/.bin/skep'), '--datadir', 'data', ...args])
  await skep('timeline', 'add', 'news', 'installed')
  await skep('doc', 'set', 'notes', 'title', 'installed')
  return `${await skep('timeline', 'read', 'news')}\n${await skep('doc', 'get', 'notes', 'title')}`
}
