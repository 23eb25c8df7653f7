import { SkepError } from '@skep/errors'
import { openStore } from '@skep/store'
import { collect } from '@skep/testing'
import { expect } from 'vitest'
import { createGroup, many, promise, quiet } from '../group.js'

export function promiseDrop(subject) {
  async function expectNoFork(...stores) {
    for (const store of stores) expect(await collect(store.forks.list())).toEqual([])
  }

  /** Alice has written two texts and sent them. Then, offline, she has dropped the structure and emptied her cache. */
  async function droppedByAlice() {
    const group = await createGroup(subject)
    const { alice } = group
    await alice.write('old1', 'old2')
    await alice.sync()
    await alice.handle.common.drop()
    await alice.store.collect()
    return group
  }

  promise('it gives the space back', async () => {
    const { alice } = await createGroup(subject)
    await alice.write(`long ${'word '.repeat(2000)}`, 'short')
    await alice.sync()

    await alice.handle.common.drop()
    await alice.store.collect()

    expect((await alice.store.holds.list()).map(({ name }) => name)).toEqual([])
  })

  promise('a later write goes on from the copy that a relay has', async () => {
    const { alice, relay, expectEverywhere } = await droppedByAlice()

    alice.connect()
    await alice.open()
    await alice.write('new')

    await expectEverywhere(['old1', 'old2', 'new'], [alice])
    await expectNoFork(alice.store, relay)
  })

  promise('a later write misses nothing if only the first of its updates have left this store', async () => {
    const { alice, relay, expectEverywhere } = await createGroup(subject)
    const [sent, unsent, later] = [['sent1', 'sent2'], ['unsent'], many('later', 34)]
    await alice.write(...sent)
    await alice.sync()
    await alice.write(...unsent)
    await alice.handle.common.drop()
    await alice.store.collect()

    alice.store.connect(relay, { push: 'none' })
    await alice.open()
    await alice.write(...later)

    await expectEverywhere([...sent, ...unsent, ...later], [alice])
  })

  promise('a live reader that outlasts a drop and an outage hides nothing from a later write', async () => {
    const { alice, expectEverywhere } = await droppedByAlice()
    // A structure that has to be whole in memory may refuse to open without its data.
    let heard
    const refusal = await alice.open().then(
      () => {
        heard = alice.listen()
      },
      (error) => error,
    )
    expect(refusal?.code ?? 'CHUNK_MISSING').toBe('CHUNK_MISSING')
    await quiet()

    alice.connect()
    if (refusal) await alice.open()
    await quiet()
    await alice.write(...many('new', 34))

    await expectEverywhere(['old1', 'old2', ...many('new', 34)], [alice])
    if (heard) expect(heard.toSorted()).toEqual(['old1', 'old2', ...many('new', 34)].sort())
  })

  const fail = () => Promise.reject(new SkepError('UNREACHABLE', 'It is being dialled.'))
  const OUTAGES = {
    'is connected but out of reach': ({ store }) =>
      store.connect({ getMany: fail, putMany: fail, watch: fail }, { push: 'none' }),
    'is away, and another remote has nothing,': async ({ store }) => store.connect(await openStore()),
  }

  for (const [outage, begin] of Object.entries(OUTAGES))
    promise(`a write while the relay ${outage} hides nothing that the relay has`, async () => {
      const { alice, device } = await createGroup(subject)
      await alice.write('old1', 'old2')
      await alice.sync()
      await alice.handle.common.drop()
      await alice.store.collect()
      const other = await begin(alice)

      const write = (text) => alice.open().then(() => alice.write(text))
      const [{ status }] = await Promise.allSettled([Promise.race([write('new'), quiet().then(fail)])])
      await other.close()
      alice.connect()
      await quiet()
      await write('last')
      await alice.connect().flushed()

      const acknowledged = ['old1', 'old2', 'last', ...(status === 'fulfilled' ? ['new'] : [])]
      expect(await (await device()).read()).toEqual(expect.arrayContaining(acknowledged))
    })

  promise('asking offline to keep what was dropped does not make later writes hide it', async () => {
    const { alice, expectEverywhere } = await droppedByAlice()
    await Promise.allSettled([alice.handle.common.keepOffline()])

    alice.connect()
    await alice.write(...many('new', 34))

    await expectEverywhere(['old1', 'old2', ...many('new', 34)], [alice])
  })

  promise('no index is signed twice for a reader who fetched from the writer itself', async () => {
    const { alice, bob } = await createGroup(subject)
    for (const { id } of await alice.store.outbox.remotes()) await alice.store.outbox.forget(id)
    await alice.write('old1', 'old2', 'old3')
    bob.store.connect(alice.store)
    await bob.read()
    await alice.handle.common.drop()
    await alice.store.collect()

    await (await alice.open()).create?.({ again: true })
    await alice.write('new1', 'new2')
    await quiet()

    expect(await bob.read({ local: false })).toEqual(expect.arrayContaining(['new1', 'new2']))
    await expectNoFork(alice.store, bob.store)
  })
}
