import { mkdirSync, statSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Pss } from '@erebos/pss'
import { createRPC as overIpc } from '@erebos/rpc-ipc'
import { createRPC as overWebSocket } from '@erebos/rpc-ws-node'
import { record } from '@skep/testing'
import { expect, onTestFinished, test } from 'vitest'
import { hasFuse } from './has-fuse.js'
import { runNode } from './running-node.js'
import { jsonLines, workspace } from './skep.js'

const SECRET = '5a'.repeat(32)
const ipcOf = ({ datadir }) => join(datadir, 'run', 'rpc.ipc')

function connected(rpc) {
  onTestFinished(() => rpc.disconnect())
  return rpc
}

/** Two real nodes that know each other, each with its workspace. */
async function twoNodes(...flags) {
  const [a, b] = [workspace(), workspace()]
  const first = await runNode(a, ...flags)
  const second = await runNode(b, '--peer', first.addresses[0], ...flags)
  await expect
    .poll(async () => (await Promise.all([a.skep('peers'), b.skep('peers')])).join())
    .toMatch(/member.*member/)
  return [
    { ...a, node: first },
    { ...b, node: second },
  ]
}

async function listen(space, ...args) {
  const program = space.start('pss', 'listen', ...args)
  let notes = ''
  program.child.stderr.on('data', (data) => (notes += data))
  await expect.poll(() => notes).toContain('Listening')
  return program
}

test('sends and listens between two nodes', async () => {
  const [alice, bob] = await twoNodes('--mode', 'overlay')
  const [hers, his] = await Promise.all(
    [alice, bob].map(async ({ skep }) => JSON.parse(await skep('pss', 'id', '--json'))),
  )
  const saved = bob.file('secret', Buffer.from(`\ufeff0x${SECRET.toUpperCase()}\r\n`, 'utf16le'))
  const [all, plain] = await Promise.all([
    listen(bob, 'chat', '--raw', '--secret', saved, '--count', '3', '--json'),
    listen(bob, '0x31E06F7D'),
  ])

  await alice.skep('pss', 'send', 'chat', '--secret', alice.file('secret', SECRET), 'shared')
  await alice.pipe(Buffer.of(0xff, 0), 'pss', 'send', 'chat', '--raw', '--address', his.address.slice(0, 2))
  await alice.skep('pss', 'send', 'chat', '--to', his.publicKey, '--address', his.address, 'two\nlines\u001b[2J')

  expect(jsonLines((await all.ended).stdout.trim())).toMatchObject([
    { kind: 'symmetric', text: 'shared' },
    { kind: 'raw', payload: 'ff00' },
    { kind: 'asymmetric', from: hers.publicKey },
  ])
  await expect.poll(() => plain.lines).toEqual([`${hers.publicKey}  two\\nlines\\u001b[2J`])
  expect((await bob.node.stop()).code).toBe(0)
})

test('says why a message was not sent', async () => {
  const space = workspace()
  const problem = async (...args) => {
    const { code, stderr } = await space.run('pss', 'send', 'chat', ...args)
    expect(code).not.toBe(0)
    return stderr
  }
  expect(await space.skep('pss', 'topic', 'chat')).toBe('0x31e06f7d')
  expect(await problem('hi')).toContain('one of --to, --secret and --raw')
  expect(await problem('hi', '--raw')).toContain('No node is running')
  await runNode(space)
  expect(await problem('hi', '--raw')).toContain('no other node is connected')
  expect(await problem('--raw')).toContain('no message')
  expect(await problem('hi', '--to', 'bob')).toContain('public key')
})

test('Erebos sends every kind of message, over WebSocket and IPC', async () => {
  const [a, b] = await twoNodes()
  const alice = new Pss(connected(overIpc(ipcOf(a))))
  const socket = connected(overWebSocket(`${b.node.http.replace('http', 'ws')}/rpc`))
  const bob = new Pss(socket)
  const topic = await alice.stringToTopic('chat')
  const [hers, his] = await Promise.all([alice.getPublicKey(), bob.getPublicKey()])
  const atBob = record(await bob.createTopicSubscription(topic, true))
  const atAlice = record(await alice.createTopicSubscription(topic))
  const keyId = await bob.setSymmetricKey(`0x${SECRET}`, topic, '0x', true)

  await alice.setPeerPublicKey(his, topic, await bob.baseAddr())
  await alice.sendAsym(his, topic, 'asymmetric')
  await alice.sendSym(await alice.setSymmetricKey(`0x${SECRET}`, topic, '0x'), topic, 'symmetric')
  await alice.sendRaw('0x', topic, 'raw')
  await bob.setPeerPublicKey(hers, topic, '0x')
  await bob.sendAsym(hers, topic, { reply: true })

  await expect
    .poll(() => atBob.map(({ key, msg }) => [key, msg.toString()]))
    .toEqual([
      [hers, 'asymmetric'],
      [keyId, 'symmetric'],
      [undefined, 'raw'],
    ])
  await expect.poll(() => atAlice.map(({ key, msg }) => [key, msg.toObject()])).toEqual([[his, { reply: true }]])
  await expect(socket.request('swarmfs_listmounts')).rejects.toThrow('does not exist')
  expect(statSync(ipcOf(a)).mode & 0o777).toBe(0o600)
})

test.skipIf(!hasFuse())('swarmfs mounts, lists and unmounts over IPC', async () => {
  const space = workspace()
  const MountPoint = join(space.cwd, 'mount')
  mkdirSync(MountPoint)
  await runNode(space)
  const hash = await space.skep('up', space.file('old.txt', 'old'))
  const rpc = connected(overIpc(ipcOf(space)))

  await expect(rpc.request('swarmfs_mount', [hash, 'mount'])).rejects.toThrow('an absolute path')
  const mounted = await rpc.request('swarmfs_mount', [hash, MountPoint])
  try {
    expect(mounted).toEqual({ MountPoint, StartManifest: hash, LatestManifest: hash })
    expect(await rpc.request('swarmfs_listmounts')).toEqual([mounted])
    expect(await readFile(join(MountPoint, 'old.txt'), 'utf8')).toBe('old')
    await writeFile(join(MountPoint, 'new.txt'), 'new')
  } finally {
    Object.assign(mounted, await rpc.request('swarmfs_unmount', [MountPoint]))
  }
  expect(await rpc.request('swarmfs_listmounts')).toEqual([])
  expect(await space.skep('ls', mounted.LatestManifest)).toContain('new.txt')
})

test('a listener whose output is not read ends with the reason, once 32 MiB are waiting', async () => {
  const [alice, bob] = await twoNodes()
  const rpc = connected(overIpc(ipcOf(alice)))
  const address = await connected(overIpc(ipcOf(bob))).request('pss_baseAddr')
  const program = await listen(bob, '0x01020304', '--raw')
  program.child.stdout.pause()

  for (let i = 0; i < 40; i++) await rpc.request('pss_sendRaw', [address, '0x01020304', `0x${'61'.repeat(1 << 20)}`])
  program.child.stdout.resume()

  const { code, stderr } = await program.ended
  expect([code, stderr]).toEqual([1, expect.stringContaining('size of the messages waiting to be printed')])
})
