import { toHex } from '@skep/hex'
import {
  batchFromJson,
  batchToJson,
  createStamper,
  decodeBatch,
  decodeStamp,
  encodeBatch,
  encodeStamp,
  recoverStampSigner,
  StampIssuer,
  stampDigest,
  stampFromJson,
  stampToJson,
  validateStamp,
} from '@skep/postage'
import { createSigner } from '@skep/secp256k1'
import { hasVectors, readVectors } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { codeOf, inBucket, setup } from './setup.js'

describe.skipIf(!hasVectors())("Bee's values", () => {
  const load = () => {
    const vectors = readVectors('bee/stamps.json')
    return { ...vectors, batch: decodeBatch(vectors.batchBytes.bytes), terms: vectors.batch }
  }

  test('reads and writes a batch, and reads that of Bee 0.6', () => {
    const { batch, terms, batchBytes } = load()
    const { value, start, immutable, bytes } = batchBytes
    expect(batch).toEqual({ ...terms, owner: `0x${terms.owner}`, value: BigInt(value), start, immutable })
    expect(toHex(encodeBatch(batch))).toBe(bytes)
    expect(decodeBatch(`${bytes.slice(0, 184)}11`)).toEqual({ ...batch, bucketDepth: 0, immutable: false })
  })

  test('accepts the stamps that bee-js made, and issues the same slots', async () => {
    const { batch, valid, privateKey } = load()
    const { store, clock } = await setup()
    const issuer = new StampIssuer({ store, batch, now: () => clock.now })
    const stamper = createStamper({ issuer, signer: createSigner(privateKey) })
    for (const { chunkAddress: address, bucket, slot, timestamp, signedDigest, stamp: hex } of valid.cases) {
      const stamp = decodeStamp(hex)
      expect(stamp).toMatchObject({ batchId: batch.id, bucket, slot, timestamp: BigInt(timestamp) })
      expect([toHex(stampDigest(address, stamp)), toHex(encodeStamp(stamp))]).toEqual([signedDigest, hex])
      validateStamp(address, stamp, batch)

      clock.now = Number(stamp.timestamp / 1_000_000n)
      const [ours] = await stamper.stamp([{ address }])
      expect([toHex(stampDigest(address, ours)), recoverStampSigner(address, ours)]).toEqual([
        signedDigest,
        batch.owner,
      ])
    }
  })

  test('names the fault of each invalid stamp', () => {
    const { batch, invalid } = load()
    const codes = invalid.cases.map(({ fault, chunkAddress, stamp }) => [
      fault,
      codeOf(() => validateStamp(chunkAddress, decodeStamp(stamp), batch)),
    ])
    expect(Object.fromEntries(codes)).toEqual({
      bucket: 'STAMP_BUCKET_MISMATCH',
      slot: 'STAMP_INDEX_INVALID',
      owner: 'STAMP_OWNER_MISMATCH',
      length: 'MALFORMED',
    })
  })

  test('reads the old stamp when asked to', () => {
    const { batch, old97 } = load()
    const stamp = decodeStamp(old97.stamp, { old: true })
    expect([recoverStampSigner(old97.chunkAddress, stamp), toHex(encodeStamp(stamp))]).toEqual([
      batch.owner,
      old97.stamp,
    ])
    expect(codeOf(() => validateStamp(inBucket(1).address, stamp, batch))).toBe('STAMP_OWNER_MISMATCH')
    expect(() => decodeStamp(old97.stamp)).toThrow('Bee 0.6')
  })
})

test('stamps and batches come back from JSON, and bad fields are named', async () => {
  const { batch, stamper } = await (await setup()).buy()
  const [stamp] = await stamper.stamp([inBucket(1)])
  const json = JSON.parse(JSON.stringify(stampToJson(stamp)))
  expect(json.index).toBe('AAAABwAAAAA=')
  expect(stampFromJson(json)).toEqual(stamp)
  for (const field of ['batchID', 'index', 'timestamp', 'sig'])
    expect(() => stampFromJson({ ...json, [field]: 'AAAA' })).toThrow(`"${field}"`)
  expect(batchFromJson(JSON.parse(JSON.stringify(batchToJson(batch))))).toEqual(batch)
  expect(() => batchFromJson({ ...batchToJson(batch), value: '-1' })).toThrow("batch's value")
  expect(codeOf(() => decodeBatch('abcd'))).toBe('MALFORMED')
})

test('a stamp with any byte changed is refused', async () => {
  const { batch, stamper } = await (await setup()).buy()
  const bytes = encodeStamp((await stamper.stamp([inBucket(1)]))[0])
  for (let at = 32; at < bytes.length; at++) {
    const stamp = decodeStamp(bytes.map((byte, i) => (i === at ? byte ^ 1 : byte)))
    expect(codeOf(() => validateStamp(inBucket(1).address, stamp, batch))).toMatch(/^STAMP_/)
  }
})
