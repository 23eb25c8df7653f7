import { execFile, spawnSync } from 'node:child_process'
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { available } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { listVerbs } from '../src/registry.js'
import { BIN, workspace } from './skep.js'

test('the first screen begins with three examples, names every verb, and fits a terminal', async () => {
  const { skep } = workspace()
  const lines = (await skep('--help')).split('\n')
  expect([lines.length <= 24, lines.filter((line) => line.length > 80)]).toEqual([true, []])
  expect(lines.slice(3, 7).map((line) => line.startsWith('  skep '))).toEqual([true, true, true, false])
  const verbs = readdirSync(join(import.meta.dirname, '../src/commands')).map((file) => file.slice(0, -3))
  expect(listVerbs().sort()).toEqual(verbs.sort())
  expect(lines.join(' ').split(' ')).toEqual(expect.arrayContaining(verbs))
})

test('help leads from all commands, through a verb, to the flags of one', async () => {
  const { run, skep } = workspace()
  const [all, verb, one, version, typo] = await Promise.all([
    skep('help', '--all'),
    skep('timeline', '--help'),
    skep('help', 'timeline', 'read'),
    skep('--version'),
    run('timelnie', 'add'),
  ])
  expect(all).toMatch(/Store and read files:.*hash +Print a file's.*timeline add +Add.*--datadir/s)
  expect(verb).toMatch(/^Usage: skep timeline COMMAND.*timeline add +Add/s)
  expect(one).toMatch(/^Usage: skep timeline read NAME.*--count N/s)
  expect(version).toMatch(/^\d+\.\d+\.\d+$/)
  expect(typo).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean "timeline"?') })
})

test('a new secret is for its owner only, encrypts a timeline, and is never replaced', async () => {
  const { cwd, run, skep } = workspace()
  await skep('secret', 'new', 'keys/diary')
  const path = join(cwd, 'keys/diary')
  const secret = readFileSync(path, 'utf8')
  expect([secret, statSync(path).mode & 0o777]).toEqual([expect.stringMatching(/^[\da-f]{64}\n$/), 0o600])
  expect(await skep('timeline', 'add', 'diary', 'hush', '--secret', path)).not.toBe('')
  expect(await run('secret', 'new', path)).toMatchObject({ code: 1, stderr: expect.stringContaining('exists') })
  expect(readFileSync(path, 'utf8')).toBe(secret)
})

describe('completion', () => {
  test.each([
    ['ti', ['timeline']],
    ['--datadir up ti', ['timeline']],
    ['help ti', ['timeline']],
    ['site pu', ['publish']],
    ['access new p', ['pass', 'pk']],
    ['site publish blog . --git', ['--gitignore']],
    ['site list --git', []],
    ['up --format ', ['bee', 'swarm-0.5']],
    ['up ', []],
    ['--datadir ', []],
  ])('of "%s"', async (line, words) => {
    const output = await workspace().skep('completion', 'words', '--', ...line.split(' '))
    expect(
      output
        .split('\n')
        .filter(Boolean)
        .map((row) => row.split('\t')[0]),
    ).toEqual(words)
  })

  // Each shell's own machinery is given the line "skep site pu". In zsh, `_describe` is where the answers arrive.
  const scripts = {
    // biome-ignore-start lint/suspicious/noTemplateCurlyInString: these are the shells' own
    bash: 'source <(skep completion bash); COMP_WORDS=(skep site pu); COMP_CWORD=2; _skep; echo "${COMPREPLY[@]}"',
    zsh: 'compdef() { :; }; _describe() { print -l ${(P)2} }; source <(skep completion zsh); words=(skep site pu); CURRENT=3; _skep',
    // biome-ignore-end lint/suspicious/noTemplateCurlyInString: likewise
    fish: 'skep completion fish | source; complete -C "skep site pu"',
  }
  for (const [shell, script] of Object.entries(scripts)) {
    test.skipIf(!available(shell, !spawnSync(shell, ['--version']).error))(`works in ${shell}`, async () => {
      const { cwd, file } = workspace()
      chmodSync(join(cwd, file('skep', `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`)), 0o755)
      const env = { PATH: `${cwd}:${process.env.PATH}`, HOME: cwd }
      const { stdout } = await promisify(execFile)(shell, ['-c', script], { cwd, env })
      expect(stdout).toMatch(/^publish([:\t]Make a folder.*)?\n$/)
    })
  }
})
