import { SkepError } from '@skep/errors'
import { spyRemote } from '@skep/testing/remotes'
import { expect } from 'chai'
import { addresses, all, chunk, chunks, plain, rejects, signed, until } from './tools.js'

export const remoteCases = {
  async 'sends writes in order, once, through failures and a restart'({ open, reopen }) {
    let store = await open()
    const remote = spyRemote(await open())
    const written = chunks(1500)
    await store.putMany(written.slice(0, 1200), { hold: 'a' })
    await store.connect(remote).flushed()

    remote.mode = 'failing'
    await store.putMany(written.slice(1200, 1400), { hold: 'b' })
    await store.putMany(written.slice(1400), { hold: 'a' })
    store = await reopen(store)
    const link = store.connect(remote)
    const states = []
    link.status.subscribe(({ state }) => states.push(state))
    await until(() => states.includes('retrying'))
    expect((await rejects(link.flushed({ timeout: 5 }), 'TIMEOUT')).message).to.include('500')
    expect(await store.outbox.isSent('b')).to.equal(false)

    remote.mode = 'working'
    await link.flushed()
    expect(remote.received).to.eql(addresses(written))
    expect(await store.outbox.isSent()).to.equal(true)
  },

  async 'sends only the selected holds, and any hold on request'({ open }) {
    const [store, some, none] = [await open(), spyRemote(await open()), spyRemote(await open())]
    const [shared, secret, fetched] = chunks(3)
    await store.put(shared, { hold: 'shared/notes' })
    await store.put(secret, { hold: 'secret' })
    await store.put(fetched, { hold: 'shared/theirs', send: false })
    const quiet = store.connect(none, { push: 'none' })
    await Promise.all([store.connect(some, { push: ['shared'] }).flushed(), quiet.flushed()])
    expect([some.received, none.received]).to.eql([[shared.address], []])

    await quiet.push('shared')
    expect(none.received).to.eql(addresses([shared, fetched]))
  },

  async 'keeps a dropped chunk for a remote that is owed it, until that is forgotten'({ open }) {
    const [store, remote] = [await open(), await open()]
    await store.put(chunk('first'))
    const link = store.connect(remote)
    await link.flushed()
    await link.close()
    await store.put(chunk('owed'), { hold: 'gone' })
    await store.holds.drop('gone')

    expect((await store.collect()).chunks).to.equal(0)
    expect(await store.outbox.remotes()).to.eql([{ id: remote.id, push: 'all' }])
    await store.outbox.forget(remote.id)
    expect((await store.collect()).chunks).to.equal(1)
  },

  async 'goes quiet when two stores are connected both ways'({ open }) {
    const [left, right] = [await open(), await open()]
    const [toRight, toLeft] = [spyRemote(right), spyRemote(left)]
    const links = [left.connect(toRight), right.connect(toLeft)]
    await Promise.all([left.put(chunk('left')), right.put(chunk('right'))])
    for (const link of [...links, ...links]) await link.flushed()
    expect([toRight.received, toLeft.received]).to.eql([[chunk('left').address], [chunk('right').address]])
  },

  async 'calls a chunk absent only when every remote says so'({ open }) {
    const [store, source] = [await open(), await open()]
    const [empty, other] = [spyRemote(await open()), spyRemote(source)]
    const [there, nowhere] = chunks(2)
    await source.put(there)
    store.connect(empty)
    store.connect(other)
    expect(await store.get(nowhere.address)).to.equal(undefined)

    empty.mode = 'failing'
    await rejects(store.get(nowhere.address), 'REMOTE_FAILED')
    empty.mode = 'silent'
    await rejects(store.get(nowhere.address, { timeout: 5 }), 'TIMEOUT')
    expect(await store.get(there.address, { local: true })).to.equal(undefined)
    expect(plain(await store.get(there.address))).to.eql(plain(there))
    expect((await store.stats()).cachedChunks).to.equal(1)
  },

  async 'neither returns nor stores what a remote forges'({ open }) {
    const store = await open()
    const [wanted, other] = chunks(2)
    const answers = [[{ address: wanted.address, data: other.data }], [other], []]
    store.connect({ getMany: async () => answers.shift(), putMany: async () => {}, watch: () => new Promise(() => {}) })
    for (const code of ['CHUNK_INVALID', 'CHUNK_INVALID', 'REMOTE_FAILED'])
      await rejects(store.get(wanted.address), code)
    expect((await store.stats()).chunks).to.equal(0)
  },

  async 'watches through a remote that connects late and fails at first, and leaves no watch behind'({ open }) {
    const [store, source] = [await open(), await open()]
    const remote = spyRemote(source)
    const controller = new AbortController()
    const [awaited, abandoned] = chunks(2)
    const arrivals = Promise.all([store.watch(awaited.address), store.watch(awaited.address)])
    const left = store.watch(abandoned.address, { signal: controller.signal }).catch((reason) => reason)
    remote.mode = 'failing'
    store.connect(remote)
    remote.mode = 'working'
    await until(() => remote.watching === 2)

    await source.put(awaited)
    controller.abort('enough')
    expect([(await arrivals).map(plain), await left]).to.eql([[plain(awaited), plain(awaited)], 'enough'])
    await until(() => remote.watching === 0)
  },

  async 'learns of a fork from the remote that it sends to'({ open }) {
    const [store, remote] = [await open(), await open()]
    await remote.put(await signed(1, 'theirs'))
    await store.put(await signed(1, 'mine'))
    await store.connect(remote).flushed()
    const [[here], [there]] = [await all(store.forks.list()), await all(remote.forks.list())]
    expect([plain(here.current), plain(here.rivals[0])]).to.eql([plain(there.rivals[0]), plain(there.current)])
  },

  async 'ends a wait at once for a permanent failure or a closed link'({ open }) {
    const store = await open()
    await store.put(chunk('a'))
    const refusal = new SkepError('NOT_AUTHORIZED', 'No.', { details: { permanent: true } })
    const never = () => new Promise(() => {})
    await rejects(
      store.connect({ getMany: never, watch: never, putMany: () => Promise.reject(refusal) }).flushed(),
      'NOT_AUTHORIZED',
    )

    const link = store.connect({ getMany: never, watch: never, putMany: never })
    await Promise.all([rejects(link.flushed(), 'CLOSED'), link.close(), link.close()])
  },
}
