import { createContentChunk } from '@skep/chunk'
import { BatchStore, followChain, LocalLedger, Reserve } from '@skep/postage'
import { openStore } from '@skep/store'
import { closing, collect } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { collidingChunks, DAY, setup } from './setup.js'

const stamped = async (stamper, ...chunks) =>
  (await stamper.stamp(chunks)).map((stamp, i) => ({ chunk: chunks[i], stamp }))
const chunkOf = (byte) => createContentChunk(Uint8Array.of(byte))

describe('the local ledger', () => {
  test('charges as the contract does for buying, topping up and diluting', async () => {
    const { ledger, signer, buy } = await setup()
    const before = await ledger.balanceOf(signer.address)
    const { batch } = await buy({ amount: 2n * DAY, depth: 20, label: 'photos' })
    expect(await ledger.purchase(batch.id)).toMatchObject({ label: 'photos', capacity: 16, ttl: 2 * 86_400 })

    await ledger.topUp(batch.id, 2n * DAY)
    expect(before - (await ledger.balanceOf(signer.address))).toBe((4n * DAY) << 20n)
    await ledger.dilute(batch.id, 21)
    await ledger.setLabel(batch.id, 'films')
    expect(await ledger.purchases(signer.address)).toMatchObject([
      { label: 'films', amount: 4n * DAY, depth: 21, ttl: 2 * 86_400 - 5 },
    ])
    expect(await ledger.purchases('00'.repeat(20))).toEqual([])
  })

  test('refuses what the contract refuses, and then charges nothing', async () => {
    const { ledger, signer, buy } = await setup()
    const { batch } = await buy({ nonce: '01'.repeat(32) })
    await ledger.setBalance(signer.address, 5n)
    const failures = await Promise.allSettled([
      buy({ amount: DAY }),
      buy({ depth: 16 }),
      buy(),
      buy({ nonce: '01'.repeat(32) }),
      ledger.topUp(batch.id, DAY),
      ledger.topUp('00'.repeat(32), DAY),
      ledger.dilute(batch.id, 17),
      ledger.dilute(batch.id, 18),
    ])
    expect(failures.map(({ reason }) => reason?.code)).toEqual([
      'INSUFFICIENT_VALIDITY',
      'INVALID_ARGUMENT',
      'INSUFFICIENT_FUNDS',
      'ALREADY_EXISTS',
      'INSUFFICIENT_FUNDS',
      'BATCH_NOT_FOUND',
      'INVALID_ARGUMENT',
      'INSUFFICIENT_VALIDITY',
    ])
    expect([await ledger.balanceOf(signer.address), await ledger.batches.list()]).toEqual([5n, [batch]])
  })

  test('a batch expires by the clock at the very block that uses it up, and cannot be revived', async () => {
    const { store, ledger, clock, buy } = await setup()
    const { batch } = await buy({ amount: 2n * DAY })
    clock.now += 2 * 86_400_000 - 1
    expect((await new LocalLedger({ store, now: () => clock.now }).purchase(batch.id)).ttl).toBe(5)
    clock.now += 1
    await expect(ledger.topUp(batch.id, DAY)).rejects.toMatchObject({ details: { expired: true } })
    expect(await ledger.purchases()).toEqual([])
  })

  test('a new price counts from its block on', async () => {
    const { ledger, buy } = await setup()
    const { batch } = await buy()
    await ledger.setPrice(48_000n)
    expect((await ledger.purchase(batch.id)).ttl).toBe(43_197)
    await ledger.setPrice(0n)
    expect((await ledger.purchase(batch.id)).ttl).toBe(-1)
  })

  test('commitment and radius follow the batches, and a snapshot carries them to another store', async () => {
    const { ledger, buy } = await setup()
    const copy = new BatchStore({ store: closing(await openStore()), name: 'local' })
    const restore = async () => copy.restore(JSON.parse(JSON.stringify(await ledger.batches.snapshot())))
    await buy({ depth: 22, amount: 2n * DAY })
    const { batch } = await buy({ depth: 24 })
    await restore()
    expect([await copy.commitment(), await copy.radius()]).toEqual([5 * 2 ** 22, 3])

    expect(await ledger.mine(17_281)).toEqual(await restore())
    expect([await copy.commitment(), await copy.radius(), await copy.hasExpired(batch.id)]).toEqual([2 ** 22, 0, true])
    await expect(copy.restore({ version: 2 })).rejects.toMatchObject({ code: 'UNSUPPORTED_VERSION' })
  })
})

