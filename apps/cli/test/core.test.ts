import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { hashBlob } from '@skep/blobs'
import { buildManifest } from '@skep/manifest'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, seededRandom } from '@skep/testing'
import { TimelineWriter } from '@skep/timeline'
import { expect, test } from 'vitest'
import { jsonLines, workspace } from './skep.js'

const content = seededRandom(1).bytes(129 * 4096)
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')

test('hash prints only the reference, in either format, and makes no data folder', async () => {
  const { cwd, file, run, pipe, skep } = workspace()
  file('hash', content)
  expect(await run('hash', 'hash')).toEqual({ code: 0, stdout: `${await hashBlob(content)}\n`, stderr: '' })
  expect(await skep('--format', 'swarm-0.5', 'hash', 'hash')).toBe(await hashBlob(content, { format: 'swarm-0.5' }))
  expect(JSON.parse((await pipe('text', 'hash', '-', '--json')).stdout)).toEqual({ reference: await hashBlob('text') })
  expect(readdirSync(cwd)).toEqual(['hash'])
})

test('a file goes up and down, plain or encrypted, with progress kept off standard output', async () => {
  const { cwd, file, run, skep } = workspace()
  const plain = await run('--progress', 'up', file('in', content), '--manifest=false')
  expect(plain).toMatchObject({ stdout: `${await hashBlob(content)}\n`, stderr: expect.stringContaining('100%') })
  const encrypted = await skep('up', '--manifest=false', '--encrypt', 'in')
  expect(encrypted).toHaveLength(128)

  for (const reference of [plain.stdout.trim().toUpperCase(), encrypted]) {
    await skep('down', reference, 'out')
    expect(readFileSync(join(cwd, 'out')).equals(content)).toBe(true)
  }
})

test('a failure gives its cause and a non-zero exit, and leaves no partial file', async () => {
  const { cwd, file, run } = workspace()
  file('out', 'as it was')
  const cases = [
    [['hash', 'nothing.txt'], 1, 'Cannot read nothing.txt: no such file or directory. Check the path.'],
    [['down', 'ab'.repeat(32), 'out'], 1, 'is not in this store'],
    [['import', 'out'], 1, 'not a Skep archive'],
    [['timeline', 'add', 'news', 'x', '--bzzaccount', 'typo'], 1, 'There is no key "typo"'],
    [['hash'], 2, 'needs its FILE'],
    [['hash', 'out', '--fromat', 'bee'], 2, 'has no flag --fromat'],
    [['timeline', 'read', 'news', '--from', '01/02/2026'], 2, '--from must be like'],
    [['timeline', 'read', 'news', '--to', '2026-02-30'], 2, '--to must be like'],
    [['timeline'], 2, 'must be followed by one of: add, read'],
    [['frobnicate', '--json'], 2, '{"error":{"code":"USAGE"'],
  ]
  for (const [args, code, message] of cases)
    expect(await run(...args)).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) })
  expect([readFileSync(join(cwd, 'out'), 'utf8'), readdirSync(cwd).sort()]).toEqual(['as it was', ['data', 'out']])
})

test('a key is made once, for its owner only, and others can be imported as people save them', async () => {
  const { datadir, file, run, skep } = workspace()
  const [first, second] = await Promise.all([skep('key'), skep('key')])
  expect([first, second]).toEqual([expect.stringMatching(/^0x[0-9a-f]{40}$/), first])
  expect([
    statSync(join(datadir, 'keys')).mode & 0o777,
    statSync(join(datadir, 'keys/default.key')).mode & 0o777,
  ]).toEqual([0o700, 0o600])

  const key = 'ab'.repeat(32)
  expect(await skep('key', 'import', file('hex', utf16(`\r\n0x${key.toUpperCase()}\r\n`)), 'hex')).toBe(
    createSigner(key).address,
  )
  expect(await skep('key', 'import', file('words', `${'test '.repeat(11)}junk\r\n`), 'words')).toBe(
    '0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266',
  )
  expect((await run('key', 'import', 'hex')).stderr).toContain('already a key "default"')

  file('keystore.json', await skep('key', 'export', '--password', file('clean', 'pä ss')))
  expect(await skep('key', 'import', 'keystore.json', 'copy', '--password', file('saved', '\ufeffpä ss\r\n'))).toBe(
    first,
  )
  expect(jsonLines(await skep('key', 'list', '--json')).map(({ name }) => name)).toEqual([
    'copy',
    'default',
    'hex',
    'words',
  ])
})

