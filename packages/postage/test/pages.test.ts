import { ContractListener } from '@skep/postage/contract'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'

const never = () => new Promise(() => {})
const refuse = () => Promise.reject(new Error('Too Many Requests'))

/** A chain of a million blocks with no events. `fault` sees the size and the number of each request for logs. */
async function listen(fault, options = {}) {
  const sizes = []
  const client = {
    getChainId: async () => 100,
    getBlockNumber: async () => 1_000_000n,
    async getLogs({ fromBlock, toBlock }) {
      const size = Number(toBlock - fromBlock) + 1
      await fault(size, sizes.push(size))
      return []
    },
  }
  const where = { chainId: 100, address: `0x${'11'.repeat(20)}`, startBlock: 1, confirmations: 0 }
  return { sizes, listener: new ContractListener({ store: closing(await openStore()), client, ...where, ...options }) }
}

test('the page is whole again soon after an outage, also after one that failed the call', async () => {
  const { listener, sizes } = await listen((_, count) => count > 10 && count <= 25 && refuse())
  await expect(listener.sync()).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  await expect(listener.sync()).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  expect((await listener.sync()).block).toBe(1_000_000)
  expect(sizes[40]).toBe(5000)
})

test('an endpoint with a fixed limit is seldom asked for more', async () => {
  const { listener, sizes } = await listen((size) => size > 2000 && refuse())
  expect((await listener.sync()).block).toBe(1_000_000)
  expect(sizes.filter((size) => size > 2000).length).toBeLessThan(sizes.length / 30)
})

test('a slow endpoint is asked for less, and the next call remembers how much', async () => {
  const { listener, sizes } = await listen((size) => size > 100_000 && never(), { pageSize: 800_000, timeout: 20 })
  await expect(listener.sync()).rejects.toMatchObject({ code: 'TIMEOUT' })
  expect((await listener.sync()).block).toBe(1_000_000)
  expect(sizes.slice(0, 4)).toEqual([800_000, 400_000, 200_000, 100_000])
})
