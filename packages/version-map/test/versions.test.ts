import { createHash } from 'node:crypto'
import { decodeUtf8 } from '@skep/hex'
import { collect, pattern, spyRemote } from '@skep/testing'
import { calculateHash, calculateIdHash, VersionMapReader, VersionMapWriter } from '@skep/version-map'
import { expect, test } from 'vitest'
import { ID, member, note, open, texts, types } from './setup.js'

const sha256 = (text) => createHash('sha256').update(text).digest('hex')

test('hashes do not depend on the order of keys, and an ID hash depends on the ID alone', () => {
  const hash = sha256('{"a":{"10":1,"9":[1e+21,null]},"title":"Plan","type":"note"}')
  expect(calculateHash({ type: 'note', title: 'Plan', a: { 9: [1e21, null], 10: 1 }, gone: undefined })).toBe(hash)
  expect(calculateIdHash(note('any'), types)).toBe(sha256('id:{"title":"Plan","type":"note"}'))
  expect(calculateIdHash(ID, types)).not.toBe(calculateHash(ID))
})

test('answers the five queries, with negative indexes', async () => {
  const { writer, user } = member(await open())
  const puts = []
  for (const [i, text] of ['a', 'b', 'a', 'c'].entries()) puts.push(await writer.put(note(text), { timestamp: i + 10 }))
  await writer.put({ type: 'note', title: 'Other' })
  const entries = puts.map(({ hash }, i) => ({ hash, timestamp: i + 10, author: user }))
  const [{ idHash, hash }] = puts

  expect(await writer.getAllVersionMapEntries(idHash)).toEqual(entries)
  expect(await writer.listVersionsByIdObj(note('ignored'))).toEqual(entries)
  expect(await writer.getNthVersionMapHash(idHash)).toBe(entries[3].hash)
  for (let i = -4; i < 4; i++) expect(await writer.getNthVersionMapEntry(idHash, i)).toEqual(entries.at(i))
  for (const i of [4, -5, 99]) await expect(writer.getNthVersionMapHash(idHash, i)).rejects.toThrow('Ask for -4 to 3')
  expect(await writer.getTimestampForHash(idHash, hash)).toBe(10)
  expect(await writer.getTimestampForHash(idHash, idHash)).toBeUndefined()
  expect(await writer.getVersion(ID, 1)).toEqual({ ...entries[1], object: note('b') })
  expect(await writer.getVersion({ type: 'note', title: 'None' })).toBeUndefined()
  expect(await collect(writer.iterateVersions(ID, { reverse: true, limit: 2 }))).toEqual([entries[3], entries[2]])
})

test('saving the latest version again adds none, and a backdated one falls into place', async () => {
  const { writer } = member(await open())
  const results = await writer.putMany(['a', 'a', 'b', 'a'].map(note))
  expect(results.map(({ status }) => status)).toEqual(['new', 'exists', 'new', 'new'])
  expect(await writer.put(note('a'))).toEqual({ ...results[3], status: 'exists' })
  await writer.put(note('old'), { timestamp: 5 })
  expect(await texts(writer)).toEqual(['old', 'a', 'b', 'a'])
})

test('lists objects and IDs, tells types, and knows who refers to what', async () => {
  const { writer } = member(await open())
  const photo = await writer.putBlob(pattern(10_000))
  const plan = await writer.put({ ...ID, files: [{ photo }] })
  const tag = await writer.put({ type: 'tag', name: 'work', on: plan.idHash, photo })
  const like = await writer.putObject({ type: 'like', of: plan.hash })

  expect(await writer.getBlob(photo)).toEqual(pattern(10_000))
  expect(await writer.getObject(photo)).toBeUndefined()
  expect(await writer.listAllObjectHashes()).toEqual([photo, plan.hash, tag.hash, like].sort())
  expect(await writer.listAllObjectHashes({ type: 'BLOB' })).toEqual([photo])
  expect(await writer.listAllIdHashes()).toEqual([plan.idHash, tag.idHash].sort())
  expect(await writer.listAllIdHashes({ type: 'tag' })).toEqual([tag.idHash])
  const typesOf = [photo, like, plan.idHash].map((hash) => writer.getFileType(hash))
  expect(await Promise.all(typesOf)).toEqual(['BLOB', 'like', undefined])
  expect(await writer.getReferrers(photo)).toHaveLength(2)
  expect(await writer.getReferrers(photo, { type: 'note' })).toEqual([
    { hash: plan.hash, type: 'note', idHash: plan.idHash },
  ])
  expect(await writer.getReferrers(plan.idHash)).toMatchObject([{ hash: tag.hash }])
  expect(await writer.getReferrers(plan.hash)).toEqual([{ hash: like, type: 'like' }])
  expect(await writer.listAllReverseMapNames()).toHaveLength(4)
  expect(await writer.listAllReverseMapNames(photo.slice(0, 9))).toEqual([`${photo}.note`, `${photo}.tag`])
})