describe('the reserve', () => {
  test('admits nothing of a call in which one stamp is missing, misplaced or of an unknown batch', async () => {
    const { store, ledger, buy } = await setup()
    const reserve = new Reserve({ store, batches: ledger.batches })
    const [good] = await stamped((await buy()).stamper, chunkOf(1))
    const [foreign] = await stamped((await (await setup()).buy()).stamper, chunkOf(2))
    for (const [bad, code] of [
      [{ chunk: chunkOf(2), stamp: undefined }, 'STAMP_MISSING'],
      [{ chunk: chunkOf(2), stamp: good.stamp }, 'STAMP_BUCKET_MISMATCH'],
      [{ chunk: { ...good.chunk, data: chunkOf(2).data }, stamp: good.stamp }, 'CHUNK_INVALID'],
      [foreign, 'BATCH_NOT_FOUND'],
    ])
      await expect(reserve.admit([good, bad])).rejects.toMatchObject({ code })
    expect([(await store.stats()).chunks, await reserve.stampsOf([good.chunk.address])]).toEqual([0, [[]]])

    expect((await reserve.admit([good, good])).added).toEqual([true, false])
    expect(await reserve.stampsOf([good.chunk.address])).toEqual([[good.stamp]])
  })

  test('a later stamp takes a slot from its chunk, and the earlier cannot take it back', async () => {
    const { store, ledger, buy } = await setup()
    const reserve = new Reserve({ store, batches: ledger.batches })
    const entries = await stamped((await buy({ immutable: false })).stamper, ...collidingChunks())
    for (const entry of entries) await reserve.admit([entry])
    await expect(reserve.admit([entries[0]])).rejects.toMatchObject({ code: 'STAMP_SUPERSEDED' })
    await store.collect()
    expect(await store.hasMany(entries.map(({ chunk }) => chunk.address))).toEqual([false, true, true])
    expect(await collect(store.private.entries('skep/postage/reserve/stamps'))).toHaveLength(2)
  })

  test('keeps the chunks of a batch whose id was bought again after it expired', async () => {
    const { store, buy } = await setup()
    const { batch, stamper } = await buy()
    const batches = new BatchStore({ store, name: 'test' })
    const created = (block, value) => ({ type: 'created', block, batch: { ...batch, value } })
    await batches.apply([{ type: 'priced', block: 1, price: 1n }, created(1, 5n)], 10)
    expect(await batches.hasExpired(batch.id)).toBe(true)
    await batches.apply([created(11, 100n)], 11)

    const reserve = new Reserve({ store, batches })
    await reserve.admit(await stamped(stamper, chunkOf(1)))
    expect(await reserve.releaseExpired()).toEqual([])
  })

  test('releases the chunks of an expired batch, but not those that another batch or hold has', async () => {
    const { store, ledger, clock, buy } = await setup()
    const reserve = new Reserve({ store, batches: ledger.batches })
    const [short, long] = [await buy(), await buy({ amount: 2n * DAY })]
    const chunks = [1, 2, 3].map(chunkOf)
    const addresses = chunks.map(({ address }) => address)
    const [lasting] = await stamped(long.stamper, chunks[1])
    await reserve.admit([...(await stamped(short.stamper, ...chunks)), lasting])
    await store.put(chunks[2], { hold: 'mine' })

    const [stop, released] = [new AbortController(), []]
    const onSync = async () => released.push(...(await reserve.releaseExpired()))
    const following = followChain(ledger, { signal: stop.signal, interval: 5, onSync, onError: expect.unreachable })
    clock.now += 86_400_000
    await expect.poll(() => released).toEqual([short.batch.id])
    stop.abort()
    await following

    await store.collect()
    expect(await store.hasMany(addresses)).toEqual([false, true, true])
    expect(await reserve.stampsOf(addresses)).toEqual([[], [lasting.stamp], []])
    expect(await collect(store.private.entries('skep/postage/reserve'))).toHaveLength(2)
    await expect(reserve.admit(await stamped(short.stamper, chunks[0]))).rejects.toThrow('has expired')
  })
})
