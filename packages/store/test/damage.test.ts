import { cpSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createSigner } from '@skep/secp256k1'
import { exportArchive, importArchive, openStore, repairStore, verifyStore, withPassword } from '@skep/store'
import { closing, HARMS, seededRandom, storeFiles, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

const signer = createSigner('11'.repeat(32))
const random = seededRandom(5)
const slot = (index, text = 'first') =>
  createSingleOwnerChunk({
    id: new Uint8Array(32).fill(index),
    wrapped: createContentChunk(Buffer.from(`${text} ${index}`)).data,
    signer,
  })
const photos = Array.from({ length: 270 }, () => createContentChunk(random.bytes(4096)))
const updates = await Promise.all(Array.from({ length: 40 }, (_, i) => slot(i)))
const chunks = [...photos, ...updates]
const addresses = chunks.map(({ address }) => address)
const hex = (list) => list.map((chunk) => chunk && Buffer.from(chunk.data).toString('base64'))

/** A store with two packs, a table and a log, as a clean close leaves it and as a killed process does. */
async function makeStore(encryption?) {
  const [closed, killed] = [tempFolder(), tempFolder()]
  const store = await openStore({ name: closed, encryption })
  await store.putMany(photos, { hold: 'photos', private: { 'app/key': Uint8Array.of(7) } })
  await store.holds.pin('photos')
  await store.collect()
  for (const [i, update] of updates.entries()) {
    await store.put(update, { hold: 'feed', exclusive: true, private: { length: Uint8Array.of(i + 1) } })
    if (i % 8 === 7) await store.flush()
  }
  cpSync(closed, killed, { recursive: true })
  await store.close()
  return { closed, killed }
}

function copyOf(name) {
  const copy = tempFolder()
  cpSync(name, copy, { recursive: true })
  return copy
}

const sizes = (name) =>
  storeFiles(name).flatMap((path) => (/LO/.test(basename(path)) ? [] : `${path} ${statSync(path).size}`))

async function expectWhole(store) {
  expect(hex(await store.getMany(addresses, { local: true })).join() === hex(chunks).join()).toBe(true)
  expect(await store.holds.list()).toMatchObject([
    { name: 'feed', chunks: 40 },
    { name: 'photos', chunks: 270, pins: 1 },
  ])
  expect(await store.private.getMany(['app/key', 'length'])).toEqual([Uint8Array.of(7), Uint8Array.of(40)])
}

async function backup() {
  const store = closing(await openStore())
  await store.putMany(chunks)
  return store
}

test.each(Object.keys(HARMS))(
  'with any one file %s, nothing is lost in silence and repair brings all back',
  async (harm) => {
    const [stores, remote] = [await makeStore(), await backup()]
    for (const [base, share] of [
      [stores.closed, 0.5],
      [stores.killed, 0.99],
    ]) {
      for (const file of readdirSync(join(base, 'db')).filter(
        (each) => harm === 'missing' || !/^(LO|OPEN)/.test(each),
      )) {
        const name = copyOf(base)
        HARMS[harm](join(name, 'db', file), share)
        const before = sizes(name)
        const store = await openStore({ name }).catch((error) => {
          expect(error, file).toMatchObject({
            code: 'STORAGE_DAMAGED',
            message: expect.stringContaining('skep repair'),
          })
          expect(sizes(name)).toEqual(before)
        })
        const report = store && (await verifyStore(store))
        const isSound = report?.problems.length === 0 && report.files === undefined
        if (isSound) await expectWhole(store)
        await store?.close()
        if (isSound) continue

        const repair = await repairStore({ name, remotes: [remote] })
        expect(repair, file).toMatchObject({ lost: [], complete: true, unsure: [] })
        expect(repair.files, file).not.toEqual([])
        const repaired = await openStore({ name })
        await expectWhole(repaired)
        expect(await verifyStore(repaired), file).toEqual({ checked: 310, problems: [] })
        await repaired.close()
      }
    }
  },
  120_000,
)

test('what no remote has is reported by hold, keeps its slot, stops nothing else, and can come back', async () => {
  const { closed: name } = await makeStore()
  const pack = storeFiles(name, '.pack').at(-1)
  HARMS['cut short'](pack, 0.99)
  const lost = [updates[39].address]

  const report = await repairStore({ name })
  expect(report).toMatchObject({ lost: [{ hold: 'feed', addresses: lost }], complete: true, fetched: 0 })
  expect(existsSync(join(report.keptIn, basename(pack)))).toBe(true)

  const [store, relay] = [closing(await openStore({ name })), closing(await openStore())]
  await expect(store.put(await slot(39, 'again'), { exclusive: true })).rejects.toMatchObject({ code: 'SLOT_TAKEN' })
  await store.connect(relay).flushed()
  expect((await relay.stats()).chunks).toBe(309)
  await relay.put(updates[39])
  expect(await store.get(lost[0])).toEqual(updates[39])
  await expectWhole(store)
})

test('a flipped bit in a chunk of an encrypted store is put right with no remote', async () => {
  const encryption = withPassword('open sesame')
  const { closed: name } = await makeStore(encryption)
  HARMS['flipped bit'](storeFiles(name, '.pack')[0], 0.5)
  rmSync(join(name, 'db/CURRENT'))

  await expect(repairStore({ name })).rejects.toMatchObject({ code: 'WRONG_PASSWORD' })
  await expect(openStore({ name, encryption })).rejects.toThrow('a repair has not finished')
  expect(await repairStore({ name, encryption })).toMatchObject({ lost: [], complete: true })
  await expectWhole(closing(await openStore({ name, encryption })))
})

test('with index and journal both gone, chunks are found in the packs', async () => {
  const { closed: name } = await makeStore()
  for (const path of storeFiles(name)) if (!path.endsWith('.pack')) rmSync(path)

  expect(await repairStore({ name })).toMatchObject({ checked: 310, complete: false })
  const store = closing(await openStore({ name }))
  expect(await store.holds.list()).toMatchObject([{ name: 'recovered', chunks: 310 }])
  await expect(store.put(await slot(39, 'again'), { exclusive: true })).rejects.toMatchObject({ code: 'SLOT_TAKEN' })
})

test('a writer whose latest writes may be lost asks a remote first, or is told to', async () => {
  const { closed: name } = await makeStore()
  for (const suffix of ['.log', '.journal', '.pack']) HARMS['cut short'](storeFiles(name, suffix).at(-1), 0.5)
  HARMS.missing(join(name, 'db/CURRENT'))
  expect(await repairStore({ name })).toMatchObject({ complete: false, unsure: ['feed'] })
  const accepted = copyOf(name)

  const store = closing(await openStore({ name }))
  const write = async (index) => store.put(await slot(index, 'again'), { hold: 'feed', exclusive: true })
  await expect(write(39)).rejects.toMatchObject({ code: 'STORAGE_DAMAGED' })
  const link = store.connect(await backup(), { push: 'none' })
  await expect(write(39)).rejects.toMatchObject({ code: 'SLOT_TAKEN' })
  await write(40)
  await link.close()
  await write(41)

  expect(await repairStore({ name: accepted, acceptLoss: true })).toMatchObject({ unsure: [] })
})

test('a sound store is left alone, and one that is open or absent is refused', async () => {
  const { closed: name } = await makeStore()
  expect(await repairStore({ name })).toEqual({
    files: [],
    checked: 310,
    fetched: 0,
    lost: [],
    complete: true,
    unsure: [],
  })
  closing(await openStore({ name }))
  await expect(repairStore({ name })).rejects.toMatchObject({ code: 'STORAGE_LOCKED' })
  await expect(repairStore({ name: tempFolder() })).rejects.toMatchObject({ code: 'NOT_FOUND' })
})

test('an export goes on past damage only if it is asked to, and names it', async () => {
  const { closed: name } = await makeStore()
  HARMS['flipped bit'](storeFiles(name, '.pack')[0], 0.5001)
  const [store, restored] = [closing(await openStore({ name })), closing(await openStore())]
  await expect(importArchive(restored, exportArchive(store))).rejects.toMatchObject({ code: 'CHUNK_CORRUPT' })

  const damaged = []
  const { chunks } = await importArchive(
    restored,
    exportArchive(store, { onDamage: (...found) => damaged.push(found) }),
  )
  expect([chunks, damaged]).toEqual([309, [[photos[135].address, 'photos']]])
})

test('an archive has the catalogues, and secrets only when asked', async () => {
  const store = closing(await openStore())
  const catalogues = ['skep/channels/a', 'skep/feed-length/b', 'skep/pin/plain']
  const secrets = ['app/token', 'skep/gateway/key', 'skep/pin/encrypted', 'skep/secret/device', 'skep/sync/key/c']
  for (const key of [...catalogues, ...secrets])
    await store.private.put(key, Buffer.from('ab'.repeat(key.endsWith('encrypted') ? 64 : 32)))
  const keysAfter = async (options) => {
    const restored = closing(await openStore())
    await importArchive(restored, exportArchive(store, options))
    const keys = []
    for await (const [key] of restored.private.entries()) keys.push(key)
    return keys.sort()
  }
  expect(await keysAfter({})).toEqual(catalogues)
  expect(await keysAfter({ private: true })).toEqual([...catalogues, ...secrets].sort())
})
