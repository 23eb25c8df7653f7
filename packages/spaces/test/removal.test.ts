import { putBlob } from '@skep/blobs'
import { ChannelManager } from '@skep/channels'
import { DocSynchronizer } from '@skep/doc-sync'
import { NOTHING, OperationFormat } from '@skep/spaces/internal'
import { closing, pattern, record, spyRemote } from '@skep/testing'
import { describe, expect, test, vi } from 'vitest'
import { allChunks, countUnder, failure, inside, keysOf, setClock, world } from './world.js'

const notes = async ({ space }) => closing(await DocSynchronizer.init({ space, name: 'notes', doc: { items: [] } }))

describe('a removed writer', () => {
  test('opens no later update, blob, tree node or snapshot, and its earlier work stays', async () => {
    const { team, relay } = await world()
    const { ann, bob } = await team({ bob: 'writer' })
    await bob.write('before')
    const file = pattern(10_000)
    const guessed = await putBlob(bob.space, file)
    await bob.send()
    await ann.space.removeMember(bob.id)
    await ann.send()
    const earlier = new Set((await allChunks(relay)).map(({ address }) => address))

    await ann.write('a secret')
    const doc = await notes(ann)
    doc.change(({ items }) => items.push('a secret'))
    await doc.push()
    const posts = Array.from({ length: 200 }, (_, i) => `a secret, number ${i}`)
    await closing(new ChannelManager({ space: ann.space })).postManyToChannel('chat', posts)
    expect(await putBlob(ann.space, file)).not.toBe(guessed)
    await ann.send()

    expect(await ann.read()).toEqual(['a secret', 'before'])
    expect(await bob.read()).toEqual(['before'])
    expect(await closing(new ChannelManager({ space: bob.space })).getObjects({ channelId: 'chat' })).toEqual([])
    const later = (await allChunks(relay)).filter(({ address }) => !earlier.has(address))
    expect(later.filter(({ data }) => Buffer.from(data).includes('a secret'))).toEqual([])
    expect(countUnder(await keysOf(bob), ann, later)).toBe(0)
    expect(countUnder(await keysOf(ann), ann, later)).toBeGreaterThanOrEqual(3)
  })

  test('that unlinks a device of its own meanwhile does not keep an admin writing for ever', async () => {
    const { team, link, settle, relay } = await world()
    const { ann, bob } = await team({ bob: 'writer' })
    const phone = await link(bob)
    await phone.write('before')
    await settle()
    await Promise.all([phone.stop(), bob.offline()])
    await bob.account.unlinkDevice(phone.account.device)
    await bob.stop()
    const tablet = await link(ann)
    await settle()
    await tablet.stop()
    await ann.space.removeMember(bob.id)
    await ann.send()
    // The tablet hears of the unlink first, from Bob himself.
    await tablet.offline()
    tablet.online(bob.store)
    await inside(tablet)
    await tablet.offline()
    tablet.online()
    await tablet.restart()

    const chunksAfterTending = async () => {
      await tablet.account.sync()
      await tablet.send()
      return (await relay.stats()).chunks
    }
    for (let round = 0; round < 3; round++) await chunksAfterTending()

    expect(await chunksAfterTending()).toBe(await chunksAfterTending())
    expect(await tablet.read()).toEqual(['before'])
  })

  test('that appends, backdates or signs an earlier slot again is ignored, also by a new device', async () => {
    const { team, blank, admit, relay } = await world()
    const { ann, bob } = await team({ bob: 'writer' })
    await bob.space.authorize()
    await bob.offline()
    const twin = await bob.copyTo(await blank(null))
    await bob.write('honest')
    bob.online()
    await bob.send()
    await bob.offline()
    await ann.space.removeMember(bob.id)
    await ann.send()

    await bob.write('appended')
    setClock(-60_000)
    await bob.write('backdated')
    await twin.write('in place of the first')
    await twin.write('in a new structure', 'other')
    setClock(0)
    for (const { store } of [bob, twin]) await relay.putMany(await allChunks(store), { ifTaken: 'replace' })

    const cat = await admit(ann, 'cat')
    for (const device of [ann, cat]) expect([await device.read(), await device.read('other')]).toEqual([['honest'], []])
  })

  test('by two admins at different cuts keeps only what both keep', async () => {
    const { team, settle, relay } = await world()
    const { ann, bob, wil } = await team({ bob: 'admin', wil: 'writer' })
    await wil.write('first')
    await Promise.all([ann.offline(), bob.offline()])
    // Each can read the relay, and tells it nothing yet.
    const readers = [ann, bob].map(({ store }) => store.connect(relay, { push: 'none' }))
    await ann.space.removeMember(wil.id)
    await wil.write('second')
    await bob.space.removeMember(wil.id)
    expect(await bob.read()).toEqual(['first', 'second'])

    await Promise.all(readers.map((link) => link.close()))
    for (const device of [ann, bob]) device.online()
    await settle()
    for (const device of [ann, bob]) expect(await device.read()).toEqual(['first'])
  })

  test('loses nothing of a structure that the admin, being offline, had never opened', async () => {
    const { team, admit, settle } = await world()
    const { ann, bob, cat } = await team({ bob: 'writer', cat: 'reader' })
    await ann.offline()
    await bob.write('earlier', 'diary')
    await bob.offline()
    await ann.space.removeMember(bob.id)
    await ann.stop()
    setClock(1000)
    await bob.write('later', 'diary')
    for (const device of [ann, bob]) device.online()
    await Promise.all([ann.send(), bob.send()])
    expect(await cat.read('diary')).toEqual(['earlier'])

    // Her device completes the removal by itself, although the space is not opened.
    await ann.open()
    const pending = async () => (await inside(cat)).state.writing.pending
    await expect.poll(pending).toEqual([])
    await settle()
    await ann.openSpace(cat.space.id)
    for (const device of [ann, cat, await admit(ann, 'dan')]) expect(await device.read('diary')).toEqual(['earlier'])
  })

  test('whose clock is ahead keeps what the offline admin had seen', async () => {
    const { team, settle } = await world()
    const { ann, bob } = await team({ bob: 'writer' })
    setClock(600_000)
    await bob.write('seen')
    setClock(0)
    await ann.read()
    await ann.offline()
    await ann.space.removeMember(bob.id)
    setClock(601_000)
    await bob.write('later')
    ann.online()
    await settle()
    expect(await ann.read()).toEqual(['seen'])
  })

  test('who is admitted again does not bring in what it wrote meanwhile', async () => {
    const { team, admit, settle } = await world()
    const { ann, bob } = await team({ bob: 'writer' })
    await bob.write('before')
    await bob.offline()
    await ann.space.removeMember(bob.id)
    await ann.write('while he was out')
    await bob.write('meanwhile')
    bob.online()
    await settle()
    expect(bob.space.role).toBeUndefined()

    await admit(ann, bob)
    await bob.write('after')
    for (const device of [ann, bob]) expect(await device.read()).toEqual(['after', 'before', 'while he was out'])
  })

  test('is out with its cut and a new key, or not at all, wherever a crash comes', async () => {
    const { team } = await world()
    const { ann, bob } = await team({ bob: 'writer' })
    await bob.write('kept')
    const outcomes = new Set()
    for (let writes = 0; !outcomes.has('false 1 2'); writes++) {
      let left = writes
      const putMany = ann.store.putMany.bind(ann.store)
      const crash = vi.spyOn(ann.store, 'putMany').mockImplementation((...given) => {
        return left-- > 0 ? putMany(...given) : Promise.reject(new Error('crash'))
      })
      await ann.space.removeMember(bob.id).catch((error) => expect(error.message).toBe('crash'))
      await ann.stop()
      crash.mockRestore()
      const { state } = await inside(ann)
      const [{ endings }] = state.writing.keys.values()
      outcomes.add(`${state.roles.has(bob.id)} ${endings[0]?.pins.length ?? 0} ${state.handouts.size}`)
      await ann.restart()
    }
    expect([...outcomes]).toEqual(['true 0 1', 'false 1 2'])
    expect(await ann.read()).toEqual(['kept'])
  })

  test('is pinned at once by a store that the others send to, and that has no remote itself', async () => {
    const { blank, admit } = await world()
    const ann = await (await blank(null)).open()
    ann.space = await ann.account.createSpace()
    const bob = await admit(ann, await (await blank(ann.store)).open())
    await bob.write('kept')
    await bob.offline()
    await ann.space.removeMember(bob.id)
    setClock(-60_000)
    await bob.write('backdated')
    bob.online()
    await bob.send()
    expect(await ann.read()).toEqual(['kept'])
  })

  test('cannot hide the removal from others by showing an operation to the admin alone', async () => {
    const { team } = await world()
    const { ann, bob, cat } = await team({ bob: 'writer', cat: 'writer' })
    await bob.offline()
    await bob.space.authorize()
    const direct = ann.store.connect(bob.store, { push: 'none' })
    await ann.space.removeMember(bob.id)
    await direct.close()
    await ann.send()
    expect(await cat.roles()).toEqual({ ann: 'owner', cat: 'writer' })
  })

  test('cannot hold readers up with an endless history, which is given up with the removal', async () => {
    const { team, relay } = await world()
    const { ann, bob } = await team({ bob: 'reader' })
    await ann.stop()
    const forger = await inside(bob)
    let previous = 'ab'.repeat(32)
    for (let time = 0; time < 80; time++) {
      const body = { ...NOTHING, person: bob.id, previous, heads: [], time }
      const { reference, chunks } = await new OperationFormat(forger.entrance).encode(body, forger.self.device.signer)
      await relay.putMany(chunks)
      previous = reference
    }
    await forger.forge({ previous })
    const reader = await inside(ann)
    const held = async () => (await ann.store.holds.get(reader.hold)).chunks
    const before = await held()
    await reader.pull({})
    expect((await held()) - before).toBe(16)

    const grant = { person: bob.id, role: 'none', admits: false, keeps: [], until: 0 }
    await reader.write(() => ({ grant, pins: [{ tables: [] }] }))
    const after = await held()
    await reader.pull({})
    expect([await held(), reader.state.roles.size]).toEqual([after, 1])
  })

  test('is removed at once although the relay fails, and pinned when it is back', async () => {
    const { team, relay } = await world()
    const { ann, bob } = await team({ bob: 'writer' })
    await bob.write('kept')
    const remote = spyRemote(relay)
    await ann.offline()
    remote.mode = 'failing'
    ann.online(remote)
    await ann.space.removeMember(bob.id)
    expect(await ann.space.listMembers({ local: true })).toHaveLength(1)
    remote.mode = 'working'
    await expect.poll(async () => (await ann.space.writers.list({}))[0]?.revision).toMatch(/^[\da-f]{64}$/)
    expect(await ann.read()).toEqual(['kept'])
  })
})

