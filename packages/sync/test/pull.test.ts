import { proximity } from '@skep/chunk'
import { ALL_CHUNKS, binStream, holdStream, verifyReceipt } from '@skep/sync'
import { expect, test } from 'vitest'
import { addressesOf, meet, newStore, someChunks, TYPE, typeOf } from './setup.js'

const countOf = async (store) => (await store.stats()).chunks

test('copies history and then live chunks in the order of writing, with receipts both ways', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const chunks = someChunks(3000)
  await b.putMany(chunks.slice(0, 2900))
  const [arrived, receipts] = [[], []]
  a.additions.subscribe((address) => arrived.push(address))
  const peers = await meet(a, b)
  for (const peer of peers) peer.receipts.subscribe((receipt) => receipts.push(receipt))
  const stop = new AbortController()

  const pulling = peers[0].pull(ALL_CHUNKS, { live: true, signal: stop.signal })
  for (const chunk of chunks.slice(2900)) await b.put(chunk)

  const signedFor = (kind) => receipts.filter((receipt) => receipt.kind === kind).flatMap(({ addresses }) => addresses)
  await expect.poll(() => signedFor('takeover')).toHaveLength(3000)
  expect(arrived).toEqual(addressesOf(chunks))
  expect(signedFor('handover')).toEqual(arrived)
  expect(receipts.every(verifyReceipt)).toBe(true)
  stop.abort('enough')
  await expect(pulling).rejects.toBe('enough')
})

test('sends only what is wanted, and holds what was merely cached', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const chunks = someChunks(100, 1, 4096)
  await b.putMany(chunks)
  await a.putMany(chunks.slice(1), { hold: null })
  const [peer] = await meet(a, b)

  await peer.pull(ALL_CHUNKS)

  expect(peer.stats().received).toBeLessThan(2 * 4096)
  expect(await a.stats()).toMatchObject({ chunks: 100, cachedChunks: 0 })
})

test('serves bins, holds and streams of a provider of your own', async () => {
  const b = await newStore()
  const chunks = someChunks(1500)
  const all = addressesOf(chunks)
  await b.putMany(chunks.slice(0, 900), { hold: 'notes/old' })
  await b.putMany(chunks.slice(900), { hold: 'photos' })
  const base = '00'.repeat(32)
  const source = { bounded: true, cursor: async () => 1, page: async () => ({ addresses: [all[7]], position: 1 }) }
  const pulled = async (stream, options?) => {
    const a = await newStore()
    const [peer] = await meet(a, b, { hostB: { providers: [{ name: 'mine', open: () => source }] } })
    await peer.pull(stream, options)
    const has = await a.hasMany(all)
    return all.filter((_, i) => has[i])
  }

  expect(await pulled(binStream(base, 2))).toEqual(all.filter((address) => proximity(base, address) === 2))
  expect(await pulled(binStream(base, 2, { orDeeper: true }))).toEqual(all.filter((one) => proximity(base, one) >= 2))
  expect(await pulled(holdStream('notes'))).toEqual(all.slice(0, 900))
  expect(await pulled('mine|x', { live: true })).toEqual([all[7]])
  await expect(pulled('other|x')).rejects.toMatchObject({ details: { remoteCode: 'NOT_FOUND' } })
})

test('follows a hold live, also when a chunk that was there already joins it', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [old, fresh, other] = someChunks(3)
  await b.putMany([old, other])
  const [peer] = await meet(a, b)
  peer.pull(holdStream('notes'), { live: true }).catch(() => {})

  await b.put(fresh, { hold: 'notes' })
  await expect.poll(() => a.has(fresh.address)).toBe(true)
  await b.put(old, { hold: 'notes' })

  await expect.poll(() => a.hasMany(addressesOf([old, other]))).toEqual([true, false])
})

test('a read and a live chunk overtake history that is being sent', async () => {
  const [a, b] = [await newStore(), await newStore()]
  const [fresh, ...chunks] = someChunks(2001, 1, 1024)
  await b.putMany(chunks)
  let deliveries = 0
  let overtaken
  const tap = async (frame) => {
    if (typeOf(frame) !== TYPE.chunkDelivery) return
    if (++deliveries === 3)
      overtaken = Promise.all([peer.getMany([chunks[1999].address]), b.put(fresh)]).then(() => deliveries)
    // A slow line: each delivery takes a turn of the event loop.
    await new Promise(setImmediate)
  }
  const [peer] = await meet(a, b, { tap })
  const arrived = []
  a.additions.subscribe((address) => arrived.push(address))

  peer.pull(ALL_CHUNKS, { live: 'alongside' }).catch(() => {})

  await expect.poll(() => countOf(a)).toBe(2001)
  expect(await overtaken).toBeLessThan(10)
  expect(arrived.indexOf(fresh.address)).toBeLessThan(1500)
})

test('caps the streams that are pulled from one peer', async () => {
  const [peer] = await meet(await newStore(), await newStore())
  for (let i = 0; i < 32; i++) peer.pull(holdStream(`hold-${i}`), { live: true }).catch(() => {})

  await expect(peer.pull(ALL_CHUNKS)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' })
})

test('whichever message the line is cut after, peers converge and then go quiet', async () => {
  const [ours, theirs] = [someChunks(60, 1), someChunks(60, 2)]
  for (let cutAfter = 1, wasCut = true; wasCut; cutAfter++) {
    const [a, b] = [await newStore(), await newStore()]
    await Promise.all([a.putMany(ours), b.putMany(theirs)])
    const sync = async (tap?) => {
      const [peer] = await meet(a, b, { tap })
      const link = a.connect(peer)
      try {
        await Promise.race([link.flushed(), peer.closed.then((reason) => Promise.reject(reason))])
        await peer.pull(ALL_CHUNKS)
      } finally {
        await link.close()
      }
    }
    let frames = 0
    wasCut = false
    await sync(() => {
      wasCut ||= ++frames > cutAfter
      if (wasCut) throw new Error('cut')
    }).catch((error) => expect(error.code).toBe('REMOTE_FAILED'))

    await sync()
    expect([await countOf(a), await countOf(b)]).toEqual([120, 120])

    const types = []
    await sync((frame) => void types.push(typeOf(frame)))
    expect(types).not.toContain(TYPE.chunkDelivery)
    expect(types).not.toContain(TYPE.offeredHashes)
  }
})
