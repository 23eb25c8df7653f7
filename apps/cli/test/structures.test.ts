import { createRequire } from 'node:module'
import { epochValidator } from '@skep/feeds/epoch'
import { startGateway } from '@skep/gateway'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { TimelineWriter } from '@skep/timeline'
import { expect, test } from 'vitest'
import { runNode } from './running-node.js'
import { jsonLines, workspace } from './skep.js'

const require = createRequire(import.meta.resolve('@skep/gateway'))
const OLD = ['--format', 'swarm-0.5']

test('each kind of structure lists what was written here', async () => {
  const space = workspace()
  const { skep, run, file } = space
  const node = await runNode(space)
  const secret = ['--secret', file('secret', 'ab'.repeat(32))]
  expect(await run('doc', 'list')).toMatchObject({
    code: 0,
    stdout: '',
    stderr: expect.stringContaining('No documents'),
  })
  await Promise.all([
    skep('timeline', 'add', 'diary', 'one', ...secret),
    skep('list', 'add', 'a/b\nc', '{"n":1}'),
    skep('list', 'add', 'old', '2', ...OLD),
    skep('doc', 'set', 'notes', 'title', 'Bees'),
    skep('channel', 'post', 'chat', 'Hello'),
    skep('versions', 'put', 'hives', '{"type":"hive","id":1}'),
    run('timeline', 'read', 'never written'),
  ])
  const kinds = ['timeline', 'list', 'doc', 'channel', 'versions', 'feed']
  const lists = await Promise.all(kinds.map((kind) => skep(kind, 'list')))
  expect(lists.map((text) => text.replace(/0x\w+ {2}/g, ''))).toEqual([
    'diary  (private)',
    'a/b\\nc\nold  (swarm-0.5)',
    'notes',
    'chat',
    'hives',
    'old',
  ])
  await node.stop()
})

test("Erebos's timeline, list and document move off an old node, and go on", async () => {
  const [store, signer] = [closing(await openStore({ validators: [epochValidator] })), createSigner()]
  const { url } = closing(await startGateway({ store }))
  const [user, key] = [signer.address, Buffer.from(signer.privateKey).toString('hex')]
  const bzz = new (require('@erebos/bzz-feed').BzzFeed)({
    bzz: new (require('@erebos/bzz-node').BzzNode)({ url }),
    signBytes: async (bytes) => require('@erebos/secp256k1').sign(bytes, key),
  })
  const topic = `0x${'c0'.repeat(32)}`
  await new (require('@erebos/feed-list').DataListWriter)({ bzz, feed: { user, topic } }).push({ n: 0 })
  const doc = await require('@erebos/doc-sync').DocWriter.init({ bzz, feed: { user }, doc: { todos: ['milk'] } })
  await new TimelineWriter({ store, signer, feed: { user, name: 'diary' }, format: 'swarm-0.5' }).append('first')
  const manifest = await bzz.createManifest({ user, name: 'diary' })

  const { skep, run, file } = workspace()
  const gateway = ['--gateway', url]
  await skep('key', 'import', file('key', key), 'default')
  await skep('timeline', 'keep', manifest, ...OLD, ...gateway)
  await skep('gc')
  await skep('timeline', 'add', 'diary', 'second', ...OLD)
  expect(await skep('timeline', 'read', 'diary', ...OLD)).toMatch(/second\n.*first$/)
  expect(await skep('list', 'add', topic, 'next', ...OLD, ...gateway)).toBe('1')
  expect(await skep('list', 'read', topic, ...OLD, ...gateway)).toBe('0  {"n":0}\n1  next')
  expect((await run('list', 'read', 'diary')).stderr).toContain('--format swarm-0.5')

  await skep('doc', 'import', 'shopping', ...gateway)
  expect(await skep('doc', 'get', 'shopping', 'todos.0')).toBe('milk')
  const saved = file('saved.json', `\uFEFF${JSON.stringify(doc, null, 2).replaceAll('\n', '\r\n')}`)
  expect(await run('doc', 'import', 'shopping', '--file', saved)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already'),
  })
})

test('sync exchanges data with a node once, and says at once when there is none', async () => {
  const [server, laptop] = [workspace(), workspace()]
  const node = await runNode(server)
  const [theirs, ours] = await Promise.all([
    server.skep('up', server.file('theirs.txt', 'from the server')),
    laptop.skep('up', laptop.file('ours.txt', 'o'.repeat(5000))),
  ])
  await laptop.skep('sync', node.addresses[0], '--no-send')
  expect(await server.run('down', ours, '-')).toMatchObject({ code: 1 })
  const [traffic] = jsonLines(await laptop.skep('sync', node.addresses[0], '--json'))
  expect(traffic.sent).toBeGreaterThan(5000)
  expect(await server.skep('down', ours, '-')).toHaveLength(5000)
  await node.stop()

  expect(await laptop.skep('down', theirs, '-')).toBe('from the server')
  expect(await laptop.run('sync', node.addresses[0])).toMatchObject({ code: 1, stdout: '' })
})
