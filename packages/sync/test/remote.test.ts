import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createSigner } from '@skep/secp256k1'
import { verifyReceipt } from '@skep/sync'
import { collect } from '@skep/testing'
import { expect, test, vi } from 'vitest'
import { addressesOf, meet, newStore, someChunks } from './setup.js'

test('reads through a peer in batches of any size, and hears promptly what nobody has', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [missing, ...chunks] = someChunks(6000)
  await b.putMany(chunks)
  a.connect((await meet(a, b))[0])

  const found = await a.getMany(addressesOf([missing, ...chunks]))

  expect(found[0]).toBeUndefined()
  expect(addressesOf(found.slice(1))).toEqual(addressesOf(chunks))
})

test('gives a signed receipt for a push, and only after the data is flushed', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const signer = createSigner()
  const [peer] = await meet(a, b, { hostB: { signer } })
  const events = []
  const flush = b.flush.bind(b)
  vi.spyOn(b, 'flush').mockImplementation(async () => {
    await flush()
    events.push((await b.stats()).chunks)
  })
  peer.receipts.subscribe((receipt) => events.push(receipt))
  const chunks = someChunks(100)

  await peer.putMany(chunks)

  expect(events).toMatchObject([100, { kind: 'push', signer: signer.address, addresses: addressesOf(chunks) }])
  expect(verifyReceipt(events[1])).toBe(true)
  expect(verifyReceipt({ ...events[1], addresses: addressesOf(chunks.slice(1)) })).toBe(false)
})

test('tells a writer that its slot was taken', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const slot = { id: new Uint8Array(32), signer: createSigner() }
  const sign = (byte) => createSingleOwnerChunk({ ...slot, wrapped: createContentChunk(Uint8Array.of(byte)).data })
  await Promise.all([a.put(await sign(1)), b.put(await sign(2))])

  await a.connect((await meet(a, b))[0]).flushed()

  expect(await collect(a.forks.list())).toHaveLength(1)
  expect(await collect(b.forks.list())).toHaveLength(1)
})

test('watches an address, and leaves nothing open after 10,000 watches', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [peer, seenFromB] = await meet(a, b)
  const [chunk] = someChunks(1)
  const arrival = peer.watch(chunk.address)

  for (let round = 0; round < 100; round++) {
    const stops = Array.from({ length: 100 }, () => new AbortController())
    const watches = stops.map(({ signal }, i) => peer.watch(String(round * 100 + i).padStart(64, '0'), { signal }))
    await peer.getMany([chunk.address])
    for (const stop of stops) stop.abort('enough')
    await Promise.allSettled(watches)
  }
  await b.put(chunk)

  expect((await arrival).data).toEqual(chunk.data)
  await expect.poll(() => seenFromB.stats().serving).toBe(0)
})

test('a watch beyond the limit fails and says why, and there is room again when one ends', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [peer] = await meet(a, b)
  const [chunk] = someChunks(1)
  const [stop, stopOne] = [new AbortController(), new AbortController()]
  const open = Array.from({ length: 16_384 }, (_, i) =>
    peer.watch('00'.repeat(32), { signal: (i === 0 ? stopOne : stop).signal }).catch(() => {}),
  )
  a.connect(peer)

  await expect(a.watch(chunk.address)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', details: { limit: 16_384 } })

  stopOne.abort()
  await open[0]
  await b.put(chunk)
  expect(await a.watch(chunk.address)).toMatchObject({ address: chunk.address })
})

test("reports a peer's failure as a failure, never as absence", async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [peer] = await meet(a, b)
  a.connect(peer, { push: 'none' })
  await b.close()

  await expect(a.get('ab'.repeat(32))).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
})

test('a light peer asks, but neither serves nor stores', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [mine, theirs] = someChunks(2)
  await Promise.all([a.put(mine), b.put(theirs)])
  const [full, light] = await meet(a, b, { hostA: { light: true } })

  expect(light.identity.light).toBe(true)
  expect(await full.getMany([theirs.address])).toMatchObject([{ address: theirs.address }])
  for (const call of [() => light.getMany([mine.address]), () => light.putMany([theirs])]) {
    await expect(call()).rejects.toMatchObject({ details: { remoteCode: 'NOT_AUTHORIZED' } })
  }
})

test('carries attachments, and stores nothing of a push with a chunk that is not admitted', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [stamped, alsoStamped, bare] = someChunks(3)
  const attach = () => new Map([stamped, alsoStamped].map(({ address }) => [address, Uint8Array.of(7)]))
  const admit = ({ chunks, attachments }) => chunks.map(({ address }) => attachments.get(address)?.[0] === 7)
  const [peer] = await meet(a, b, { hostA: { attach }, hostB: { admit } })

  await peer.putMany([stamped])
  await expect(peer.putMany([alsoStamped, bare])).rejects.toMatchObject({ details: { permanent: true } })

  expect(await b.hasMany(addressesOf([stamped, alsoStamped, bare]))).toEqual([true, false, false])
})

test('keeps to its storage cap, also when pushes come together', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [peer] = await meet(a, b, { hostB: { capacity: 10_000 } })

  const results = await Promise.allSettled(someChunks(5, 1, 4096).map((chunk) => peer.putMany([chunk])))

  expect(results.filter(({ status }) => status === 'fulfilled')).toHaveLength(2)
  expect(results.at(-1).reason.message).toContain('storage cap of 10000 bytes')
})
