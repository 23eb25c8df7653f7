import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { protect } from '@skep/access'
import { putBlob } from '@skep/blobs'
import { openStore } from '@skep/store'
import { expect, test } from 'vitest'
import { workspace } from './skep.js'

const failure = (message) => ({
  code: expect.toSatisfy((code) => code > 0),
  stdout: '',
  stderr: expect.stringContaining(message),
})

test('a number in JSON is kept exactly, or refused', async () => {
  const { run, skep, file } = workspace()
  const long = '{"id":12345678901234567890}'
  for (const args of [
    ['timeline', 'add', 'news', long],
    ['channel', 'post', 'chat', '--file', file('long.json', long)],
    ['doc', 'set', 'notes', 'size', '[1e999]'],
  ])
    expect(await run(...args)).toEqual(failure('too large to keep exactly. Put it in quotes.'))

  const added = await skep('timeline', 'add', 'news', '["\\"12345678901234567890",6.02e23,-1.5]', '--json')
  expect(JSON.parse(added).content).toEqual(['"12345678901234567890', 6.02e23, -1.5])
})

test('broken JSON is taken as text, but not silently', async () => {
  const { stdout, stderr } = await workspace().run('timeline', 'add', 'news', '{"a":1,}', '--json')
  expect([JSON.parse(stdout).content, stderr]).toEqual(['{"a":1,}', expect.stringContaining('is not JSON')])
})

test('a password opens content with its accents saved either way, and a stray space is pointed out', async () => {
  const { datadir, file, run } = workspace()
  const store = await openStore({ name: datadir })
  const target = await putBlob(store, 'hidden', { encrypt: true })
  const reference = await protect(
    store,
    target,
    { type: 'pass', password: 'pä ss' },
    { scrypt: { n: 1024, r: 8, p: 1 } },
  )
  await store.close()

  const down = (saved) => run('down', reference, '-', '--password', file('password', saved))
  expect(await down('pa\u0308 ss\r\n')).toEqual({ code: 0, stdout: 'hidden', stderr: '' })
  for (const saved of ['pä ss \r\n', 'pä\u00a0ss']) {
    expect((await down(saved)).stderr).toMatch(/a space at one end.*hidden character.*does not open/s)
  }
})

test('a file that is no key or token is named as that', async () => {
  const { datadir, file, run } = workspace()
  expect(await run('key', 'import', file('fenced', '```json\n{}\n```\n'))).toEqual(failure('with nothing around it'))
  expect(await run('key', 'import', file('hex', 'ab'.repeat(32)), '--account', '1')).toEqual(failure('recovery phrase'))
  expect(await run('node', '--token', file('empty', '\r\n'))).toEqual(failure('empty has no token'))

  mkdirSync(join(datadir, 'keys'), { recursive: true })
  symlinkSync(join(datadir, 'unplugged'), join(datadir, 'keys/default.key'))
  expect(await run('key')).toEqual(failure('default.key: no such file'))
})
