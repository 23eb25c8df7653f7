import { exportArchive, importArchive, verifyStore } from '@skep/store'
import { seededRandom } from '@skep/testing/data'
import { expect } from 'chai'
import { addresses, all, chunk, chunks, rejects, signed, text } from './tools.js'

const held = async (store, name) => (await all(store.holds.entries(name))).flatMap((entry) => entry.addresses)

export const holdCases = {
  async 'frees what a dropped hold had, but not what another shares'({ open }) {
    const store = await open()
    const [shared, own, below, beside] = chunks(4)
    await store.putMany([shared, own], { hold: 'notes' })
    await store.put(below, { hold: 'notes/drafts' })
    await store.putMany([shared, beside], { hold: 'notes2' })
    expect(await held(store, 'notes')).to.eql(addresses([shared, own, below]))
    const [first, ...rest] = await all(store.holds.entries('notes', { limit: 1 }))
    const [second] = await all(store.holds.entries('notes', { since: first.position }))
    expect([rest, second.hold, second.position]).to.eql([[], 'notes/drafts', await store.holds.position('notes')])

    expect([await store.holds.drop('notes'), await store.holds.drop('notes')]).to.eql([true, false])
    expect(await store.collect()).to.eql({ chunks: 2, bytes: 200 })
    expect(await store.hasMany(addresses([shared, own, below, beside]))).to.eql([true, false, false, true])
    expect(await store.holds.list()).to.eql([{ name: 'notes2', chunks: 2, bytes: 200, pins: 0 }])
  },

  async 'evicts the least recently used of the cache, and nothing held'({ open }) {
    const store = await open({ cacheCapacity: 1000 })
    const cached = chunks(11)
    await store.putMany(chunks(20, 'held'))
    await store.putMany(cached.slice(0, 10), { hold: null })
    await store.get(cached[0].address)
    await store.put(cached[10], { hold: null })

    expect(await store.hasMany(addresses(cached.slice(0, 4)))).to.eql([true, false, false, true])
    expect(await store.stats()).to.include({ chunks: 29, cachedBytes: 900 })
  },

  async 'counts pins, and drops the hold with the last'({ open }) {
    const store = await open()
    const { address } = chunk('a')
    await store.put(chunk('a'), { hold: null })
    await store.get(address, { hold: 'pin/a' })
    expect([await store.holds.pin('pin/a'), await store.holds.pin('pin/a'), await store.holds.unpin('pin/a')]).to.eql([
      1, 2, 1,
    ])
    await store.collect()
    expect(await store.holds.of(address)).to.eql([{ name: 'pin/a', chunks: 1, bytes: 100, pins: 1 }])

    await store.holds.unpin('pin/a')
    await store.collect()
    expect([await store.has(address), await store.holds.list()]).to.eql([false, []])
    await rejects(store.holds.unpin('pin/a'), 'NOT_FOUND')
  },

  async 'holds staged work only if it finishes'({ open }) {
    const store = await open()
    const [a, b, c] = chunks(3)
    await store.put(a, { hold: 'site' })
    await store.holds.stage('site', (hold) => store.putMany([a, b], { hold }))
    const failing = store.holds.stage('site', async (hold) => {
      await store.putMany([b, c], { hold })
      await store.get('not an address')
    })
    await rejects(failing, 'INVALID_ARGUMENT')

    expect(await held(store)).to.eql(addresses([a, b]))
    expect(await store.holds.list()).to.eql([{ name: 'site', chunks: 2, bytes: 200, pins: 0 }])
  },

  async 'loses nothing held or unsent, and leaks nothing, under random use'({ open, reopen }) {
    const random = seededRandom(7)
    const pool = chunks(40)
    const names = ['a', 'b', 'c']
    const model = Object.fromEntries(names.map((name) => [name, new Map()]))
    const written = new Set()
    const remote = await open()
    let store = await open({ cacheCapacity: 500 })
    await store.put(chunk('first'), { hold: 'first' })
    await store.connect(remote).flushed()
    store = await reopen(store)

    for (let step = 0; step < 250; step++) {
      const name = random.pick(names)
      const some = Array.from({ length: 1 + random.int(6) }, () => random.pick(pool))
      // A hold sends a chunk once, however often it is written there.
      const add = (send) => {
        for (const { address } of some) {
          if (send && !model[name].get(address)) written.add(address)
          model[name].set(address, send || model[name].get(address))
        }
      }
      await random.pick([
        () => store.putMany(some, { hold: name }).then(() => add(true)),
        () => store.putMany(some, { hold: name, send: false }).then(() => add(false)),
        () => store.holds.stage(name, (hold) => store.putMany(some, { hold })).then(() => add(true)),
        () => store.putMany(some, { hold: null }),
        () =>
          store.holds.release(name, addresses(some)).then(() => some.map(({ address }) => model[name].delete(address))),
        () => random.int(3) === 0 && store.holds.drop(name).then(() => model[name].clear()),
        async () => {
          if (random.int(4) > 0) return
          const link = store.connect(remote)
          await Promise.all([link.flushed(), store.collect()])
          await link.close()
          expect(await remote.hasMany([...written])).not.to.include(false)
          await remote.holds.drop('received')
          await remote.collect()
          written.clear()
        },
      ])()
      if (step % 10 > 0) continue
      expect((await held(store, name)).sort()).to.eql([...model[name].keys()].sort())
      expect((await store.holds.get(name))?.chunks ?? 0).to.equal(model[name].size)
      expect(await store.hasMany([...model[name].keys()])).not.to.include(false)
    }

    for (const name of [...names, 'first']) await store.holds.drop(name)
    await store.connect(remote).flushed()
    await store.collect()
    expect(await store.stats()).to.eql({ chunks: 0, bytes: 0, cachedChunks: 0, cachedBytes: 0 })
    expect((await store.pull.page()).entries).to.eql([])
  },

  async 'moves a hold, or everything, through an archive'({ open }) {
    const [store, part, whole] = [await open(), await open(), await open()]
    const notes = [...chunks(300), await signed(1, 'first')]
    await store.putMany(notes, { hold: 'notes' })
    await store.put(await signed(1, 'second'), { hold: 'notes', ifTaken: 'fork' })
    await store.put(chunk('pinned'), { hold: 'pin/ä', private: { key: text('value') } })
    await store.holds.pin('pin/ä')
    await store.put(chunk('cached'), { hold: null })

    expect(await importArchive(part, exportArchive(store, { hold: 'notes' }))).to.eql({
      chunks: 302,
      added: 301,
      holds: ['notes'],
    })
    expect([await held(part), (await all(part.forks.list())).length, await part.private.get('key')]).to.eql([
      addresses(notes),
      1,
      undefined,
    ])

    await Promise.all([importArchive(whole, exportArchive(store, { private: true })), whole.collect({ keep: 100 })])
    await importArchive(whole, exportArchive(store))
    expect([await whole.holds.list(), await whole.stats()]).to.eql([await store.holds.list(), await store.stats()])
    expect(await whole.private.get('key')).to.eql(text('value'))
    expect((await verifyStore(whole)).problems).to.eql([])
  },

  async 'holds nothing of an archive that is cut short, damaged or from a later release'({ open }) {
    const [store, target] = [await open(), await open()]
    await store.putMany(chunks(300), { hold: 'notes' })
    const [archive] = await all(exportArchive(store))
    const changed = (at, value) => archive.map((byte, i) => (i === at ? value : byte))

    await rejects(importArchive(target, archive.subarray(0, -1)), 'MALFORMED')
    await rejects(importArchive(target, changed(archive.length - 30, 0)), 'MALFORMED')
    await rejects(importArchive(target, [archive, 'more']), 'MALFORMED')
    await rejects(importArchive(target, 'some other file'), 'MALFORMED')
    await rejects(importArchive(target, changed(12, 2)), 'UNSUPPORTED_VERSION')
    await rejects(importArchive(target, changed(14, 255)), 'LIMIT_EXCEEDED')
    expect(await target.holds.list()).to.eql([])
  },
}
