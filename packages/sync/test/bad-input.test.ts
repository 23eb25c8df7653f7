import { concatBytes, encodeUtf8 } from '@skep/hex'
import { ALL_CHUNKS, SyncHost } from '@skep/sync'
import { seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { addressesOf, meet, newStore, someChunks, TYPE, typeOf } from './setup.js'

const u32 = (value) => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value)
const frame = (...parts) => {
  const body = concatBytes(parts.map((part) => Uint8Array.from(part)))
  return concatBytes([u32(body.length), body])
}
const hello = (version = 1) => frame(encodeUtf8('skep-sync'), [version], new Uint8Array(20 + 32 + 1 + 2))

/** A host whose peer sends these bytes, and never reads. */
async function hostGiven(...pieces) {
  const store = await newStore()
  const readable = new ReadableStream({ start: (controller) => controller.enqueue(concatBytes(pieces)) })
  const writable = new WritableStream({ write: () => new Promise(() => {}) })
  return { store, opening: new SyncHost({ store }).open({ readable, writable }) }
}

const damage = (type, fromEnd) => (bytes) => {
  if (typeOf(bytes) === type && bytes.length > 70) bytes[bytes.length - fromEnd] ^= 1
}

test('refuses an unknown version by name', async () => {
  const { opening } = await hostGiven(hello(2))
  await expect(opening).rejects.toMatchObject({ code: 'UNSUPPORTED_VERSION', details: { version: 2 } })
})

test.each([
  ['an oversized frame', u32(2 ** 30), 'LIMIT_EXCEEDED'],
  ['an empty frame', frame(), 'MALFORMED'],
  ['an unknown message', frame([99], u32(1)), 'MALFORMED'],
  ['a short message', frame([TYPE.watch], u32(1), [0, 1, 2]), 'MALFORMED'],
  ['bytes after a message', frame([TYPE.watch], u32(1), new Uint8Array(34)), 'MALFORMED'],
  ['too many addresses', frame([TYPE.retrieve], u32(1), [0, 255, 255]), 'LIMIT_EXCEEDED'],
  ['an answer to nothing', frame([0x80 + TYPE.chunkDelivery], u32(1), [0, 0, 0]), 'MALFORMED'],
])('ends the connection on %s', async (_, bytes, code) => {
  const { opening } = await hostGiven(hello(), bytes)
  expect(await (await opening).closed).toMatchObject({ code })
})

test.each([
  ['watches', 16_385, (id) => frame([TYPE.watch], u32(id), new Uint8Array(33))],
  ['reads whose answers it does not take', 513, (id) => frame([TYPE.retrieve], u32(id), [0, 0, 1], new Uint8Array(32))],
])('ends the connection of a peer with too many %s', async (_, count, request) => {
  const { opening } = await hostGiven(hello(), ...Array.from({ length: count }, (_, id) => request(id)))
  const peer = await opening

  expect(await peer.closed).toMatchObject({ code: 'LIMIT_EXCEEDED' })
  expect(peer.stats().serving).toBe(0)
})

test('random frames end the connection with a clear error, and store nothing', async () => {
  const random = seededRandom(5)
  for (let round = 0; round < 100; round++) {
    const noise = Array.from({ length: 20 }, () =>
      frame(
        [1 + random.int(14)],
        u32(random.int(3)),
        random.bytes(random.pick([0, 2, 3, 33, 65])).map((byte) => byte & 3),
      ),
    )
    const { store, opening } = await hostGiven(hello(), ...noise, frame())
    expect(['MALFORMED', 'LIMIT_EXCEEDED']).toContain((await (await opening).closed).code)
    expect((await store.stats()).chunks).toBe(0)
  }
})

test.each([
  ['push', (_toA, toB, chunks) => toB.putMany(chunks)],
  ['read', (toA, _toB, chunks) => toA.getMany(addressesOf(chunks))],
  ['stream', (toA) => toA.pull(ALL_CHUNKS)],
])('an invalid chunk in a %s ends the connection, and nothing of it is stored', async (_, transfer) => {
  const [a, b] = [await newStore(), await newStore()]
  const chunks = someChunks(10)
  await a.putMany(chunks)
  const [toB, toA] = await meet(a, b, { tap: damage(TYPE.chunkDelivery, 3) })

  await expect(transfer(toA, toB, chunks)).rejects.toThrow()

  expect(await toA.closed).toMatchObject({ code: 'CHUNK_INVALID' })
  expect((await b.stats()).chunks).toBe(0)
})

test('a receipt with a wrong signature confirms nothing', async () => {
  const [peer] = await meet(await newStore(), await newStore(), { tap: damage(TYPE.receipt, 10) })

  await expect(peer.putMany(someChunks(1))).rejects.toMatchObject({ code: 'INVALID_SIGNATURE' })
  expect(await peer.closed).toMatchObject({ code: 'INVALID_SIGNATURE' })
})
