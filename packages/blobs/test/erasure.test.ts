import { getBlob, hashBlob, keepBlob, listBlobChunks, putBlob, splitBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { createContentChunk, readSingleOwnerChunk, toContentChunks } from '@skep/chunk'
import { equalBytes, toHex } from '@skep/hex'
import { openStore } from '@skep/store'
import { closing, collect, hasVectors, pattern, readVectors, seededRandom, spyRemote } from '@skep/testing'
import { describe, expect, test } from 'vitest'

const random = seededRandom(9)

async function storeWith(chunks) {
  const store = closing(await openStore())
  await store.putMany(chunks)
  return store
}

describe.skipIf(!hasVectors())("Bee's values", () => {
  test('gives the references that Bee gives at each level', async () => {
    for (const { patternLength, level, reference } of readVectors('bee/files.json').erasure.cases)
      expect(await hashBlob(pattern(patternLength), { redundancy: erasureCoding(level) })).toBe(reference)
  })

  test('makes as many parities as Bee for any number of children', () => {
    const child = createContentChunk(new Uint8Array(0))
    const widths = { plain: [119, 107, 97, 39], encrypted: [59, 53, 48, 20] }
    for (const [level, tables] of Object.entries(readVectors('bee/files.json').parityTables.levels)) {
      for (const kind of ['plain', 'encrypted']) {
        const { thresholds, parities } = tables[kind]
        for (let count = 2; count <= widths[kind][level - 1]; count++) {
          const made = erasureCoding(Number(level)).parities(Array(count).fill(child), kind === 'encrypted')
          expect(made.length).toBe(parities[thresholds.findIndex((threshold) => count >= threshold)])
        }
      }
    }
  })

  test('puts replicas where Bee looks for them', () => {
    const { replicas } = readVectors('bee/files.json')
    for (const level of [1, 2]) {
      const { chunks } = splitBlob(pattern(31), { redundancy: erasureCoding(level) })
      expect(chunks.pop().address).toBe(replicas.root)
      expect(chunks.map((chunk) => ({ id: toHex(readSingleOwnerChunk(chunk).id), address: chunk.address }))).toEqual(
        replicas[`level${level}`],
      )
    }
  })
})

describe.each([false, true])('encrypted: %s', (encrypt) => {
  test.each([1, 2, 3, 4])('level %i survives the loss of the root and of every 20th chunk', async (level) => {
    const content = random.bytes(125 * 4096 + 7)
    const { reference, chunks } = splitBlob(content, { encrypt, redundancy: erasureCoding(level) })
    const store = await storeWith(chunks.slice(0, -1).filter((_, i) => i % 20 !== 0))
    expect(equalBytes(await getBlob(store, reference), content)).toBe(true)
  })

  test('keeping a blob rebuilds lost parents, leaves, parities and replicas as they were written', async () => {
    const { reference, chunks } = splitBlob(random.bytes(42 * 4096 + 7), { encrypt, redundancy: erasureCoding(4) })
    // The first parent follows the leaves and its own parities.
    const firstParent = 43 + (encrypt ? 87 : 89)
    const remote = await storeWith(chunks.slice(0, -1).filter((_, i) => i % 3 !== 0 && i !== firstParent))
    const store = closing(await openStore())
    const link = store.connect(remote)
    await keepBlob(store, reference, { hold: 'kept' })
    await link.close()
    await store.collect()

    const kept = await store.getMany(chunks.map(({ address }) => address))
    expect(kept.map((chunk, i) => chunk && equalBytes(chunk.data, chunks[i].data))).toEqual(chunks.map(() => true))
    expect(await collect(listBlobChunks(store, reference))).toHaveLength(chunks.length - 16)
  })
})

test('recovers as many chunks as there are parities, and names a missing one beyond that', async () => {
  const content = random.bytes(10 * 4096)
  const { reference, chunks } = splitBlob(content, { redundancy: erasureCoding(1) })
  expect(equalBytes(await getBlob(await storeWith(chunks.slice(4)), reference), content)).toBe(true)
  await expect(getBlob(await storeWith(chunks.slice(5)), reference)).rejects.toMatchObject({
    code: 'CHUNK_MISSING',
    details: { address: chunks[0].address },
  })
})

test('reads past a failing remote if the parities are here, and else reports the failure', async () => {
  const content = random.bytes(3 * 4096)
  const { reference, chunks } = splitBlob(content, { redundancy: erasureCoding(1) })
  const read = async (lost) => {
    const store = await storeWith(chunks.slice(lost))
    store.connect(Object.assign(spyRemote(await storeWith([])), { mode: 'failing' }), { push: 'none' })
    return getBlob(store, reference)
  }
  expect(await read(3)).toEqual(content)
  await expect(read(4)).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
})

test('never returns what wrong parities give', async () => {
  const { chunks } = splitBlob(random.bytes(8192), { redundancy: erasureCoding(1) })
  const root = chunks.at(-1).data.slice()
  root.copyWithin(8 + 64, 8 + 96, 8 + 128)
  const [forged] = toContentChunks([root])
  await expect(getBlob(await storeWith([...chunks.slice(1), forged]), forged.address)).rejects.toMatchObject({
    code: 'MALFORMED',
  })
})

test('a stream gives the same tree as bytes in memory, also when it ends with a full parent', async () => {
  const options = { redundancy: erasureCoding(1) }
  const store = closing(await openStore())
  for (const size of [0, 119 * 4096, 300 * 4096 + 1]) {
    const content = random.bytes(size)
    const { reference, chunks } = splitBlob(content, options)
    expect([await putBlob(store, content, options), chunks.at(-1).address]).toEqual([reference, reference])
    expect((await store.holds.get(`blob/${reference}`)).chunks).toBe(chunks.length)
  }
})

test('refuses a level that does not exist, a bare number, and the old format', () => {
  expect(erasureCoding(0)).toBeUndefined()
  expect(() => erasureCoding(5)).toThrow('from 0 to 4')
  expect(() => splitBlob('a', { redundancy: 1 })).toThrow('erasureCoding(level)')
  expect(() => splitBlob('a', { redundancy: erasureCoding(1), format: 'swarm-0.5' })).toThrow('"bee"')
})
