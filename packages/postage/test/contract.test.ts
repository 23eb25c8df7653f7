import { openStore } from '@skep/store'
import { available, closing, hasVectors, readVectors, tempFolder } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { A, anvil, B, deploy } from './chain.js'

describe.skipIf(!available('anvil', anvil !== undefined))('against a contract on anvil', () => {
  test('agrees with the contract on every value, and sees a batch expire', async () => {
    const { client, account, read, listen } = await deploy()
    const listener = await listen({ pageSize: 2 })
    expect(await listener.sync()).toEqual({ block: 7, currentPrice: 20n, totalAmount: await read('charged') })
    const terms = { owner: account.toLowerCase(), bucketDepth: 16, immutable: true }
    expect(await listener.batches.list()).toEqual([
      { ...terms, id: A, start: 3, depth: 21, value: await read('values', `0x${A}`) },
      { ...terms, id: B, start: 4, depth: 17, value: await read('values', `0x${B}`) },
    ])

    await client.mine({ blocks: 13 })
    expect((await listener.sync()).totalAmount).toBe(await read('charged'))
    expect([await listener.batches.hasExpired(A), await listener.batches.hasExpired(B)]).toEqual([false, true])
  })

  test('never takes in a block that a reorganisation undoes', async () => {
    const { client, send, listen } = await deploy()
    const listener = await listen({ confirmations: undefined })
    await client.mine({ blocks: 1 })
    const id = await client.snapshot()
    await send('buy', `0x${'cc'.repeat(32)}`, 9000n, 17)
    await client.mine({ blocks: 3 })
    expect((await listener.sync()).block).toBe(8)
    await client.revert({ id })
    await client.mine({ blocks: 6 })
    await listener.sync()
    expect((await listener.batches.list()).map((batch) => batch.id)).toEqual([A, B])
  })

  test('halves pages that are refused, and resumes after a failure and a restart', async () => {
    const { client, listen } = await deploy()
    const [name, asked] = [tempFolder(), []]
    const limited = (lastGood) => ({
      ...client,
      async getLogs(range) {
        if (range.toBlock - range.fromBlock > 1n || range.toBlock > lastGood) throw new Error('Too many results.')
        asked.push(Number(range.fromBlock))
        return client.getLogs(range)
      },
    })
    const store = closing(await openStore({ name }))
    await expect((await listen({ store, client: limited(4n) })).sync()).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
    await store.close()

    const [resumed, whole] = [
      await listen({ store: closing(await openStore({ name })), client: limited(9n) }),
      await listen(),
    ]
    expect(await resumed.sync()).toEqual(await whole.sync())
    expect([asked, await resumed.batches.list()]).toEqual([[1, 3, 5, 7], await whole.batches.list()])
    await expect((await listen({ chainId: 100 })).sync()).rejects.toThrow('must be 100')
  })

  test("starts from Bee's kind of snapshot, and refuses one that leaves a gap", async () => {
    const { client, address, listen } = await deploy()
    const events = await client.request({
      method: 'eth_getLogs',
      params: [{ address, fromBlock: '0x1', toBlock: '0x5' }],
    })
    const [listener, whole] = [await listen(), await listen()]
    await expect(listener.load({ events, firstBlockNumber: 3, lastBlockNumber: 5 })).rejects.toThrow('first block')
    expect((await listener.load({ events, firstBlockNumber: 1, lastBlockNumber: 5 })).block).toBe(5)
    await Promise.all([listener.sync(), whole.sync()])
    expect(await listener.batches.snapshot()).toEqual(await whole.batches.snapshot())
  })

  test.skipIf(!hasVectors())("the contract's events are those of Swarm's", async () => {
    const { client, address } = await deploy()
    const topics = (await client.getLogs({ address, fromBlock: 1n })).map(({ topics }) => topics[0].slice(2))
    expect(new Set(topics)).toEqual(new Set(Object.values(readVectors('bee/stamps.json').events.topics)))
  })
})
