import { existsSync, readFileSync, statSync } from 'node:fs'
import { get } from 'node:http'
import { join } from 'node:path'
import { seededRandom, startProgram } from '@skep/testing'
import { expect, test } from 'vitest'
import { runNode } from './running-node.js'
import { BIN, jsonLines, workspace } from './skep.js'

const statusOf = async (space) => JSON.parse(await space.skep('status', '--json'))

test('listens on loopback only, serves health and metrics to its own host name, and stops cleanly', async () => {
  const space = workspace()
  const node = await runNode(space)
  const statusFor = (host) =>
    new Promise((resolve) =>
      get(`${node.http}/metrics`, { headers: { host } }, (answer) => resolve(answer.resume().statusCode)),
    )
  const { port } = new URL(node.http)

  expect(node.addresses).toEqual([
    expect.stringMatching(/^\/ip4\/127\.0\.0\.1\/tcp\/\d+\/p2p\/\w+$/),
    expect.stringMatching(/^\/ip4\/127\.0\.0\.1\/tcp\/\d+\/ws\/p2p\/\w+$/),
  ])
  expect(await (await fetch(`${node.http}/health`)).json()).toMatchObject({ status: 'ok' })
  expect(await (await fetch(`${node.http}/metrics`)).text()).toContain('\nskep_peers{role="member"} 0\n')
  expect(await statusFor(`localhost:${port}`)).toBe(200)
  expect(await statusFor(`localhost.example:${port}`)).toBe(403)
  expect(statSync(join(space.datadir, 'run')).mode & 0o777).toBe(0o700)
  expect(await space.run('node', '--port', '0', '--bzzport', '0')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already open'),
  })

  expect(await node.stop()).toEqual({ code: 0, stdout: `${node.lines[0]}\n`, stderr: '' })
  expect(existsSync(join(space.datadir, 'run/command.sock'))).toBe(false)
  expect(node.addresses[0]).toContain(await space.skep('node', 'id'))
})

test('runs other commands, with their folder, input, output and exit code, even from a very long path', async () => {
  const space = workspace()
  const deep = ['--datadir', join(space.cwd, 'x'.repeat(150))]
  await runNode(space, ...deep)
  const bytes = seededRandom(1).bytes(3 << 20)

  const reference = (await space.pipe(bytes, 'up', '-', '--manifest=false', ...deep)).stdout.trim()
  await space.skep('down', reference, 'copy', ...deep)

  expect(Buffer.compare(readFileSync(join(space.cwd, 'copy')), bytes)).toBe(0)
  expect(await space.run('up', 'missing', '--manifest=false', ...deep)).toMatchObject({ code: 1, stdout: '' })
  const script = '"$0" "$1" down "$("$0" "$1" up --manifest=false <(seq 200000))" - | head -1'
  const shell = startProgram('bash', ['-o', 'pipefail', '-c', script, process.execPath, BIN], {
    env: { SKEP_DATADIR: deep[1] },
  })
  expect(await shell.ended).toEqual({ code: 0, stdout: '1\n', stderr: '' })
})

test('keeps nothing of an upload whose client is interrupted or killed, and tells a client when it stops', async () => {
  const space = workspace()
  const node = await runNode(space)
  const staged = async () => (await space.skep('holds')).includes('~')
  const upload = async () => {
    const program = space.start('up', '-', '--manifest=false')
    program.child.stdin.on('error', () => {}).write(seededRandom(2).bytes(4 << 20))
    await expect.poll(staged).toBe(true)
    return program
  }

  for (const [signal, code] of [
    ['SIGINT', 130],
    ['SIGKILL', null],
  ]) {
    const { child, ended } = await upload()
    child.kill(signal)
    expect((await ended).code).toBe(code)
    await expect.poll(() => space.skep('holds')).toBe('')
  }
  const { ended } = await upload()

  expect((await node.stop()).code).toBe(0)
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('stopped before the command') })
})

test('after a crash, commands work without the node, and it starts again', async () => {
  const space = workspace()
  const node = await runNode(space)
  const reference = await space.skep('up', space.file('a', 'kept'), '--manifest=false')
  await node.stop('SIGKILL')

  expect(await space.skep('down', reference, '-')).toBe('kept')
  expect(await space.run('status')).toMatchObject({ code: 1, stderr: expect.stringContaining('"skep node"') })
  await runNode(space)
  expect((await statusOf(space)).store.chunks).toBe(1)
})

test('two nodes mirror each other, and say so', async () => {
  const [a, b] = [workspace(), workspace()]
  const first = await runNode(a)
  await runNode(b, '--peer', first.addresses[0])
  const reference = await a.skep('up', a.file('a', 'mirrored'), '--manifest=false')

  expect(JSON.parse(await a.skep('status', '--wait', '--json'))).toMatchObject({ synced: true, peers: { members: 1 } })
  expect(jsonLines(await b.skep('peers', '--json'))).toMatchObject([{ connected: true, role: 'member' }])
  await first.stop()

  expect(await b.skep('down', reference, '-')).toBe('mirrored')
  await expect.poll(() => b.skep('peers')).toContain('Could not connect')
})

test.each([
  [['--addr', '0.0.0.0'], '--allow'],
  [['--open'], '--capacity'],
  [['--capacity', 'lots'], '500MB'],
  [['--peer', 'example'], '/ip4/'],
])('refuses %j, and names the fix', async (flags, fix) => {
  const { code, stderr } = await workspace().run('node', '--port', '0', '--bzzport', '0', ...flags)

  expect(code).not.toBe(0)
  expect(stderr).toContain(fix)
})

test('says what a departed peer is owed, and frees it once the peer is forgotten', async () => {
  const [space, other] = [workspace(), workspace()]
  const node = await runNode(space)
  await space.skep('up', space.file('first', 'text'))
  const peer = await runNode(other, '--peer', node.addresses[0])
  await space.skep('status', '--wait')
  await peer.stop()
  const id = peer.addresses[0].split('/').at(-1)
  const reference = await space.skep('up', space.file('file', seededRandom(1).bytes(100_000)))

  expect(await space.skep('gc', '--drop', reference)).toContain(`is owed to the remote ${id}`)
  expect((await space.run('holds')).stderr).toContain('skep remotes forget')
  await space.skep('remotes', 'forget', id)

  expect(JSON.parse(await space.skep('gc', '--json')).bytes).toBeGreaterThan(100_000)
  expect(await space.run('remotes', 'forget', id)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no remote'),
  })
})

test('keeps a client to its quota, lists its use, and releases its data', async () => {
  const [relay, client] = [workspace(), workspace()]
  const node = await runNode(relay, '--open', '--capacity', '1MB', '--quota', '1kB', '--no-listing')
  const light = await runNode(client, '--light', '--peer', node.addresses[0])
  const id = await client.skep('node', 'id')
  await client.skep('up', client.file('file', seededRandom(1).bytes(10_000)))

  expect((await client.run('status', '--wait')).stderr).toContain('quota of 1000')
  await relay.skep('quota', 'set', id, '20kB')
  await client.skep('status', '--wait')
  expect(JSON.parse(await relay.skep('quota', '--json'))).toMatchObject({ client: id, quota: 20_000 })

  await light.stop()
  await relay.skep('quota', 'release', id)
  expect(JSON.parse(await relay.skep('gc', '--json')).bytes).toBeGreaterThan(10_000)
})
