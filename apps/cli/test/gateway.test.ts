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
  expect(JSON.parse(await away.skep(...api, 'feed', 'info', '--name', 'test')).epoch.level).toBe(30)
  expect((await home.run('feed', 'update', '--manifest', manifest, '0x00')).stderr).toContain('cannot update')

  const peer = await runNode(away, '--peer', node.addresses[0])
  await expect.poll(async () => (await fetch(`${peer.http}/bzz-feed:/${manifest}`)).text()).toBe('hello')
  await away.pipe('again', 'feed', 'update', '--name', 'test', '--file', '-')
  await expect.poll(async () => (await fetch(`${node.http}/bzz-feed:/${manifest}`)).text()).toBe('again')
})
