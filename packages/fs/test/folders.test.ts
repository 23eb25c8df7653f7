import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { listBlobChunks } from '@skep/blobs'
import { addFolder, writeFolder } from '@skep/fs/node'
import { buildManifest, openManifest } from '@skep/manifest'
import { openStore } from '@skep/store'
import { closing, collect, describeFolder, fillFolder, pattern, seededRandom, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

const newStore = async (options?) => closing(await openStore(options))
const manifestOf = async (store, files) =>
  openManifest(store, await buildManifest(store, {}, (empty) => empty.addFiles(files)))

test.each([{}, { encrypt: true }, { format: 'swarm-0.5' }])('an awkward folder round-trips: %o', async (options) => {
  const names = [
    'ä.txt',
    'ö.txt',
    '日本語/説明',
    '100%.txt',
    'a #b?',
    'new\nline',
    'x'.repeat(255),
    'readme',
    'readme.1',
    '.hidden',
  ]
  const source = fillFolder(tempFolder(), {
    ...Object.fromEntries(names.map((name) => [name, name])),
    empty: '',
    'read-only/run.sh': '#!/bin/sh',
    large: pattern(1_300_000),
  })
  mkdirSync(join(source, 'nothing/here'), { recursive: true })
  chmodSync(join(source, 'read-only/run.sh'), 0o755)
  chmodSync(join(source, 'read-only'), 0o750)
  symlinkSync('../../outside', join(source, 'link'))
  symlinkSync('.', join(source, 'loop'))
  utimesSync(join(source, 'empty'), 1e9, 1e9)

  const [store, target] = [await newStore(), tempFolder()]
  const root = await addFolder(store, source, { ...options, times: true, index: 'readme' })
  await writeFolder(await openManifest(store, root), target)
  expect(describeFolder(target)).toEqual(describeFolder(source))
  expect(statSync(join(target, 'empty')).mtimeMs).toBe(1e12)
})

test('a folder of over 10,000 files round-trips, and one edit adds only that file and its path', {
  timeout: 300_000,
}, async () => {
  const random = seededRandom(5)
  const paths = Array.from({ length: 10_100 }, (_, i) => `${i % 13}/${i % 29}/file ${i}.txt`)
  const source = fillFolder(
    tempFolder(),
    Object.fromEntries(paths.map((path) => [path, random.bytes(random.int(200))])),
  )
  const [store, target] = [await newStore({ name: tempFolder() }), tempFolder()]
  const root = await addFolder(store, source)
  expect(await writeFolder(await openManifest(store, root), target)).toBe(paths.length)
  expect(describeFolder(target)).toEqual(describeFolder(source))

  const before = await store.stats()
  writeFileSync(join(target, paths[5000]), 'edited')
  await addFolder(store, target)
  expect((await store.stats()).chunks - before.chunks).toBeLessThan(12)
})

test.each(['../escape', 'a/../../escape', '/absolute', 'a//b', 'nul\0'])(
  'refuses the path %j before writing anything',
  async (path) => {
    const parent = tempFolder()
    const manifest = await manifestOf(await newStore(), [
      { path: '+fine', content: 'x' },
      { path, content: 'x' },
    ])
    await expect(writeFolder(manifest, join(parent, 'target'))).rejects.toMatchObject({ code: 'UNSAFE_PATH' })
    expect(readdirSync(parent)).toEqual([])
  },
)

test('never writes through a link, whether the manifest brings it or it was there', async () => {
  const [store, outside] = [await newStore(), fillFolder(tempFolder(), { precious: 'untouched' })]
  const before = [describeFolder(outside), statSync(outside).mode]
  const link = { type: 'symlink', path: 'door', content: outside }
  const through = { path: 'door/precious', content: 'overwritten' }
  await expect(writeFolder(await manifestOf(store, [link, through]), tempFolder())).rejects.toMatchObject({
    code: 'FILE_FAILED',
  })

  const target = tempFolder()
  await writeFolder(
    await manifestOf(store, [link, { ...link, path: 'file', content: join(outside, 'precious') }]),
    target,
  )
  for (const entry of [through, { type: 'directory', path: 'door/.', mode: 0o777 }])
    await expect(writeFolder(await manifestOf(store, [entry]), target)).rejects.toMatchObject({ code: 'UNSAFE_PATH' })
  await writeFolder(await manifestOf(store, [{ path: 'file', content: 'replaces the link', mode: 0o4755 }]), target)
  expect(statSync(join(target, 'file')).mode).toBe(0o100755)
  expect([describeFolder(outside), statSync(outside).mode]).toEqual(before)
})

test('a missing chunk leaves the old file, and no partial one', async () => {
  const [store, target] = [await newStore(), fillFolder(tempFolder(), { large: 'old' })]
  const root = await addFolder(store, fillFolder(tempFolder(), { large: seededRandom(3).bytes(900_000) }), {
    hold: 'test',
  })
  const manifest = await openManifest(store, root)
  await store.holds.release(
    'test',
    (await collect(listBlobChunks(store, (await manifest.get('large')).reference))).slice(-1),
  )
  await store.collect()
  await expect(writeFolder(manifest, target)).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
  expect([readdirSync(target), readFileSync(join(target, 'large'), 'utf8')]).toEqual([['large'], 'old'])
})

test.skipIf(process.platform !== 'linux')('names a folder that is missing, and a name that is not UTF-8', async () => {
  const [store, source] = [await newStore(), tempFolder()]
  await expect(addFolder(store, join(source, 'none'))).rejects.toThrow(/Cannot read .*none: no such file/)
  writeFileSync(Buffer.concat([Buffer.from(`${source}/caf`), Buffer.of(0xe9)]), '')
  await expect(addFolder(store, source)).rejects.toThrow(/caf.: its name is not UTF-8/)
  expect(await store.holds.list()).toEqual([])
})

test('writes one folder of a manifest, and says so if there is none', async () => {
  const manifest = await manifestOf(await newStore(), [{ path: 'css/site.css', content: 'h1 {}' }])
  for (const path of ['css', 'css/', '/css']) {
    const target = tempFolder()
    await writeFolder(manifest, target, { path })
    expect(readdirSync(target)).toEqual(['site.css'])
  }
  await expect(writeFolder(manifest, tempFolder(), { path: 'js' })).rejects.toMatchObject({ code: 'NOT_FOUND' })
})
