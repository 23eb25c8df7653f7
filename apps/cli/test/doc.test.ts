import { DocWriter } from '@skep/doc-sync'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { expect, test } from 'vitest'
import { workspace } from './skep.js'

async function withKey() {
  const it = workspace()
  await it.skep('key', 'new')
  return it
}

test('set changes values by their path, and get prints them', async () => {
  const { skep, run, file } = await withKey()
  expect(await run('doc', 'get', 'notes')).toMatchObject({ code: 1, stderr: expect.stringContaining('No document') })
  const saved = file('start.json', Buffer.from('\ufeff{\r\n"title": "Shop", "old": 1}\r\n', 'utf16le'))
  await skep('doc', 'set', 'notes', '.', '--file', saved)
  await skep('doc', 'set', 'notes', 'todos.-', '{"text":"milk"}')
  await skep('doc', 'set', 'notes', '/todos/0/a.b', '007')
  await skep('doc', 'set', 'notes', 'old', '--delete')
  expect(await run('doc', 'set', 'notes', 'todos.5', 'x')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"5" is not a place'),
  })
  expect(JSON.parse(await skep('doc', 'get', 'notes'))).toEqual({
    title: 'Shop',
    todos: [{ text: 'milk', 'a.b': '007' }],
  })
  expect(await skep('doc', 'get', 'notes', 'todos.0.text')).toBe('milk')
})

test('a list that two writers each add has the items of both, and large numbers are printed whole', async () => {
  const { skep, datadir } = await withKey()
  const [store, signer] = [await openStore({ name: datadir }), createSigner()]
  const theirs = await DocWriter.open({ store, signer, feed: { user: signer.address, name: 'notes' } })
  theirs.ensure(['owed', 'wei'], 'list')
  theirs.change((d) => d.owed.wei.push(10n ** 18n + 1n))
  await theirs.close()
  await store.close()
  await skep('doc', 'set', 'notes', 'owed.wei.-', '5')
  const merged = JSON.parse(await skep('doc', 'get', 'notes', 'owed.wei', '--source', signer.address))
  expect(merged.toSorted()).toEqual(['1000000000000000001', 5])
})

test("follow prints a private document, merged with another writer's, until interrupted", async () => {
  const { skep, start, file, datadir } = await withKey()
  const [store, signer, secret] = [await openStore({ name: datadir }), createSigner(), '0a'.repeat(32)]
  await DocWriter.init({ store, signer, secret, feed: { user: signer.address, name: 'notes' }, doc: { theirs: 1 } })
  await store.close()
  const flags = ['--secret', file('secret', `${secret}\r\n`), '--json']
  await skep('doc', 'set', 'notes', 'mine', '2', ...flags)
  expect(await skep('doc', 'get', 'notes', '--user', signer.address, ...flags)).toBe('{"theirs":1}')

  const { lines, child, ended } = start('doc', 'follow', 'notes', '--source', signer.address, ...flags)
  await expect.poll(() => lines.map((line) => JSON.parse(line))).toEqual([{ mine: 2, theirs: 1 }])
  child.kill('SIGINT')
  expect((await ended).code).toBe(0)
})
