import { setImmediate } from 'node:timers/promises'
import { FeedReader, FeedWriter } from '@skep/feeds'
import { connect } from '@skep/network'
import { createSigner } from '@skep/secp256k1'
import { SyncHost } from '@skep/sync'
import { closing, seededRandom } from '@skep/testing'
import { startProxy } from '@skep/testing/proxy'
import { expect, test } from 'vitest'
import { newNode, newStore } from './setup.js'
import { STRUCTURES } from './structures.js'

const ENTRIES = Number(process.env.SKEP_OPENING_ENTRIES ?? 160)
const SCREEN = 50
const ALL = Object.keys(STRUCTURES)
/** A site is a tree of files, which has no latest entries. A shared document is read as any other is. */
const LOGS = ALL.filter((name) => name !== 'site' && name !== 'document')
const secret = seededRandom(1).bytes(32)
const textsOf = (count, size = 0) => Array.from({ length: count }, (_, i) => `entry ${i}`.padEnd(size, `${i}.`))

/**
 * Runs `read` on a new device, and counts its round trips in a row. Stores in memory run on promises alone, so by the next
 * turn of the event loop a device has asked all that it can ask without an answer.
 */
async function roundTripsOf(relay, read) {
  const store = await newStore()
  const [up, down] = [new TransformStream(), new TransformStream()]
  const [peer] = await Promise.all([
    new SyncHost({ store }).open({ readable: down.readable, writable: up.writable }),
    new SyncHost({ store: relay }).open({ readable: up.readable, writable: down.writable }),
  ])
  let [roundTrips, turn] = [0, undefined]
  const slowly =
    (name) =>
    async (...args) => {
      turn ??= setImmediate().then(() => {
        roundTrips++
        turn = undefined
      })
      await turn
      return peer[name](...args)
    }
  store.connect(
    { getMany: slowly('getMany'), findEnd: slowly('findEnd'), watch: slowly('watch'), putMany() {} },
    { push: 'none' },
  )
  return { result: await read(store), roundTrips }
}

test.each(LOGS)('a new device shows the latest of a private %s within 8 round trips', async (name) => {
  const [{ write, read }, relay] = [STRUCTURES[name], await newStore()]
  await write({ store: relay, secret }, textsOf(ENTRIES))

  const { result, roundTrips } = await roundTripsOf(relay, (store) => read({ store, secret }, SCREEN))

  expect(result).toBe(SCREEN)
  expect(roundTrips).toBeLessThanOrEqual(8)
})

test.each(['list', 'timeline', 'channel'])(
  'entries of a %s that take several chunks each are fetched side by side',
  async (name) => {
    const [{ write, read }, relay] = [STRUCTURES[name], await newStore()]
    await write({ store: relay, secret }, textsOf(SCREEN + 10, 5000))

    const { result, roundTrips } = await roundTripsOf(relay, (store) => read({ store, secret }, SCREEN))

    expect(result).toBe(SCREEN)
    expect(roundTrips).toBeLessThanOrEqual(8)
  },
)

test('a follower finds the end of a backlog in one request', async () => {
  const [relay, signer] = [await newStore(), createSigner()]
  const feed = { user: signer.address, name: 'backlog' }
  await new FeedWriter({ store: relay, signer, feed }).appendMany(textsOf(60))

  const { roundTrips } = await roundTripsOf(relay, async (store) => {
    for await (const { index } of new FeedReader({ store, feed }).follow({ from: 0 })) if (index === 59) break
  })

  expect(roundTrips).toBeLessThanOrEqual(3)
})

test('the changes after the snapshot of a large document are fetched beside it', async () => {
  const [{ write, read }, relay] = [STRUCTURES.document, await newStore()]
  const doc = { items: [], photo: seededRandom(2).bytes(100_000) }
  await write({ store: relay, secret, doc }, textsOf(300))

  const { result, roundTrips } = await roundTripsOf(relay, (store) => read({ store, secret }, 300))

  expect(result).toBe(300)
  expect(roundTrips).toBeLessThanOrEqual(6)
})

test.each(ALL)(
  'with sure, a %s is not known until a node has been asked, and then stays empty offline',
  async (name) => {
    const [{ write, read }, relay, store] = [STRUCTURES[name], await newNode(), await newStore()]
    const connection = connect(store, relay.tcp, { online: false })
    const surely = () => read({ store }, SCREEN, { sure: true })

    expect(await read({ store }, SCREEN)).toBe(0)
    await expect(surely()).rejects.toMatchObject({ code: 'UNREACHABLE' })
    connection.setOnline(true)
    expect(await surely()).toBe(0)
    connection.setOnline(false)
    expect(await surely()).toBe(0)

    await write({ store: relay.store }, textsOf(3))
    connection.setOnline(true)
    expect(await surely()).toBe(3)
    connection.setOnline(false)
    expect(await surely()).toBe(3)
  },
)

test('behind a socket that has died in silence, every structure is made and written, and later synced', async () => {
  const [relay, store] = [await newNode(), await newStore()]
  const proxy = closing(await startProxy(relay.ws))
  const connection = connect(store, proxy.address)
  await connection.ready()

  proxy.silence({ lasting: true })
  await Promise.all(ALL.map((name) => STRUCTURES[name].write({ store }, textsOf(2))))

  // They have not waited for the connection to be given up.
  expect(connection.current).toEqual({ state: 'connected', synced: false })
  proxy.revive()
  await connection.flushed()
  const found = await Promise.all(ALL.map((name) => STRUCTURES[name].read({ store: relay.store }, SCREEN)))
  expect(found).toEqual(ALL.map(() => 2))
})

test('a writer who is new to a document gets its content from a slow node, not the initial one', async () => {
  const [relay, store] = [await newNode(), await newStore()]
  await STRUCTURES['shared document'].write({ store: relay.store }, textsOf(3))
  const proxy = closing(await startProxy(relay.ws))
  await connect(store, proxy.address).ready()

  proxy.conditions = { roundTrip: 1100 }

  expect(await STRUCTURES['shared document'].read({ store }, SCREEN, { doc: { items: [] } })).toBe(3)
})