describe('a late change to a document', () => {
  /** Wil writes after his removal, and `witness` gets that before the news. */
  async function lateChange(role) {
    const { team, settle, admit } = await world()
    const { ann, wil, witness } = await team({ wil: 'writer', witness: role })
    const [wils, witnesses] = [await notes(wil), await notes(witness)]
    const add = async (doc, word) => {
      doc.change(({ items }) => items.push(word))
      await doc.push()
    }
    await add(wils, 'early')
    await wil.send()
    await expect.poll(() => witnesses.value.items).toEqual(['early'])
    await Promise.all([wil.offline(), witness.offline()])
    await ann.space.removeMember(wil.id)
    await ann.send()
    witness.online(wil.store)
    await add(wils, 'late')
    await expect.poll(() => witnesses.value.items).toEqual(['early', 'late'])
    await witness.offline()
    const end = async () => {
      witness.online()
      await settle()
      return [witnesses, await notes(ann), await notes(await admit(ann, 'new', 'reader'))]
    }
    return { add: (word) => add(witnesses, word), end }
  }

  test('that a live writer has built on is kept by all', async () => {
    const { add, end } = await lateChange('writer')
    await add('built on it')
    for (const doc of await end()) await expect.poll(() => doc.value.items).toEqual(['early', 'late', 'built on it'])
  })

  test('that only a reader saw is taken back, so that it agrees with a new device', async () => {
    const { end } = await lateChange('reader')
    for (const doc of await end()) await expect.poll(() => doc.value.items).toEqual(['early'])
  })
})

