import { startModule } from '@skep/testing'
import { expect, test } from 'vitest'

test('memory levels off over 10,000 timelines that are opened and closed, and the process then exits', async () => {
  const source = `
    import { setImmediate as turn } from 'node:timers/promises'
    import { openStore } from '@skep/store'
    import { TimelineReader } from '@skep/timeline'
    const [store, relay] = [await openStore(), await openStore()]
    store.connect(relay)
    const user = '0x' + '11'.repeat(20)
    const open = async (from, to) => {
      for (let i = from; i < to; i++) {
        const subscription = new TimelineReader({ store, feed: { user, name: String(i) } }).live().subscribe()
        await turn()
        subscription.unsubscribe()
      }
      await turn()
      gc()
      return process.memoryUsage().heapUsed
    }
    console.log((await open(0, 2000)) - (await open(2000, 10_000)))`
  const { code, stdout, stderr } = await startModule(source, import.meta.dirname).ended

  expect([code, stderr]).toEqual([0, ''])
  expect(-Number(stdout) / 8000).toBeLessThan(100)
})
