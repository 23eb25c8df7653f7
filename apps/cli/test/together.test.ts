/** The structure commands with more than one device or writer. */
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { runNode } from './running-node.js'
import { jsonLines, workspace } from './skep.js'

const note = (id, text) => JSON.stringify({ id, text, type: 'note' })
const idOf = (id) => JSON.stringify({ id, type: 'note' })

/** Two devices with a key each, whose nodes are peers. */
async function peers() {
  const [here, there] = [workspace(), workspace()]
  await runNode(there, '--peer', (await runNode(here)).addresses[0])
  await expect.poll(() => here.skep('peers')).toContain('member')
  return { here, there, mine: await here.skep('key'), theirs: await there.skep('key') }
}

/** Resolves once the command says that it is following. */
async function following(space, ...args) {
  const { child, lines, ended } = space.start(...args, '--json')
  await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => String(text).includes('Following') && resolve(undefined))
    ended.then(({ stderr }) => reject(new Error(stderr)))
  })
  return { seen: () => lines.map((line) => JSON.parse(line)), stop: () => child.kill('SIGINT') && ended }
}

describe('through a running node', () => {
  test("doc follow shows this device's changes and a peer's as they are made", async () => {
    const { here, there, theirs } = await peers()
    const [own, other, merged] = [
      await following(here, 'doc', 'follow', 'notes'),
      await following(here, 'doc', 'follow', 'notes', 'b', '--user', theirs),
      await following(here, 'doc', 'follow', 'notes', '--source', theirs),
    ]
    await here.skep('doc', 'set', 'notes', 'a', '1')
    await expect.poll(own.seen).toEqual([{ a: 1 }])
    await there.skep('doc', 'set', 'notes', 'b', '2')
    await expect.poll(other.seen).toEqual([2])
    await there.skep('doc', 'set', 'notes', 'b', '3')
    await expect.poll(other.seen).toEqual([2, 3])
    await expect.poll(() => merged.seen().at(-1)).toEqual({ a: 1, b: 3 })
    for (const { stop } of [own, other, merged]) expect((await stop()).code).toBe(0)
  })

  test('channel follow shows each post once, from before the channel exists or from a later writer', async () => {
    const { here, there, mine, theirs } = await peers()
    const early = await following(there, 'channel', 'follow', 'chat', '--owner', mine)
    await here.skep('channel', 'post', 'chat', 'one')
    const late = await following(here, 'channel', 'follow', 'chat')
    await here.skep('channel', 'writers', 'chat', '--add', theirs)
    await expect.poll(() => there.skep('channel', 'writers', 'chat', '--owner', mine)).toContain(theirs)
    await there.skep('channel', 'post', 'chat', 'two', '--owner', mine)
    await expect.poll(() => early.seen().map(({ data }) => data)).toEqual(['one', 'two'])
    await expect.poll(late.seen).toMatchObject([{ data: 'two', author: theirs }])
    for (const { stop } of [early, late]) expect((await stop()).code).toBe(0)
  })

  test("versions reads a peer's map with --user, and takes it in with --source", async () => {
    const { here, there, mine, theirs } = await peers()
    await here.skep('versions', 'put', 'notes', note(1, 'mine'), '--time', '1000')
    await there.skep('versions', 'put', 'notes', note(1, 'theirs'), '--time', '2100-01-01')
    await there.skep('status', '--wait')

    const get = (...flags) => here.skep('versions', 'get', 'notes', idOf(1), ...flags)
    expect([await get(), await get('--user', theirs)]).toEqual([note(1, 'mine'), note(1, 'theirs')])
    expect(await get('--source', theirs)).toBe(note(1, 'theirs'))
    const history = jsonLines(await here.skep('versions', 'list', 'notes', idOf(1), '--source', theirs, '--json'))
    expect(history.map(({ author }) => author)).toEqual([mine, theirs])
    await here.skep('versions', 'put', 'notes', note(1, 'answer'), '--source', theirs)
    expect(await get('--source', theirs)).toBe(note(1, 'answer'))
  })
})

test.each([
  { verb: 'timeline', write: (text) => ['add', 'it', text], read: ['read', 'it'] },
  { verb: 'doc', write: (text) => ['set', 'it', text, '1'], read: ['get', 'it'] },
  { verb: 'channel', write: (text) => ['post', 'it', text], read: ['read', 'it'] },
  { verb: 'versions', write: (text) => ['put', 'it', note(1, text)], read: ['list', 'it', idOf(1)] },
])('$verb resolve keeps what one key wrote on two devices', async ({ verb, write, read }) => {
  const [here, there] = [workspace(), workspace()]
  const send = async (from, to) => {
    await from.skep('export', join(to.cwd, 'archive'))
    await to.skep('import', 'archive')
  }
  await here.skep(verb, ...write('first'))
  cpSync(join(here.datadir, 'keys'), join(there.datadir, 'keys'), { recursive: true })
  await send(here, there)
  await here.skep(verb, ...write('here'))
  await there.skep(verb, ...write('there'))
  await send(there, here)

  const { stderr } = await here.run(verb, ...write('last'))
  if (verb !== 'channel') expect(stderr).toContain(`skep ${verb} resolve`)
  expect(await here.skep(verb, 'resolve', 'it')).toMatch(verb === 'timeline' ? /there/ : /^1 resolved$/)
  expect(await here.skep(verb, 'resolve', 'it')).toMatch(/^(0 resolved)?$/)
  await send(here, there)

  const result = await here.skep(verb, ...read)
  expect(result.match(verb === 'versions' ? /0x\w{40}$/gm : /\b(first|here|there|last)\b/g)).toHaveLength(4)
  expect(await there.skep(verb, ...read)).toBe(result)
})
