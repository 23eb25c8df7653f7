import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { hashBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { startGateway } from '@skep/gateway'
import { openStore } from '@skep/store'
import { closing, fillFolder, seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { jsonLines, workspace } from './skep.js'

function project(files) {
  const space = workspace()
  fillFolder(join(space.cwd, 'work'), files)
  const stored = async (...args) => {
    const { stdout, stderr } = await space.run('up', '-r', ...args)
    const paths = jsonLines(await space.skep('ls', '-r', '--json', stdout.trim())).map(({ path }) => path)
    return { paths: paths.sort(), stderr, reference: stdout.trim() }
  }
  return { ...space, stored }
}

test('files that may be private are named when they are stored, and again when they are published', async () => {
  const files = { 'index.html': '', '.env': '', '.git/config': '', 'a/id_rsa': '', '.well-known/x': '' }
  const { stored, run } = project(files)
  const { paths, stderr, reference } = await stored('work')
  expect([paths.length, stderr]).toEqual([5, expect.stringMatching(/private: \.env, \.git\/, a\/id_rsa\n.*--exclude/)])
  // With no batch to look at, a dry run asks the node nothing.
  const dry = await run('publish', reference, '--bee', 'http://127.0.0.1:1633', '--dry-run')
  expect(dry).toMatchObject({ code: 0, stderr: expect.stringContaining('private: .env, .git/, a/id_rsa\n') })
  expect(await stored('work', '--exclude', '.*', '--exclude', '!.well-known/', '--exclude', './a/')).toMatchObject({
    paths: ['.well-known/x', 'index.html'],
    stderr: '',
  })
  expect((await run('up', '-r', 'work', '--exclude', '*.html', '--defaultpath', 'index.html')).stderr).toMatch(
    /left out/,
  )
})

test('--gitignore leaves out what git does, by files at any level and as people save them', async () => {
  const names = [
    'a.log',
    'keep.log',
    'A.LOG',
    'top',
    'build/x',
    'site/top',
    'site/build',
    'site/b.log',
    'site/tmp/y',
    'site/#z',
  ]
  const { cwd, stored } = project({
    ...Object.fromEntries([...names, 'dist/app.js', 'dist/c.log'].map((name) => [name, ''])),
    '.gitignore': '\ufeff*.log\r\n!keep.log\r\n\r\n# a comment\r\n/top\r\nbuild/\r\ndist\r\n',
    'site/.gitignore': '!b.log\ntmp\n\\#z\n',
  })
  const git = (folder, ...args) => execFileSync('git', args, { cwd: join(cwd, folder), encoding: 'utf8' })
  git('work', 'init', '-q')
  for (const folder of ['work', 'work/site']) {
    const listed = git(
      folder,
      '-c',
      'core.ignorecase=false',
      'ls-files',
      '--others',
      '--exclude-per-directory=.gitignore',
    )
    expect((await stored(folder, '--gitignore')).paths).toEqual(listed.trim().split('\n').sort())
  }
  expect((await stored('work/dist', '--gitignore')).paths).toEqual(['app.js'])
})

test('a site takes --redundancy, and one with no first page gets a note', async () => {
  const { cwd, run, skep } = workspace()
  const content = 'x'.repeat(5000)
  fillFolder(join(cwd, 'site'), { 'report.txt': content })
  const { stdout, stderr } = await run('site', 'publish', 'blog', 'site', '--redundancy', '2')
  expect(stderr).toMatch(/has no index.html.*--defaultpath/s)
  expect(await skep('ls', stdout.trim())).toContain(await hashBlob(content, { redundancy: erasureCoding(2) }))
  const flags = ['--defaultpath', 'report.txt', '--redundancy', '2']
  const next = await run('site', 'publish', 'blog', 'site', ...flags, '--json')
  expect([next.stderr, JSON.parse(next.stdout).root]).toEqual(['', await skep('up', '-r', 'site', ...flags)])
})

test('--redundancy gives the reference of that level, and is refused where it would be ignored', async () => {
  const { file, run, skep } = workspace()
  const content = seededRandom(1).bytes(3 * 4096)
  const expected = await hashBlob(content, { redundancy: erasureCoding(2) })
  expect(await skep('up', file('f', content), '--manifest=false', '--redundancy', '2')).toBe(expected)
  expect(await skep('hash', 'f', '--redundancy', '2')).toBe(expected)
  expect(await skep('ls', await skep('up', 'f', '--redundancy', '2'))).toContain(expected)
  expect(await run('up', 'f', '--redundancy', '1', '--format', 'swarm-0.5')).toMatchObject({ code: 2 })
})

test('--progress makes a tag that a gateway finds by its number and by the reference', async () => {
  const { datadir, file, run } = workspace()
  const { stdout, stderr } = await run('up', '--progress', file('example.md', 'an example'))
  const [reference, uid] = [stdout.trim(), Number(/^Tag UID: (\d+)$/m.exec(stderr)[1])]
  const { url } = closing(await startGateway({ store: closing(await openStore({ name: datadir })) }))
  for (const path of [reference, `?Id=${uid}`]) {
    const tag = await (await fetch(`${url}/bzz-tag:/${path}`)).json()
    expect(tag).toMatchObject({ Uid: uid, Name: 'example.md', Address: reference, Total: 4, Stored: 4 })
  }
})

test("Bee's access control: a grantee reads until a revocation, and a stranger never", async () => {
  const { file, run, skep } = workspace()
  await Promise.all(['friend', 'stranger'].map((name) => skep('key', 'new', name)))
  const friend = await skep('key', '--public', '--bzzaccount', 'friend')
  const history = await skep(
    'access',
    'grant',
    '--grant-keys',
    file('keys', `\ufeff${friend.toUpperCase().replace('0X', '')}\r\n\r\n`),
  )
  const share = async (name, list) =>
    JSON.parse(await skep('access', 'protect', await skep('up', '--encrypt', file(name, name)), list, '--json'))
  const read = ({ reference, access }, key) => run('down', reference, '-', '--access', access, '--bzzaccount', key)

  const early = await share('early', history)
  expect((await read(early, 'friend')).stdout).toBe('early')
  expect((await read(early, 'stranger')).stderr).toMatch(/does not grant this key/)
  const revoked = await skep('access', 'revoke', history, friend)
  expect([await skep('access', 'grantees', history), await skep('access', 'grantees', revoked)]).toEqual([friend, ''])
  expect((await read(await share('late', revoked), 'friend')).stderr).toMatch(/does not grant this key/)
  expect((await run('access', 'revoke', revoked, friend)).stderr).toMatch(/is not on the list/)
})
