// Single values from the other implementations, which need no SKEP_VECTORS folder.
import { toHex } from '@skep/hex'
import { decodeBatch, decodeStamp, encodeBatch, encodeStamp, recoverStampSigner } from '@skep/postage'
import { expect, test } from 'vitest'

const [id, owner] = ['ab'.repeat(32), '0xfcad0b19bb29d4674531d6f115237e16afce377c']

test('a stamp that bee-js made has its fields and its signer', () => {
  const hex = `${id}000023870000000117979cfe36394240236f54731fccb6b99f6e4d52f8cec494ea3d71b40f5b40b28c29f00f9ddd96740993960df9be985936d5ad074a29e0ca38e6c998ec2bf5e258fd2845eba3ff6d1b`

  const stamp = decodeStamp(hex)

  expect(stamp).toMatchObject({ batchId: id, bucket: 0x2387, slot: 1, timestamp: 1_700_000_000_001_000_000n })
  expect(recoverStampSigner('2387'.padEnd(64, '0'), stamp)).toBe(owner)
  expect(toHex(encodeStamp(stamp))).toBe(hex)
})

test("a batch has the bytes of Bee's layout", () => {
  const batch = { id, owner, depth: 17, bucketDepth: 16, value: 414_720_001n, start: 1000, immutable: true }
  const hex = `${id}0000000000000000000000000000000000000000000000000000000018b8200100000000000003e8fcad0b19bb29d4674531d6f115237e16afce377c101101`

  expect([toHex(encodeBatch(batch)), decodeBatch(hex)]).toEqual([hex, batch])
})
