import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { jsonLines, workspace } from './skep.js'

const ID = '{"title":"Plan","type":"note"}'
const note = (text) => JSON.stringify({ text, title: 'Plan', type: 'note' })

test('puts versions, and gets, lists and exports them', async () => {
  const { skep, file, cwd } = workspace()
  const put = async (...args) => (await skep('versions', 'put', 'notes', '--id', 'title', ...args)).split('  ')
  const [idHash, first] = await put(note('one'), '--time', '1000')
  const [, second] = await put('--file', file('note.json', `\ufeff${note(first)}\r\n`), '--time', '2000')

  expect(await skep('versions', 'get', 'notes', ID)).toBe(note(first))
  expect(await skep('versions', 'get', 'notes', idHash, '--index', '-2')).toBe(note('one'))
  expect(await skep('versions', 'list', 'notes')).toBe(`${idHash}  1970-01-01T00:00:02.000Z  2 versions  note`)
  expect(jsonLines(await skep('versions', 'list', 'notes', ID, '--reverse', '--json'))).toMatchObject([
    { hash: second },
    { hash: first },
  ])
  expect(await skep('versions', 'referrers', 'notes', first)).toBe(`${second}  ${idHash}  note`)
  await skep('versions', 'export', 'notes', ID, 'out.csv')
  expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toBe(`0000000000001000,${first}\n0000000000002000,${second}\n`)
})

test('imports a CSV whole, or names the line and imports nothing', async () => {
  const { skep, run, file } = workspace()
  const csv = `0000000000001000,${'ab'.repeat(32)}\n`
  const bad = await run('versions', 'import', 'notes', ID, file('bad.csv', `${csv}\n2000,abc\n`))
  expect(bad).toMatchObject({ code: 1, stderr: expect.stringContaining('Line 3 of bad.csv has the hash "abc"') })

  file('good.csv', Buffer.from(`\ufeff${csv.toUpperCase().replace('\n', '\r\n')}`, 'utf16le'))
  expect(await skep('versions', 'import', 'notes', ID, 'good.csv')).toBe('1 added, 0 there already')
  expect(await skep('versions', 'export', 'notes', ID)).toBe(csv.trim())
  expect((await run('versions', 'get', 'notes', ID)).stderr).toContain('does not have its object')
})

test.each([
  [['put', 'notes', note('x')], 'name what identifies it with --id'],
  [['put', 'notes', '{"type":"note","id":12345678901234567890}'], 'too large to keep exactly'],
  [['get', 'notes', 'Plan'], 'is not an ID'],
])('refuses versions %j with the fix', async (args, message) => {
  const { code, stderr } = await workspace().run('versions', ...args)
  expect(code).not.toBe(0)
  expect(stderr).toContain(message)
})
