import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { addFolder } from '@skep/fs/node'
import { buildManifest } from '@skep/manifest'
import { openStore } from '@skep/store'
import { closing, describeFolder, fillFolder, folderSize, seededRandom, startProgram } from '@skep/testing'
import { expect, test } from 'vitest'
import { BIN, jsonLines, workspace } from './skep.js'

const SITE = { 'index.html': '<h1>', 'css/a b.css': 'a', 'ä.txt': 'ä', 'ö.txt': 'ö', '100%25.txt': '%', empty: '' }

function setUp() {
  const space = workspace()
  const site = fillFolder(join(space.cwd, 'site'), SITE)
  mkdirSync(join(site, 'nothing'))
  const read = (path) => readFileSync(join(space.cwd, path), 'utf8')
  const failure = async (...args) => {
    const { code, stdout, stderr } = await space.run(...args)
    expect([code === 0, stdout], args.join(' ')).toEqual([false, ''])
    return stderr
  }
  return { ...space, site, read, failure }
}

test('a folder has the reference that the library gives it, and comes back the same', async () => {
  const { cwd, datadir, site, skep, read, failure } = setUp()
  const root = await skep('--defaultpath', 'site/index.html', '--recursive', 'up', 'site')
  expect(root).toBe(await addFolder(closing(await openStore()), site, { index: 'index.html' }))
  const env = { SKEP_DATADIR: datadir, SWARM_AUTO_DEFAULTPATH: 'true' }
  expect((await startProgram(process.execPath, [BIN, 'up', '-r', 'site'], { cwd, env }).ended).stdout.trim()).toBe(root)

  await skep('down', '--recursive', `bzz:/${root}`, 'copy/')
  expect(describeFolder(join(cwd, 'copy'))).toEqual(describeFolder(site))
  await skep('down', `bzz:/${root}/css/a%20b.css`, 'into/')
  expect([read('into/a b.css'), await skep('down', `bzz://${root}/100%25.txt`, '-')]).toEqual(['a', '%'])
  expect(jsonLines(await skep('ls', root, 'css', '--json'))).toMatchObject([
    { path: 'css/a b.css', size: 1, contentType: 'text/css; charset=utf-8' },
  ])
  expect(await failure('down', `bzz:/${root}`)).toMatch(/too many matches.*--recursive/)
  expect(await failure('down', `bzz:/${root}/none`)).toMatch(/no file "none"/)
  expect(await failure('up', 'site')).toMatch(/is a folder: add --recursive/)
  expect(await failure('up', '-r', 'site', '--defaultpath', 'none.html')).toMatch(/must name a file in site/)
})

test('one file has the reference that Bee gives it, and keeps its name', async () => {
  const { skep, pipe, file, read } = setUp()
  const root = await skep('up', '--mime', 'text/html', file('index.html', '<h1>Hello, Swarm!</h1>'))
  expect(root).toBe('233c03b449cf410692475fd2e6bde5fa940563bf583cde2833ee7f5b7d23dbe4')
  await skep('down', root, 'out/')
  expect(read('out/index.html')).toBe('<h1>Hello, Swarm!</h1>')
  for (const flags of [['-'], ['--stdin', '--format', 'swarm-0.5', '--encrypt']])
    expect(await skep('down', (await pipe('piped', 'up', ...flags)).stdout.trim(), '-')).toBe('piped')
})

test('bare content comes back as it is, even if it looks like a manifest', async () => {
  const { skep, file, failure } = setUp()
  const [empty, broken] = ['{}', '{"entries":[{"hash":']
  const references = []
  for (const content of [empty, broken]) {
    references.push(await skep('up', '--manifest=false', file('in', content)))
    expect(await skep('down', references.at(-1))).toBe(content)
  }
  expect(await skep('down', `bzz:/${references[0]}/`)).toBe(empty)
  expect(await skep('down', `bzz-raw:/${references[1]}`)).toBe(broken)
  expect(await failure('ls', references[1])).toMatch(/manifest is damaged/)
})

