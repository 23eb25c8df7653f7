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

  async 'sends again what the remote lets go of, unasked, and is not flushed until it has'({ open }) {
    const [store, remote] = [await open(), await open()]
    const written = chunks(20)
    await store.putMany(written)
    const link = store.connect(remote)
    await link.flushed()

    await remote.holds.release('received', [written[3].address])
    await until(async () => (await remote.holds.get('received')).chunks === 20)
    await link.close()
    await remote.holds.drop('received')
    await remote.collect()
    await store.connect(remote).flushed()
    expect((await remote.holds.get('received')).chunks).to.equal(20)
  },

  async 'sends nothing again to a remote that has only restarted'({ open, reopen }) {
    let [store, remote] = [await open(), await open()]
    for (const label of ['a', 'b', 'c']) {
      await store.putMany(chunks(5, label))
      const link = store.connect(remote)
      await link.flushed()
      link.status.subscribe(({ sent }) => expect(sent).to.equal(5)).unsubscribe()
      store = await reopen(store)
      remote = await reopen(remote)
    }
    expect((await remote.stats()).chunks).to.equal(15)
  },

  async 'sends all of a hold that gets its selected name only when it is whole'({ open }) {
    const [store, remote] = [await open(), await open()]
    const link = store.connect(remote, { push: ['files/one'] })
    await store.holds.stage({ parent: 'files', name: () => 'files/one' }, async (hold) => {
      await store.putMany(chunks(10, 'early'), { hold })
      await link.flushed()
      await store.putMany(chunks(10, 'late'), { hold })
    })
    await link.flushed()
    expect([(await remote.stats()).chunks, await store.outbox.isSent('files/one')]).to.eql([20, true])
  },

  async 'brings both sides of a fork to every store that has one, and to no other'({ open }) {
    const [first, second, relay, backup, reader, late, other] = await Promise.all(
      Array.from({ length: 7 }, () => open()),
    )
    const [mine, theirs] = [await signed(1, 'mine'), await signed(1, 'theirs')]
    await first.put(mine)
    await Promise.all([first.connect(relay).flushed(), first.connect(backup).flushed()])
    for (const store of [reader, other]) store.connect(relay, { push: 'none' })
    await reader.get(mine.address)

    await second.put(theirs)
    await second.connect(relay).flushed()
    late.connect(relay)
    await late.get(mine.address)

    expect(await all(late.forks.list())).to.have.length(1)
    for (const store of [first, second, backup, reader]) await until(() => store.forks.get(mine.address))
    expect((await other.stats()).chunks).to.equal(0)

    await Promise.all([second.close(), relay.holds.drop('received').then(() => relay.collect())])
    await until(async () => (await relay.holds.of(mine.address)).length > 0 && relay.forks.get(mine.address))
  },

  async 'lets small writes overtake a background hold, in their order, and only then counts them as sent'({ open }) {
    const [store, remote] = [await open(), spyRemote(await open())]
    const [photo, posts] = [chunks(100, 'photo'), chunks(3, 'post')]
    let finishUpload = () => {}
    const upload = new Promise((resolve) => (finishUpload = resolve))
    const putMany = async (some, options) =>
      remote.putMany(some.length < 100 ? some : await upload.then(() => some), options)
    await store.putMany(photo, { hold: 'photos/one' })
    await store.put(posts[0], { hold: 'chat' })
    const link = store.connect({ ...remote, putMany }, { background: ['photos'] })
    for (const post of posts.slice(1)) await store.put(post, { hold: 'chat' })

    await until(() => remote.received.length === 3)
    expect([remote.received, await store.outbox.isSent('chat')]).to.eql([addresses(posts), false])
    finishUpload()
    await link.flushed()
    expect(remote.received).to.include.members(addresses(photo))
  },

  async 'tells what is not known from what is absent'({ open }) {
    const store = await open()
    const { address } = chunk('nowhere')
    await rejects(store.get(address, { sure: true }), 'UNREACHABLE')
    const getMany = () => Promise.reject(new SkepError('UNREACHABLE', 'No network.'))
    store.connect({ getMany, putMany: getMany, watch: getMany }, { push: 'none' })
    await rejects(store.get(address, { sure: true }), 'UNREACHABLE')
    expect(await store.get(address)).to.equal(undefined)

    store.connect(await open())
    expect(await store.get(address, { sure: true })).to.equal(undefined)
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
