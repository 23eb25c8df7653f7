import { Readable } from 'node:stream'
import {
  blobHold,
  getBlob,
  getBlobSize,
  getBlobs,
  hashBlob,
  keepBlob,
  listBlobChunks,
  putBlob,
  readBlob,
  removeBlob,
} from '@skep/blobs'
import { createContentChunk } from '@skep/chunk'
import { concatBytes, encodeUtf8, equalBytes, fromHex } from '@skep/hex'
import { openStore } from '@skep/store'
import { closing, collect, seededRandom, spyRemote, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

const secret = '42'.repeat(32)
const content = seededRandom(1).bytes(3 << 20)
const newStore = async (options) => closing(await openStore(options))

test.each([{}, { format: 'swarm-0.5' }, { encrypt: true }, { encrypt: true, format: 'swarm-0.5' }, { secret }])(
  'reads back whole, and by any range, at the awkward sizes: %j',
  async (options) => {
    const store = await newStore()
    const random = seededRandom(2)
    for (const size of [
      0,
      1,
      4096,
      4097,
      64 * 4096,
      65 * 4096,
      128 * 4096 + 1,
      129 * 4096,
      256 * 4096,
      257 * 4096 + 9,
    ]) {
      const bytes = content.subarray(0, size)
      const reference = await putBlob(store, bytes, options)
      expect([await getBlobSize(store, reference), equalBytes(await getBlob(store, reference), bytes)]).toEqual([
        size,
        true,
      ])
      expect(new Set(await collect(listBlobChunks(store, reference))).size).toBe(
        (await store.holds.get(blobHold(reference))).chunks,
      )
      for (let i = 0; i < 5; i++) {
        const [offset, length] = [random.int(size + 3), random.pick([0, 1, 4096, random.int(size + 3)])]
        expect(
          equalBytes(await getBlob(store, reference, { offset, length }), bytes.subarray(offset, offset + length)),
        ).toBe(true)
      }
    }
  },
)

test('gives one reference however the content arrives, and reports progress', async () => {
  const store = await newStore({ name: tempFolder() })
  const reference = await hashBlob(content)
  const pieces = Array.from({ length: 4 }, (_, i) => content.subarray(i * 999_999, (i + 1) * 999_999))
  const [written, read] = [[], []]
  for (const source of [pieces, Readable.from(pieces), new Blob(pieces), new Blob(pieces).stream()]) {
    expect(await putBlob(store, source, { onProgress: (bytes) => written.push(bytes) })).toBe(reference)
  }
  expect(await store.holds.list()).toMatchObject([{ name: `blob/${reference}`, chunks: 775 }])

  const streamed = await collect(readBlob(store, reference, { onProgress: (...progress) => read.push(progress) }))
  expect(equalBytes(concatBytes(streamed), content)).toBe(true)
  expect([written[0] < content.length, written.at(-1), read.at(-1)]).toEqual([
    true,
    content.length,
    [content.length, content.length],
  ])
  expect(await getBlobs(store, [await putBlob(store, 'ä'), await putBlob(store, '')])).toEqual([
    encodeUtf8('ä'),
    encodeUtf8(''),
  ])
})

test('a secret gives equal references for equal content, and random keys do not', async () => {
  const hashes = await Promise.all(
    [{ secret }, { secret }, { secret: '43'.repeat(32) }, { encrypt: true }, { encrypt: true }].map((options) =>
      hashBlob('text', options),
    ),
  )
  expect(hashes[0]).toBe(hashes[1])
  expect(new Set(hashes).size).toBe(4)
})

test('an upload that fails or is aborted leaves nothing held', async () => {
  const store = await newStore()
  async function* breaking() {
    yield content
    throw new Error('cable pulled')
  }
  await expect(putBlob(store, breaking(), { hold: 'files' })).rejects.toThrow('cable pulled')
  const controller = new AbortController()
  await expect(
    putBlob(store, content, { signal: controller.signal, onProgress: () => controller.abort('stop') }),
  ).rejects.toBe('stop')
  expect(await store.holds.list()).toEqual([])
})

test('collecting during an upload and a sync loses nothing, and removing frees only what is not shared', async () => {
  const [store, remote] = [await newStore({ cacheCapacity: 0 }), await newStore()]
  const half = content.subarray(0, content.length / 2)
  const link = store.connect(remote)
  const doomed = await putBlob(store, content)
  const [kept] = await Promise.all([
    putBlob(store, half),
    removeBlob(store, doomed),
    store.collect(),
    link.flushed(),
    store.collect(),
  ])
  await link.flushed()
  await store.collect()

  expect(equalBytes(await getBlob(store, kept, { local: true }), half)).toBe(true)
  expect(equalBytes(await getBlob(remote, doomed), content)).toBe(true)
  await expect(getBlob(store, doomed, { local: true })).rejects.toMatchObject({ code: 'CHUNK_MISSING' })
})

test('a range fetches only its chunks, and a kept blob reads offline', async () => {
  const [store, source] = [await newStore(), await newStore()]
  const reference = await putBlob(source, content)
  const remote = spyRemote(source)
  const link = store.connect(remote)
  await getBlob(store, reference, { offset: 2_000_000, length: 10 })
  expect(remote.asked).toHaveLength(3)

  await keepBlob(store, reference)
  await link.close()
  await store.collect()
  expect(equalBytes(await getBlob(store, reference), content)).toBe(true)
})

test('a leaf that lost or gained trailing zeros, which keeps its address, reads the same', async () => {
  const { address, data } = createContentChunk(Uint8Array.of(1, 0, 0))
  for (const variant of [data.subarray(0, -2), concatBytes([data, new Uint8Array(9)])]) {
    const store = await newStore()
    await store.put({ address, data: variant })
    expect(await getBlob(store, address)).toEqual(Uint8Array.of(1, 0, 0))
  }
})

test('unsound trees and references are refused by their cause', async () => {
  const store = await newStore()
  const leaf = await putBlob(store, 'leaf')
  const parent = async (span, payload) => {
    const chunk = createContentChunk(fromHex(payload), { span })
    await store.put(chunk)
    return chunk.address
  }
  const encrypted = await putBlob(store, 'text', { secret })

  await expect(getBlob(store, await parent(2 ** 40, leaf))).rejects.toThrow('size of a blob read into memory')
  await expect(getBlobSize(store, await parent(2 ** 48 + 1, leaf))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })
  await expect(getBlob(store, await parent(8192, leaf))).rejects.toThrow('too few references')
  await expect(getBlob(store, await parent(8192, leaf + leaf))).rejects.toThrow(
    'spans 4 bytes where its parent says 4096',
  )
  await expect(getBlob(store, encrypted.slice(0, 64) + secret)).rejects.toThrow('does not open with the key')
  await expect(getBlob(store, 'abcd')).rejects.toThrow('The reference must be 32 or 64 bytes')
  await expect(getBlob(store, leaf, { offset: -1 })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})