test('a writer who is made a reader keeps reading, keeps their work, and needs no new key', async () => {
  const { team, settle } = await world()
  const { ann, bob } = await team({ bob: 'writer' })
  const statuses = record(bob.space.status)
  await bob.write('as a writer')
  await bob.offline()
  await ann.space.setRole(bob.id, 'reader')
  await ann.write('news')
  await bob.write('unaware')
  bob.online()
  await settle()
  await expect(bob.write('as a reader')).rejects.toMatchObject(failure('NOT_AUTHORIZED', /may read the space/))
  expect(await keysOf(ann)).toHaveLength(1)

  await ann.space.setRole(bob.id, 'writer')
  await settle()
  await bob.write('again')
  for (const device of [ann, bob]) expect(await device.read()).toEqual(['again', 'as a writer', 'news'])
  expect(statuses.map(({ role }) => role)).toEqual(['writer', 'reader', 'writer'])
})

test('a member who leaves is removed by the next admin who has the space open, and can come back', async () => {
  const { team, admit, settle } = await world()
  const { ann, bob, cat } = await team({ bob: 'writer', cat: 'reader' })
  await expect(ann.space.leave()).rejects.toMatchObject(failure('NOT_AUTHORIZED', /owner cannot leave/))
  await bob.write('kept')
  await ann.stop()
  await bob.space.leave()
  await bob.send()
  expect(await bob.account.listSpaces()).toEqual([])
  expect(await cat.space.listMembers()).toMatchObject([{}, { name: 'bob', isLeaving: true }, { isLeaving: false }])

  await ann.restart()
  await expect.poll(cat.roles).toEqual({ ann: 'owner', cat: 'reader' })
  await ann.write('after')
  await settle()
  await bob.space.drop()
  expect(await bob.store.holds.list(bob.space.hold)).toEqual([])

  await admit(ann, bob)
  await bob.write('back')
  expect(await bob.read()).toEqual(['after', 'back', 'kept'])
})
