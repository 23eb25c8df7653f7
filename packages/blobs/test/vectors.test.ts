import { getBlob, hashBlob, listBlobChunks, putBlob, readBlob, splitBlob } from '@skep/blobs'
import { decodeMantarayNode, encodeMantarayNode } from '@skep/blobs/internal'
import { decryptChunk, toContentChunks } from '@skep/chunk'
import { concatBytes, encodeUtf8, equalBytes, fromHex, toHex } from '@skep/hex'
import { openStore } from '@skep/store'
import { closing, collect, hasVectors, pattern, readVectors } from '@skep/testing'
import { describe, expect, test } from 'vitest'

describe.skipIf(!hasVectors())('published values', () => {
  test("hashes as Bee does, at each of Bee's sizes", async () => {
    const { cases } = readVectors('bee/files.json').plain
    const longest = pattern(Math.max(...cases.map(({ patternLength }) => patternLength)))
    for (const { patternLength, reference } of cases)
      expect(await hashBlob(longest.subarray(0, patternLength))).toBe(reference)
  })

  test('hashes as Swarm 0.5 should, and reads that back without being told', async () => {
    const { raw, nodeBugs, text, empty } = readVectors('swarm-0.5/hashes.json')
    const longest = pattern(Math.max(...[...raw, ...nodeBugs].map(({ size }) => size)), 251)
    const store = closing(await openStore())
    for (const { size, reference } of [...raw, ...nodeBugs]) {
      expect(await putBlob(store, longest.subarray(0, size), { format: 'swarm-0.5', hold: null })).toBe(reference)
      const offset = Math.max(0, size - 1_100_000)
      expect(equalBytes(await getBlob(store, reference, { offset }), longest.subarray(offset, size))).toBe(true)
    }
    expect([await hashBlob(text[0].text), await hashBlob('')]).toEqual([text[0].reference, empty.byFormula])
  })

  test('reads files that Bee and Swarm 0.5 encrypted', async () => {
    const store = closing(await openStore())
    for (const { text, patternLength, reference, chunks } of readVectors('bee/encryption.json').files.cases) {
      await store.putMany(toContentChunks(chunks.map(({ chunk }) => fromHex(chunk))))
      expect(await getBlob(store, reference)).toEqual(text ? encodeUtf8(text) : pattern(patternLength))
    }
    for (const { size, reference, chunks } of readVectors('swarm-0.5/encrypted.json').uploads) {
      await store.putMany(chunks.map(({ address, data }) => ({ address, data: Buffer.from(data, 'base64') })))
      expect(await getBlob(store, reference)).toEqual(pattern(size, 251))
    }
  })

  test("gives encrypted trees Swarm 0.5's shapes", () => {
    for (const { size, rootChildren, lastChildSpan, lastChildHoldsData } of readVectors('swarm-0.5/encrypted.json')
      .shapes) {
      const { reference, chunks } = splitBlob(pattern(size, 251), { format: 'swarm-0.5', encrypt: true })
      const open = (hex) =>
        decryptChunk(chunks.find(({ address }) => hex.startsWith(address)).data, fromHex(hex.slice(64)), {
          format: 'swarm-0.5',
        })
      const last = open(toHex(open(reference).subarray(8 + 64 * (rootChildren - 1), 8 + 64 * rootChildren)))
      const tail = pattern(size, 251).subarray(-lastChildSpan)
      expect([Buffer.from(last).readUInt32LE(0), equalBytes(last.subarray(8, 8 + lastChildSpan), tail)]).toEqual([
        lastChildSpan,
        lastChildHoldsData,
      ])
    }
  })

  test('lists the parities in a root that Bee made', async () => {
    const { rootChunk, reference } = readVectors('bee/files.json').erasureAnchor
    const store = closing(await openStore())
    await store.put({ address: reference, data: fromHex(rootChunk) })
    expect(await collect(listBlobChunks(store, reference))).toEqual([reference, ...rootChunk.slice(16).match(/.{64}/g)])
  })

  test('writes each mantaray node back as it was', () => {
    const { beeBuilt, obfuscatedNode } = readVectors('bee/mantaray.json')
    for (const hex of [obfuscatedNode.bytes, ...beeBuilt.flatMap(({ nodes }) => Object.values(nodes))]) {
      expect(toHex(encodeMantarayNode(decodeMantarayNode(fromHex(hex))))).toBe(hex)
      expect(() => decodeMantarayNode(fromHex(hex).subarray(0, -1))).toThrow('manifest is damaged')
    }
  })
})

test.each([
  [1, 119],
  [2, 107],
  [3, 97],
  [4, 39],
])('reads a tree of redundancy level %i, whose parents have %i data children', async (level, branches) => {
  const content = pattern((branches + 2) * 4096 + 5)
  const store = closing(await openStore())
  const parent = async (size, children) => {
    const span = Buffer.alloc(8, 0)
    span.writeUInt32LE(size)
    span[7] = 0x80 | level
    const [chunk] = toContentChunks([concatBytes([span, fromHex(children.join('')), pattern(64)])])
    await store.put(chunk)
    return chunk.address
  }
  const leaves = await Promise.all(
    Array.from({ length: branches + 3 }, (_, i) => putBlob(store, content.subarray(i * 4096, (i + 1) * 4096))),
  )
  const full = branches * 4096
  const root = await parent(content.length, [
    await parent(full, leaves.slice(0, branches)),
    await parent(content.length - full, leaves.slice(branches)),
  ])

  expect(equalBytes(concatBytes(await collect(readBlob(store, root))), content)).toBe(true)
})