test('a timeline takes text and JSON, reads both ways, and moves by archive', async () => {
  const [here, there] = [workspace(), workspace()]
  await here.skep('timeline', 'add', 'news', 'plain \x1b[2J text')
  await here.skep('timeline', 'add', 'news', '-1')
  await here.skep('timeline', 'add', 'news', '--file', here.file('post.json', utf16('{\r\n"a": "ä"}\r\n')))
  await here.pipe('from a pipe\n', 'timeline', 'add', 'news')
  expect(await here.skep('timeline', 'read', 'news', '--reverse', '--count', '1')).toMatch(
    /^\d{4}-\S+Z {2}plain \\u001b\[2J text$/,
  )

  await here.skep('export', join(there.cwd, 'backup'))
  await there.skep('import', 'backup')
  const chapters = jsonLines(await there.skep('timeline', 'read', 'news', '--user', await here.skep('key'), '--json'))
  expect(chapters.map((chapter) => chapter.content)).toEqual(['from a pipe', { a: 'ä' }, -1, 'plain \x1b[2J text'])
})

test('--from and --to include their times, and leave the order to --reverse', async () => {
  const { datadir, skep } = workspace()
  const [store, signer] = [await openStore({ name: datadir }), createSigner()]
  const writer = new TimelineWriter({ store, signer, feed: { user: signer.address, name: 'news' } })
  for (const day of [1, 2, 3, 4]) await writer.addChapter({ content: day, timestamp: Date.UTC(2026, 0, day) })
  await store.close()

  const read = async (...flags) =>
    (await skep('timeline', 'read', 'news', '--user', signer.address, ...flags)).match(/\d$/gm)
  const range = ['--from', '2026-01-02', '--to', '2026-01-03T01:00+01:00']
  expect(await read(...range)).toEqual(['3', '2'])
  expect(await read(...range, '--reverse')).toEqual(['2', '3'])
  expect(await read('--to', '2025-12-31 23:59')).toBeNull()
})

test('follow prints chapters until it is interrupted', async () => {
  const { datadir, start } = workspace()
  const [store, signer] = [await openStore({ name: datadir }), createSigner()]
  await new TimelineWriter({ store, signer, feed: { user: signer.address, name: 'news' } }).addChapter({
    content: 'early',
  })
  await store.close()

  const { child, lines, ended } = start('timeline', 'follow', 'news', '--from', '0', '--user', signer.address)
  await expect.poll(() => lines).toEqual([expect.stringContaining('early')])
  child.kill('SIGINT')
  expect((await ended).code).toBe(0)
})

test('verify names a damaged chunk, and storing the file again repairs it', async () => {
  const { datadir, file, run, skep } = workspace()
  const reference = await skep('up', '--manifest=false', file('in', content))
  expect(await skep('verify', reference)).toBe('131 chunks checked, all sound')
  for (const path of readdirSync(join(datadir, 'db')).map((name) => join(datadir, 'db', name))) {
    const bytes = readFileSync(path)
    const at = bytes.indexOf(content.subarray(2000, 2016))
    if (at >= 0) writeFileSync(path, bytes.fill(~bytes[at], at, at + 1))
  }

  const damaged = await hashBlob(content.subarray(0, 4096))
  expect(await run('verify')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`${damaged} damaged, in blob/${reference}`),
  })
  expect(await run('down', reference, 'out')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${damaged} is damaged`),
  })
  await skep('up', '--manifest=false', 'in')
  expect((await run('verify')).code).toBe(0)
})

test('verify looks for the files of a manifest too', async () => {
  const { datadir, run } = workspace()
  const [store, absent] = [await openStore({ name: datadir }), await hashBlob('elsewhere')]
  const root = await buildManifest(store, {}, (manifest) => manifest.add('a.txt', { reference: absent, size: 9 }))
  await store.close()
  expect(await run('verify', root)).toMatchObject({ code: 1, stdout: expect.stringContaining(`${absent} missing`) })
})

test('a folder that another program has open is reported as that', async () => {
  const { datadir, run } = workspace()
  closing(await openStore({ name: datadir }))
  expect(await run('holds')).toMatchObject({ code: 1, stderr: expect.stringContaining('is already open') })
})
