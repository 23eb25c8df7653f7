import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { startGateway } from '@skep/gateway'
import { listPins } from '@skep/manifest'
import { closing, describeFolder, fillFolder, pattern } from '@skep/testing'
import { expect, test } from 'vitest'
import { runNode } from './running-node.js'
import { workspace } from './skep.js'

const TOKEN = 'a-token-of-some-length'

test('a node serves what the command stores, with its token, its origins and its key', async () => {
  const space = workspace()
  expect(await space.run('node', '--httpaddr', '0.0.0.0')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--token'),
  })
  const token = space.file('token', `\ufeff${TOKEN}\r\n`)
  const { http } = await runNode(space, '--token', token, '--corsdomain', 'https://a.example, https://b.example')
  const post = (headers) => fetch(`${http}/bzz-raw:/`, { method: 'POST', headers, body: 'posted' })
  const authorization = `Bearer ${TOKEN}`
  expect((await post({})).status).toBe(401)
  expect((await post({ authorization, origin: 'https://c.example' })).status).toBe(403)
  expect(await space.skep('down', await (await post({ authorization, origin: 'https://b.example' })).text())).toBe(
    'posted',
  )

  const stored = await space.skep('up', '--encrypt', space.file('note.txt', 'ours'))
  const guarded = await space.skep('access', 'new', 'act', stored, '--password', token)
  expect(await (await fetch(`${http}/bzz:/${guarded}/`)).text()).toBe('ours')
})

test('feeds are written and read here, through --bzzapi, and from a peer', async () => {
  const [home, away] = [workspace(), workspace()]
  const node = await runNode(home)
  const api = ['--bzzapi', node.http]
  const manifest = await away.skep(...api, 'feed', 'create', '--name', 'test')
  await away.skep(...api, 'feed', 'update', '--topic', '0x74657374', '0x68656c6c6f')
  expect(await home.skep('feed', 'get', '--manifest', manifest)).toBe('hello')
  expect(await away.skep(...api, 'feed', 'get', '--name', 'test', '--time', '2100-01-01')).toBe('hello')
  expect((await away.run(...api, 'feed', 'get', '--name', 'test', '--time', '0')).stderr).toContain('by 1970-01-01')
  expect(JSON.parse(await away.skep(...api, 'feed', 'info', '--name', 'test')).epoch.level).toBe(30)
  expect((await home.run('feed', 'update', '--manifest', manifest, '0x00')).stderr).toContain('cannot update')

  const peer = await runNode(away, '--peer', node.addresses[0])
  await expect.poll(async () => (await fetch(`${peer.http}/bzz-feed:/${manifest}`)).text()).toBe('hello')
  await away.pipe('again', 'feed', 'update', '--name', 'test', '--file', '-')
  await expect.poll(async () => (await fetch(`${node.http}/bzz-feed:/${manifest}`)).text()).toBe('again')
})

test('up, down, ls and manifest work on a gateway with --bzzapi, and leave no store here', async () => {
  const gateway = closing(await startGateway({ token: TOKEN }))
  const space = workspace()
  const remote = (...args) => space.skep('--bzzapi', gateway.url, '--token', space.file('token', TOKEN), ...args)
  fillFolder(join(space.cwd, 'site'), { 'index.html': 'home', 'deep/100% ä.bin': pattern(600_000), empty: '' })

  const up = ['up', '--recursive', '--defaultpath', 'site/index.html', 'site']
  const root = await remote(...up, '--pin')
  await remote('down', '--recursive', root, 'copy')
  expect(describeFolder(join(space.cwd, 'copy'))).toEqual(describeFolder(join(space.cwd, 'site')))
  const piped = await space.pipe('piped', 'up', '-', '--manifest=false', '--bzzapi', gateway.url, '--token', 'token')
  const edited = await remote('manifest', 'add', root, 'deep/new.txt', piped.stdout.trim())
  expect(await (await fetch(`${gateway.url}/bzz:/${edited}/deep/new.txt`)).text()).toBe('piped')
  expect(await remote('ls', edited, 'deep')).toMatch(/100% ä.bin\n.*new.txt$/)
  expect(await remote('down', await remote('up', '--encrypt', 'site/index.html'), '-')).toBe('home')
  expect(await listPins(gateway.store)).toMatchObject([{ reference: root }])
  expect(existsSync(space.datadir)).toBe(false)
  expect(await space.skep(...up, '--format', 'swarm-0.5')).toBe(root)

  expect((await space.run('--bzzapi', gateway.url, ...up)).stderr).toContain('token')
  await gateway.close()
  expect(await space.run('--bzzapi', gateway.url, 'ls', root)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(gateway.url),
  })
})

test('ENS names are looked up with --ens-api, by the gateway, or by the running node', async () => {
  const space = workspace()
  const root = await space.skep('up', space.file('a.txt', 'named'))
  expect((await space.run('down', 'bzz:/site.eth/a.txt', '-')).stderr).toContain('--ens-api')

  // Answers the calls of resolver(), and of contenthash() as a resolver with no such record, and of content().
  const words = { '0x0178b8bf': '1'.padStart(64, '0'), '0xbc1c58d1': '', '0x2dff6941': root }
  const chain = createServer(async (request, response) => {
    const { id, params } = await json(request)
    response.setHeader('content-type', 'application/json')
    response.end(JSON.stringify({ jsonrpc: '2.0', id, result: `0x${words[params[0].data.slice(0, 10)]}` }))
  })
  await once(closing(chain).listen(0, '127.0.0.1'), 'listening')
  const ens = ['--ens-api', `http://127.0.0.1:${chain.address().port}`]
  expect(await space.skep('down', 'bzz:/site.eth/a.txt', '-', ...ens)).toBe('named')
  const { http } = await runNode(space, ...ens)
  expect(await space.skep('ls', 'site.eth')).toContain('a.txt')
  expect(await workspace().skep('--bzzapi', http, 'down', 'site.eth', '-')).toBe('named')
  expect(await space.skep('verify', 'site.eth')).toContain('all sound')
  expect(await space.skep('publish', 'site.eth', '--bee', http, '--dry-run')).toMatch(/^Would send [1-9]/)
  await space.skep('gc', '--drop', 'site.eth', '--keep', '1MB')
  expect(await space.skep('holds')).not.toContain(root)

  fillFolder(join(space.cwd, 'pages'), { 'index.html': 'one' })
  const url = await space.skep('site', 'publish', 'blog.example', 'pages')
  words['0x2dff6941'] = url.slice(6, -1)
  expect(await space.skep('site', 'publish', 'site.eth', 'pages', '--title', 'Named')).toBe(url)
  expect(await space.skep('site', 'history', 'bzz://site.test/', '--from-version', '1')).toMatch(/^1 /)
  await space.skep('site', 'drop', 'site.eth')
  expect(await space.skep('site', 'list')).toBe('')
})

test('publish names the hold of an epoch feed, which Bee cannot take', async () => {
  const [{ url }, { skep, run }] = [closing(await startGateway()), workspace()]
  await skep('feed', 'update', '--name', 'old', '0x00')
  const [hold] = (await skep('holds')).match(/\S+$/)
  expect(await run('publish', '--all', '--bee', url, '--dry-run')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`It is in ${hold}.`),
  })
})
