import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startProgram, tempFolder } from '@skep/testing'

export const BIN = join(import.meta.dirname, '../bin/skep.js')

/** A new folder to run the real command in, with a data folder of its own. */
export function workspace() {
  const cwd = tempFolder()
  const datadir = join(cwd, 'data')
  /** Leaves it running. */
  const start = (...args) => startProgram(process.execPath, [BIN, ...args], { cwd, env: { SKEP_DATADIR: datadir } })
  /** Resolves to `{ code, stdout, stderr }`. */
  const pipe = (input, ...args) => {
    const { child, ended } = start(...args)
    child.stdin.on('error', () => {}).end(input)
    return ended
  }
  const run = (...args) => pipe('', ...args)
  /** Resolves to the trimmed output, and fails if the command does. */
  const skep = async (...args) => {
    const { code, stdout, stderr } = await run(...args)
    if (code !== 0) throw new Error(`skep ${args.join(' ')} exited with ${code}: ${stderr}`)
    return stdout.trim()
  }
  const file = (name, content) => {
    writeFileSync(join(cwd, name), content)
    return name
  }
  return { cwd, datadir, start, pipe, run, skep, file }
}

export const jsonLines = (text) => text.split('\n').map((line) => JSON.parse(line))
