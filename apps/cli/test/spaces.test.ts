import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { choose } from '../src/spaces/choose.js'
import { runNode } from './running-node.js'
import { jsonLines, workspace } from './skep.js'

const IN_HIVES = ['--space', 'Hives']
const failure = (code, text) => ({ code, stderr: expect.stringContaining(text) })

test('a space is joined, written, left by a removed member, and recovered from its phrase', {
  timeout: 180_000,
}, async () => {
  // Ann runs a node, which admits by itself. Bo and her new device each connect to it for one command at a time.
  const [ann, bo, laptop] = [workspace(), workspace(), workspace()]
  const id = await ann.skep('space', 'create', 'Hives')
  const node = ['--node', (await runNode(ann)).addresses[0]]
  const [invite, phrase, boId] = await Promise.all([
    ann.skep('space', 'invite', id.slice(0, 8).toUpperCase()),
    ann.skep('account', 'phrase'),
    bo.skep('account', 'create', 'Bo'),
  ])
  const mail = `\ufeff> https://app.example/#${invite.toUpperCase().replace(/.{60}/g, '$&\r\n> ')}\r\n`
  expect(await bo.pipe(mail, 'space', 'join', ...node)).toMatchObject({ code: 0, stdout: `${id}\n` })

  mkdirSync(join(bo.cwd, 'site'))
  bo.file('site/a b.txt', 'page')
  const uses = [
    [['timeline', 'add', 'a', 'chapter'], ['timeline', 'read', 'a'], `${boId}  chapter`],
    [['list', 'add', 'a', 'entry'], ['list', 'read', 'a'], `${boId}  entry`],
    [['channel', 'post', 'a', 'post'], ['channel', 'read', 'a'], `${boId}  post`],
    [['doc', 'set', 'a', 'title', 'value'], ['doc', 'get', 'a', 'title'], 'value'],
    [['versions', 'put', 'a', '{"type":"n","id":1}'], ['versions', 'list', 'a', '{"type":"n","id":1}'], boId],
    [['site', 'publish', 'a', 'site'], ['site', 'read', 'a', 'a b.txt'], 'page'],
  ] as const
  for (const [write] of uses) await bo.skep(...write, ...IN_HIVES, ...node)
  expect(jsonLines(await ann.skep('space', 'members', 'Hives', '--json'))).toMatchObject([
    { role: 'owner' },
    { id: boId, name: 'Bo', role: 'writer' },
  ])
  await ann.skep('space', 'remove', 'Hives', 'Bo')
  expect(await bo.run('list', 'add', 'a', 'late', ...IN_HIVES, ...node)).toMatchObject(failure(1, 'not a member'))
  for (const [, read, text] of uses) expect((await ann.skep(...read, ...IN_HIVES)).endsWith(text), read[0]).toBe(true)

  await laptop.skep('account', 'recover', laptop.file('phrase', phrase.toUpperCase().replaceAll(' ', '\r\n')), ...node)
  await laptop.skep('space', 'export', 'Hives', 'hives.skep', ...node)
  await laptop.skep('space', 'drop', 'Hives')
  await laptop.skep('import', 'hives.skep')
  expect(await laptop.skep('list', 'read', 'a', ...IN_HIVES)).toBe(`0  ${boId}  entry`)
})

test('a device is linked while the inviter waits, and unlinked', { timeout: 120_000 }, async () => {
  const [relay, laptop, phone] = [workspace(), workspace(), workspace()]
  const [{ addresses }, id] = await Promise.all([runNode(relay), laptop.skep('account', 'create')])
  const node = ['--node', addresses[0]]
  const inviting = laptop.start('account', 'invite', '--wait', ...node)
  await expect.poll(() => inviting.lines[0], { timeout: 60_000 }).toBeDefined()
  const invite = inviting.lines[0]

  expect(await phone.pipe(invite.slice(0, -5), 'account', 'link', ...node)).toMatchObject(failure(1, 'cut short'))
  expect(await phone.skep('account', 'link', phone.file('invite', invite), '--device', 'phone', ...node)).toBe(id)
  expect(await inviting.ended).toMatchObject(failure(0, 'phone is in'))
  await laptop.skep('account', 'unlink', 'phone', ...node)
  expect(await phone.run('space', 'create', 'Mine', ...node)).toMatchObject(failure(1, 'unlinked'))
})

test('what would be ignored, wait for ever or show a secret is refused', async () => {
  const { run, pipe } = workspace()
  const secret = `skep0${'y'.repeat(200)}`
  const results = await Promise.all([
    run('timeline', 'add', 'a', 'text', ...IN_HIVES, '--secret', 'file'),
    pipe(secret, 'space', 'join'),
    run('space', 'join', secret),
    run('space', 'members', 'Hives'),
  ])
  expect(results).toMatchObject([
    failure(2, '--secret has no meaning'),
    failure(2, '--node'),
    failure(2, 'command line'),
    failure(1, 'no account'),
  ])
  expect(results.map(({ stderr }) => stderr).join()).not.toContain(secret)
})

test("a member's name never stands for another's id, and a name that two have is refused", () => {
  const [ann, bo] = ['0xaaaaaaaa11', '0xbbbbbbbb22']
  const members = [
    { id: bo, name: ann },
    { id: ann, name: 'Ann' },
    { id: '0xcccccccc33', name: 'Ann' },
  ]
  expect(choose(members, ann, 'member', '').id).toBe(ann)
  expect(() => choose(members, 'Ann', 'member', '')).toThrow(`${ann} or 0xcccccccc33`)
})
