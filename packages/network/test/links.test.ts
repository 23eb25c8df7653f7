import { getBlob, putBlob } from '@skep/blobs'
import { connect } from '@skep/network'
import { closing, seededRandom } from '@skep/testing'
import { startProxy } from '@skep/testing/proxy'
import { expect, test } from 'vitest'
import { lacks, NOBODY_HAS, newNode, newStore, writeSome } from './setup.js'

const SIZE = 400_000

test.each(['up', 'down'])(
  'a slow transfer %s outlasts its timeout, and lets a read and an update pass',
  async (way) => {
    const [relay, app] = [await newNode(), await newStore()]
    const proxy = closing(await startProxy(relay.ws))
    const connection = connect(app, proxy.address)
    await connection.ready()
    const [read] = await writeSome(relay.store, 1)
    const elsewhere = await newStore()
    const [watched] = await writeSome(elsewhere, 1)
    const arrival = app.watch(watched)
    proxy.conditions = { rate: 60_000, roundTrip: 50 }
    const reference = await putBlob(way === 'up' ? app : relay.store, seededRandom(1).bytes(SIZE))

    const limits = { timeout: 5000 }
    const transfer = way === 'up' ? connection.flushed(limits) : getBlob(app, reference, limits)
    await expect.poll(() => proxy.carried[way]).toBeGreaterThan(SIZE / 8)
    await Promise.all([app.get(read), relay.store.put(await elsewhere.get(watched)), arrival])

    expect(proxy.carried[way]).toBeLessThan(SIZE * 0.75)
    await transfer
    expect(proxy.carried[way]).toBeLessThan(SIZE * 1.1)
  },
)

test('behind a silent socket, an impatient read goes on and another is answered by a new connection', async () => {
  const [relay, app] = [await newNode(), await newStore()]
  const proxy = closing(await startProxy(relay.ws))
  const connection = connect(app, proxy.address)
  await connection.ready()
  const [there] = await writeSome(relay.store, 1)

  proxy.silence()
  const written = await writeSome(app, 3)
  const [impatient, patient] = [app.get(NOBODY_HAS, { impatient: true, sure: true }), app.get(there)]

  await expect(impatient).rejects.toMatchObject({ code: 'UNREACHABLE' })
  expect(await patient).toMatchObject({ address: there })
  await connection.flushed()
  expect([await lacks(relay.store, written), proxy.connections]).toEqual([0, 2])
})

test('a first read waits for a connection that is slow to be made', async () => {
  const [relay, app] = [await newNode(), await newStore()]
  const [there] = await writeSome(relay.store, 1)

  connect(app, closing(await startProxy(relay.ws, { roundTrip: 800 })).address)

  expect(await app.get(there, { impatient: true })).toMatchObject({ address: there })
})