test("a download stays in its folder, and an upload leaves out Skep's keys", async () => {
  const { cwd, datadir, skep, run, file, read, failure } = setUp()
  const store = await openStore({ name: datadir })
  const build = (path) => buildManifest(store, {}, (manifest) => manifest.addFiles([{ path, content: 'new' }]))
  const [escaping, dots, plain] = [await build('../escaped'), await build('..'), await build('link')]
  await store.close()
  expect(await failure('down', '-r', escaping, 'out')).toMatch(/not safe to write/)
  expect(await failure('down', dots, 'site/')).toMatch(/not safe to write/)
  expect(existsSync(join(cwd, 'escaped'))).toBe(false)
  symlinkSync(`../${file('precious', 'old')}`, join(cwd, 'site/link'))
  await skep('down', plain, 'site')
  expect([read('precious'), read('site/link')]).toEqual(['old', 'new'])

  const { stdout, stderr } = await run('up', '-r', '.')
  expect(stderr).toMatch(/Left out data/)
  expect(await skep('ls', stdout.trim())).not.toMatch(/data\//)
})

test.each(['bee', 'swarm-0.5'])('an edited %s manifest outlives its source', async (format) => {
  const { skep, file, failure } = setUp()
  const first = await skep('up', '-r', 'site', '--format', format)
  const wrapped = await skep('up', file('new.md', 'new'))
  const added = await skep('manifest', 'add', first, 'docs/a', wrapped, 'text/x-note')
  const updated = await skep('manifest', 'update', added, 'ä.txt', await skep('up', '--manifest=false', 'new.md'))
  const last = await skep('manifest', 'remove', updated, 'css/')
  expect(await failure('manifest', 'add', last, 'docs/a', wrapped)).toMatch(/already/)
  expect(await failure('manifest', 'remove', last, 'css')).toMatch(/no entry "css"/)
  await skep('gc', ...[first, wrapped, added, updated].flatMap((reference) => ['--drop', reference]))
  const listed = jsonLines(await skep('ls', '-r', last, '--json'))
  expect(listed.map(({ path, size }) => `${path} ${size}`)).toEqual([
    '100%25.txt 1',
    'docs/a 3',
    'empty 0',
    'index.html 4',
    'nothing/ 0',
    'ä.txt 3',
    'ö.txt 2',
  ])
  expect(listed[1].contentType).toBe('text/x-note')
})

test('a pin keeps a dropped folder, and without it gc frees the disk', async () => {
  const { datadir, site, skep, failure } = setUp()
  fillFolder(site, { large: seededRandom(1).bytes(3_000_000) })
  const root = await skep('up', '-r', '--pin', 'site')
  await skep('pin', root)
  await skep('gc', '--drop', root)
  expect(jsonLines(await skep('pin', 'list', '--json'))).toMatchObject([{ reference: root, count: 2, raw: false }])
  expect(await skep('down', `${root}/ä.txt`, '-')).toBe('ä')
  expect(await skep('pin', 'remove', '--all', root)).toBe('0')
  expect(await skep('gc')).toMatch(/Freed 3\.0 MB/)
  expect(folderSize(datadir)).toBeLessThan(500_000)
  expect(await failure('ls', root)).toMatch(/is not in this store/)
})

test('a password opens protected content, however its file was saved', { timeout: 120_000 }, async () => {
  const { cwd, skep, file, failure } = setUp()
  const secret = await skep('up', '-r', '--encrypt', 'site')
  const shared = await skep('access', 'new', 'pass', '--password', file('saved', '\ufeffPaßwort\r\n'), secret)
  expect(await skep('--password', file('clean', 'Paßwort'), 'down', `bzz:/${shared}/ö.txt`, '-')).toBe('ö')
  expect(await failure('down', '-r', shared, 'out', '--password', file('wrong', 'guess'))).toMatch(
    /password does not open/,
  )
  expect(await failure('ls', shared)).toMatch(/protected.*--password/)
  expect(readdirSync(cwd)).not.toContain('out')
})

test('keys open what was granted to them', async () => {
  const { skep, file, failure } = setUp()
  const secret = await skep('up', '--encrypt', file('note', 'secret'))
  const { publicKey, address } = JSON.parse(await skep('key', 'new', 'friend', '--json'))
  const one = await skep('access', 'new', 'pk', '--grant-key', publicKey, secret)
  const list = await skep(
    'access',
    'new',
    'act',
    '--grant-keys',
    file('keys', `\r\n0x${publicKey.toUpperCase()}\r\n`),
    secret,
  )
  for (const shared of [one, list]) expect(await skep('--bzzaccount', address, 'down', shared, '-')).toBe('secret')
  expect(await skep('down', list, '-')).toBe('secret')
  expect(await failure('down', one, '-')).toMatch(/the key that it was granted to/)
  expect(
    await failure('access', 'new', 'act', '--grant-keys', file('bad', `${publicKey}\n${address}`), secret),
  ).toMatch(/Key 2 in bad/)
})

test('a site keeps its URL through versions and checkpoints', async () => {
  const { site, skep, failure } = setUp()
  const url = await skep('site', 'publish', 'blog', 'site', '--title', 'My blog')
  const root = await skep('site', 'checkpoint', 'blog', 'v1')
  fillFolder(site, { 'index.html': 'second' })
  expect(await skep('site', 'publish', url, 'site')).toBe(url)
  expect(jsonLines(await skep('site', 'history', 'blog', '--json'))).toMatchObject([
    { version: 0, root, checkpoints: ['v1'] },
    { changes: [] },
    { changes: [{ type: 'changed', path: '/index.html' }] },
  ])
  expect([await skep('down', `${url}index.html`, '-'), await skep('down', `${root}/index.html`, '-')]).toEqual([
    'second',
    '<h1>',
  ])
  expect(await skep('site', 'list')).toBe(`${url}  version 2  My blog`)
  await skep('key', 'new', 'other')
  expect(await failure('site', 'publish', url, 'site', '--bzzaccount', 'other')).toMatch(/Only its owner/)
  expect(await failure('site', 'history', 'typo')).toMatch(/has no version/)
})
