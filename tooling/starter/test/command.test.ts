import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '@skep/checks/workspace'
import { fillFolder, startProgram, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'
import { blocksOf, writeStep } from './tutorial.js'

/** Runs the command as pnpm does for somebody who is in `folder`. */
function starter(folder, ...args) {
  const program = ['--import', 'tsx', 'tooling/starter/src/command.ts', ...args]
  return startProgram(process.execPath, program, { cwd: ROOT, env: { INIT_CWD: folder } }).ended
}

test('it fills a new repository with an app of twenty lines, which the tutorial shows and changes', async () => {
  const parent = fillFolder(tempFolder(), { 'My "Notes" $&/.git/HEAD': 'ref: refs/heads/main' })
  const project = join(parent, 'My "Notes" $&')

  const { code, stdout } = await starter(parent, 'My "Notes" $&', '--no-install', '--use', 'bun')

  expect([code, stdout]).toEqual([0, expect.stringContaining('bun install\n  bun run dev')])
  const { name, dependencies } = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'))
  expect([name, existsSync(join(project, dependencies['@skep/yjs'].replace('file:', '')))]).toEqual(['my-notes', true])
  expect(dependencies).not.toHaveProperty('@skep/doc-sync')
  expect(readdirSync(join(project, 'src'))).toEqual(['main.tsx', 'style.css'])
  const source = readFileSync(join(project, 'src/main.tsx'), 'utf8')
  const lines = source.trimEnd().split('\n')
  expect(lines.length).toBeLessThanOrEqual(20)
  expect(lines.filter((line) => line.length > 120)).toEqual([])
  expect(blocksOf(2)[0].text).toBe(source)
  for (const step of [4, 5]) writeStep(step, project)
})

test.for([
  [['.'], 1, /is not empty: it has notes.txt/],
  [['notes.txt'], 1, /cannot be used as a folder/],
  [['app', '--use', 'cargo'], 2, /no package manager "cargo".*Usage/s],
  [[], 2, /Name one folder/],
])('it refuses %j, and writes nothing', async ([args, code, message]) => {
  const folder = fillFolder(tempFolder(), { 'notes.txt': 'mine' })
  expect(await starter(folder, ...args)).toMatchObject({ code, stderr: expect.stringMatching(message) })
  expect(readdirSync(folder)).toEqual(['notes.txt'])
})
