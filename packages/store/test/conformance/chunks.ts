import { proximity } from '@skep/chunk'
import { tagProgress } from '@skep/store'
import { LAST_BIN } from '@skep/store/internal'
import { expect } from 'chai'
import { addresses, all, chunk, chunks, plain, rejects, signed, text, until } from './tools.js'

export const chunkCases = {
  async 'keeps a batch across a restart, and says which chunks were new'({ open, reopen }) {
    const [a, b, c] = chunks(3)
    let store = await open()
    const { id } = store
    await store.put(a)
    expect((await store.putMany([a, b, b])).added).to.eql([false, true, false])

    store = await reopen(store)
    expect(store.id).to.equal(id)
    expect((await store.getMany([b.address, c.address, `0x${a.address.toUpperCase()}`])).map(plain)).to.eql([
      plain(b),
      undefined,
      plain(a),
    ])
    expect(await store.hasMany(addresses([a, c]))).to.eql([true, false])
    expect(await store.stats()).to.eql({ chunks: 2, bytes: 200, cachedChunks: 0, cachedBytes: 0 })
  },

  async 'reads many chunks at once, whether or not they arrived together and are still here'({ open }) {
    const store = await open()
    const list = chunks(300)
    await store.putMany(list)
    const gone = [list[30], list[255], list[256]]
    await store.holds.release('default', addresses(gone))
    await store.collect()

    const orders = [list, list.toReversed(), list.filter((_, i) => i % 3 > 0), list.flatMap((one) => [one, one])]
    for (const order of [...orders, list.slice(31), list.slice(220).concat(list.slice(0, 29))]) {
      const expected = order.map((one) => (gone.includes(one) ? undefined : plain(one)))
      expect(JSON.stringify((await store.getMany(addresses(order))).map(plain))).to.equal(JSON.stringify(expected))
    }
  },

  async 'stores nothing of a batch that has one invalid chunk'({ open }) {
    const store = await open()
    const [a, b] = chunks(2)
    const error = await rejects(store.putMany([a, { address: b.address, data: a.data }]), 'CHUNK_INVALID')
    expect(error.details.address).to.equal(b.address)
    expect(await store.has(a.address)).to.equal(false)
  },

  async 'accepts another kind of chunk through a validator'({ open }) {
    const store = await open({ validators: [{ kind: 'odd', validate: ({ data }) => data[0] === 7 }] })
    expect(await store.put({ address: '00'.repeat(32), data: Uint8Array.of(7) })).to.equal(true)
  },

  async 'gives a signed slot to exactly one of many writers'({ open }) {
    const store = await open()
    const rivals = await Promise.all([0, 1, 2, 3].map((label) => signed(1, label)))
    const results = await Promise.allSettled(rivals.map((rival, i) => store.putMany([chunk(i), rival])))
    expect(results.map((result) => result.reason?.code)).to.eql([undefined, 'SLOT_TAKEN', 'SLOT_TAKEN', 'SLOT_TAKEN'])
    expect((await store.stats()).chunks).to.equal(2)

    expect(await store.put(rivals[0])).to.equal(false)
    await rejects(store.put(rivals[0], { exclusive: true }), 'SLOT_TAKEN')
    await store.put(rivals[1], { ifTaken: 'replace' })
    expect(plain(await store.get(rivals[0].address))).to.eql(plain(rivals[1]))
  },

  async 'keeps both sides of a fork until it is resolved'({ open, reopen }) {
    let store = await open()
    const [first, second] = [await signed(1, 'first'), await signed(1, 'second')]
    const detected = []
    store.forks.detected.subscribe((address) => detected.push(address))
    await store.put(first)
    const { rivals } = await store.putMany([second, second, first], { ifTaken: 'fork' })
    expect(plain(rivals[0])).to.eql(plain(first))
    expect(detected).to.eql([first.address])

    store = await reopen(store)
    const [fork] = await all(store.forks.list())
    expect([fork.current, ...fork.rivals].map(plain)).to.eql([first, second].map(plain))
    await store.forks.resolve(second)
    expect(plain(await store.get(first.address))).to.eql(plain(second))
    expect(await all(store.forks.list())).to.eql([])
    expect((await store.stats()).bytes).to.equal(second.data.length)
  },

  async 'announces additions, and ends a watch when its chunk arrives or the store closes'({ open }) {
    const store = await open()
    const [a, b] = chunks(2)
    const added = []
    store.additions.subscribe((address) => added.push(address))
    const [arrives, never] = [store.watch(a.address), rejects(store.watch(b.address), 'CLOSED')]
    await store.putMany([a, a])
    expect([plain(await arrives), plain(await store.watch(a.address)), added]).to.eql([plain(a), plain(a), [a.address]])

    await Promise.all([store.close(), store.close(), never])
    await rejects(store.get(a.address), 'CLOSED')
  },

  async 'lists arrivals by proximity bin, first the history and then live'({ open }) {
    const store = await open()
    const base = 'ab'.repeat(32)
    const [old, fresh] = [chunks(600, 'old'), chunks(40, 'new')]
    const inBin = (list, bin) =>
      addresses(list).filter((address) => Math.min(proximity(base, address), LAST_BIN) === bin)
    await store.putMany(old)
    const cursor = await store.pull.cursor()
    expect(addresses(await all(store.pull.subscribe({ bin: 0, base, until: cursor })))).to.eql(inBin(old, 0))

    const live = all(store.pull.subscribe({ bin: 1, base, since: cursor, until: cursor + fresh.length }))
    for (const each of fresh) await store.put(each)
    expect(addresses(await live)).to.eql(inBin(fresh, 1))
  },

  async 'counts an upload in its tag, once, however many remotes get it'({ open }) {
    const [store, first, second] = [await open(), await open(), await open()]
    const upload = chunks(10)
    await store.putMany(upload.slice(0, 2))
    const { uid, startedAt } = await store.tags.create({ name: 'photos', total: 10 })
    await store.putMany(upload.slice(0, 5), { tag: uid })
    expect(tagProgress(await store.tags.get(uid), 'stored', startedAt + 100)).to.eql({
      count: 5,
      total: 10,
      done: false,
      eta: startedAt + 200,
    })

    await store.putMany(upload.slice(5), { tag: uid })
    await store.tags.finish(uid, upload[9].address)
    const synced = store.tags.waitFor(uid, 'synced')
    await Promise.all([store.connect(first).flushed(), store.connect(second).flushed(), synced])
    expect(await store.tags.getByAddress(upload[9].address)).to.include({
      uid,
      total: 10,
      split: 10,
      seen: 2,
      stored: 10,
      sent: 8,
      synced: 8,
    })
    expect([await store.tags.delete(uid), await store.tags.list()]).to.eql([true, []])
  },

  async 'has a private space that is atomic and stays on the device'({ open, reopen }) {
    let store = await open()
    await store.put(chunk('a'), { private: { 'app/a': text('with a chunk') } })
    await store.private.put('apple', text('elsewhere'))
    const increment = () =>
      store.private.transaction(async (space) =>
        space.put('app/n', Uint8Array.of(((await space.get('app/n'))?.[0] ?? 0) + 1)),
      )
    await Promise.all([increment(), increment(), increment()])

    store = await reopen(store)
    expect(Object.fromEntries(await all(store.private.entries('app')))).to.eql({
      'app/a': text('with a chunk'),
      'app/n': Uint8Array.of(3),
    })
    const remote = await open()
    const link = store.connect(remote)
    await link.flushed()
    await until(() => remote.has(chunk('a').address))
    expect(await all(remote.private.entries())).to.eql([])
  },
}