test('a fresh device finds any of 20,000 versions in a few dozen reads', async () => {
  const relay = await open()
  const { writer, config } = member(relay)
  const lines = Array.from({ length: 20_000 }, (_, i) => `${i},${sha256(`${i}`)}`)
  await writer.importCsv(ID, lines.join('\n'))
  await writer.putMany(['a', 'b'].map(note))

  for (const [query, expected] of [
    [(map) => map.getNthVersionMapHash(ID, 12_345), sha256('12345')],
    [(map) => map.getNthVersionMapHash(ID, -1002), sha256('19000')],
    [(map) => map.getTimestampForHash(ID, sha256('777')), 777],
    [async (map) => (await map.getVersion(ID)).object.text, 'b'],
  ]) {
    const [store, remote] = [await open(), spyRemote(relay)]
    store.connect(remote)
    expect(await query(new VersionMapReader({ ...config, store }))).toBe(expected)
    expect(remote.asked.length).toBeLessThan(60)
  }
})

test('writers that share a key lose no version', async () => {
  const { writer, config } = member(await open())
  const writers = [writer, new VersionMapWriter(config)]
  await Promise.all(Array.from({ length: 80 }, (_, i) => writers[i % 2].put(note(i))))
  await config.store.collect()
  expect((await texts(new VersionMapReader(config))).sort((a, b) => a - b)).toEqual([...Array(80).keys()])
})

test('one key on two devices keeps the versions of both', async () => {
  const { writer, config } = member(await open())
  const elsewhere = await open()
  const other = new VersionMapWriter({ ...config, store: elsewhere })
  await writer.put(note('here'), { timestamp: 1 })
  await other.put(note('there'), { timestamp: 2 })
  const relay = await open()
  await elsewhere.connect(relay).flushed()
  await config.store.connect(relay).flushed()
  expect(await writer.resolveForks()).toBe(1)
  expect(await texts(writer)).toEqual(['here', 'there'])
})

test('a secret hides names, content and hashes from a relay', async () => {
  const [store, relay, secret] = [await open(), await open(), 'ab'.repeat(32)]
  const [remote, { writer, config }] = [spyRemote(relay), member(store, { secret })]
  const link = store.connect(remote)
  const { hash } = await writer.put(note('treasure'))
  await writer.putMany(Array.from({ length: 50 }, (_, i) => note(i)))
  await link.flushed()

  const seen = Buffer.concat((await relay.getMany(remote.received)).map(({ data }) => data))
  for (const trace of ['treasure', 'note', Buffer.from(hash, 'hex')]) expect(seen.includes(trace)).toBe(false)
  expect(decodeUtf8(await new VersionMapReader({ ...config, store: relay }).getBlob(hash))).toContain('treasure')
  expect(await new VersionMapReader({ store: relay, feed: config.feed }).listAllIdHashes()).toEqual([])

  await writer.drop()
  await store.collect()
  expect((await store.stats()).chunks).toBe(0)
})

test('refuses by name what would not read back, and stores none of the batch', async () => {
  const { writer } = member(await open())
  const loop = note('loop')
  loop.self = loop
  for (const [object, message] of [
    [{ type: 'note' }, 'has no "title"'],
    [{ type: 'toString' }, 'types: { "toString": [\'id\'] }'],
    [{ title: 'Plan' }, 'type must be'],
    [note(Number.NaN), 'but is NaN'],
    [loop, 'nesting of a JSON value'],
  ])
    await expect(writer.putMany([note('fine'), object])).rejects.toThrow(message)
  expect(await writer.listAllObjectHashes()).toEqual([])
})

test('refuses a map in an unknown format', async () => {
  const { writer, raw } = member(await open())
  await raw.batch([{ key: Uint8Array.of(0), value: Uint8Array.of(2) }])
  await expect(writer.listAllIdHashes()).rejects.toThrow('The version map has version 2, not 1')
  await expect(writer.put(ID)).rejects.toMatchObject({ code: 'UNSUPPORTED_VERSION' })
})

test('a map that is continued after a drop survives collection', async () => {
  const { writer, config } = member(await open())
  await writer.put(note('before'))
  await writer.drop()
  await writer.put(note('after'))
  await config.store.collect()
  expect(await texts(new VersionMapReader(config))).toEqual(['before', 'after'])
})
