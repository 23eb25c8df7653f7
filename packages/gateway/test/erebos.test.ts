/** The Erebos packages, as they are on npm. */
import { expect, test } from 'vitest'
import { erebos, require } from './erebos-setup.js'

const { DataListReader, DataListWriter } = require('@erebos/feed-list')

test('bzz-node stores, lists, edits, pins and downloads', async () => {
  const { bzz } = await erebos()
  const raw = await bzz.uploadFile('raw')
  expect(await (await bzz.download(raw, { mode: 'raw' })).text()).toBe('raw')
  expect(await bzz.getTag(raw)).toMatchObject({ address: raw, total: 1 })
  await bzz.pin(raw, { raw: true })
  expect(await bzz.pins()).toEqual([{ address: raw, counter: 1, raw: true, size: 3 }])

  const files = {
    'index.html': { data: 'home', contentType: 'text/html' },
    'some/folder/a.txt': { data: 'deep', contentType: 'text/plain' },
  }
  const root = await bzz.uploadDirectory(files, { defaultPath: 'index.html' })
  expect(await (await bzz.download(root)).text()).toBe('home')
  expect((await bzz.list(root)).common_prefixes).toEqual(['some/'])
  expect((await bzz.downloadDirectory(root))['some/folder/a.txt'].data.toString()).toBe('deep')
  expect((await bzz.list(await bzz.deleteResource(root, 'some/folder/a.txt'))).common_prefixes).toBeUndefined()
  await expect(bzz.download('ab'.repeat(32))).rejects.toMatchObject({
    status: 404,
    message: expect.stringContaining('abab'),
  })
})

test('bzz-feed updates a feed several times a second, and its manifest follows', async () => {
  const { bzz, feeds, user } = await erebos()
  const manifest = await feeds.createManifest({ user, name: 'news' })
  for (const text of ['one', 'two', 'three', 'four']) {
    await feeds.setContent(manifest, text, { contentType: 'text/plain' })
    expect(await (await bzz.download(manifest)).text()).toBe(text)
  }
})

test('feed-list keeps a list, and finds its end', async () => {
  const { feeds: bzz, user } = await erebos()
  const feed = { user, name: 'list' }
  const writer = new DataListWriter({ bzz, feed })
  for (const n of [1, 2, 3]) await writer.push({ n })
  const items = []
  for await (const item of new DataListReader({ bzz, feed }).createForwardsIterator()) items.push(item)
  expect(items).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }])
})
