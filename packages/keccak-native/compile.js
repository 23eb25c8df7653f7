// Compiles the addon into `build`, on install and on build. It is JavaScript because it runs before anything is built.
// It calls the compiler itself, since node-gyp needs Python and downloads headers. Whatever goes wrong, it exits with 0.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const script = fileURLToPath(import.meta.url)
const source = join(dirname(script), 'src')
const addon = join(dirname(script), 'build/keccak.node')

function isCurrent() {
  const inputs = [script, ...readdirSync(source).map((name) => join(source, name))]
  return existsSync(addon) && inputs.every((path) => statSync(path).mtimeMs <= statSync(addon).mtimeMs)
}

function findHeaders() {
  const prefixes = [process.env.npm_config_nodedir, join(process.execPath, '../..')].filter(Boolean)
  const folder = prefixes.map((prefix) => join(prefix, 'include/node')).find((at) => existsSync(join(at, 'node_api.h')))
  if (folder === undefined) throw new Error(`Node's headers are not in ${join(prefixes[0], 'include/node')}.`)
  return folder
}

function compile() {
  if (process.platform === 'win32') throw new Error('It has no build for Windows.')
  const [compiler, ...ownFlags] = (process.env.CC?.trim() || 'cc').split(/\s+/)
  const flags = ['-std=gnu11', '-O2', '-shared', '-fPIC', '-fvisibility=hidden', '-I', findHeaders()]
  if (process.platform === 'darwin') flags.push('-undefined', 'dynamic_lookup')
  // Another process may be loading the addon, so it appears whole or not at all.
  const draft = `${addon}.${process.pid}`
  mkdirSync(dirname(addon), { recursive: true })
  try {
    execFileSync(compiler, [...ownFlags, ...flags, join(source, 'addon.c'), '-o', draft], { stdio: 'pipe' })
  } catch (error) {
    throw error.code === 'ENOENT'
      ? new Error(`There is no C compiler named "${compiler}". CC can name another.`)
      : error
  }
  renameSync(draft, addon)
}

try {
  if (!isCurrent()) {
    rmSync(addon, { force: true })
    compile()
  }
} catch (error) {
  console.warn(`@skep/keccak-native was not compiled, so Skep will hash with WebAssembly. ${error.message}`)
}
