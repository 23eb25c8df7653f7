import { expect, test } from 'vitest'
import { jsonLines, workspace } from './skep.js'

test('posts and reads a channel by time, with content from arguments and saved files', async () => {
  const { skep, run, file } = workspace()
  await skep('channel', 'post', 'chat', 'line\n\u001b[2J', '--time', '2026-01-02')
  const saved = file('note.json', Buffer.from('\ufeff{"type": "note"}\r\n', 'utf16le'))
  const id = await skep('channel', 'post', 'chat', '--file', saved, '--time', '2026-01-01')
  expect(await skep('channel', 'post', 'chat', '{"type":"note"}', '--once')).toBe('')

  const [note] = jsonLines(await skep('channel', 'read', 'chat', '--type', 'note', '--json'))
  expect(note).toMatchObject({ id, data: { type: 'note' }, creationTime: '2026-01-01T00:00:00.000Z' })
  expect(await skep('channel', 'read', 'chat', '--count', '1')).toBe(
    `2026-01-02T00:00:00.000Z  ${note.author}  line\\n\\u001b[2J`,
  )
  expect(await run('channel', 'read', 'typo')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/no channel "typo"/),
  })
})

test('another key posts once it is admitted, and follow prints until it is interrupted', async () => {
  const { skep, run, start } = workspace()
  const { author: owner } = JSON.parse(await skep('channel', 'post', 'chat', 'one', '--json'))
  const { address } = JSON.parse(await skep('key', 'new', 'bob', '--json'))
  const post = ['channel', 'post', 'chat', 'two', '--owner', owner, '--bzzaccount', 'bob']
  expect((await run(...post)).stderr).toMatch(/is not a writer.*Ask the owner/)
  expect((await skep('channel', 'writers', 'chat', '--add', address)).split('\n')).toEqual([owner, address].sort())
  await skep(...post)

  const { child, lines, ended } = start('channel', 'follow', 'chat', '--count', '5', '--json')
  await expect.poll(() => lines.map((line) => JSON.parse(line).data), { timeout: 20_000 }).toEqual(['one', 'two'])
  child.kill('SIGINT')
  expect((await ended).code).toBe(0)
})
