import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '@skep/checks/workspace'
import { startProgram, tempFolder } from '@skep/testing'

export const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
export const PNPM = ['npx', '-y', manifestIn(ROOT).packageManager]

/** Runs a program as a user's shell would: without the settings of the package manager that is running the tests. */
export async function run(cwd, [command, ...args]) {
  const inherited = Object.keys(process.env).filter((name) =>
    /^(p?npm_(?!config_(registry|nodedir))|NODE_PATH|INIT_CWD)/i.test(name),
  )
  const env = Object.fromEntries(inherited.map((name) => [name, undefined]))
  const { code, stdout, stderr } = await startProgram(command, args, { cwd, env }).ended
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`)
  return stdout.trim()
}

/** A project outside the checkout, with the tarballs of these packages listed but not yet installed. */
export async function newProject(names = [], dependencies = {}) {
  const folder = tempFolder()
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module', dependencies }))
  if (names.length > 0) await run(ROOT, [...PNPM, 'exec', 'tsx', 'tooling/release/src/vendor.ts', folder, ...names])
  return folder
}
