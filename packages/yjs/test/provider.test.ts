import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { LogSet, Stash } from '@skep/structure'
import { closing, collect, record, seededRandom, spyRemote, tempFolder } from '@skep/testing'
import { SkepProvider } from '@skep/yjs'
import { decodeRecord, encodeRecord } from '@skep/yjs/internal'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { Awareness } from 'y-protocols/awareness'
import * as Y from 'yjs'
import { SECRET, team } from './devices.js'

/** A device's log, without a provider. */
const rawLogs = (config) =>
  closing(
    new LogSet(config, { name: 'skep/yjs', decode: ({ payload }) => decodeRecord(payload), needs: (r) => r.needs }),
  )
const lengthOf = ({ config, signer }) => rawLogs(config).logOf(signer.address).length()

/** Text that does not compress. */
function noise(length, seed = 1) {
  const random = seededRandom(seed)
  return Array.from({ length }, () => String.fromCharCode(33 + random.int(90))).join('')
}

describe('sharing', () => {
  test.for([
    ['private', SECRET],
    ['public', undefined],
  ])('two people type at once in a %s document, one of them offline for a while', async ([, secret]) => {
    const { signers, device } = await team(2, { secret })
    const [alice, bob] = await Promise.all(signers.map((signer) => device(signer)))
    await alice.type('bees')
    await bob.shows('bees')

    await bob.offline()
    await Promise.all([alice.type(' swarm'), bob.type('Honey', 0)])
    bob.online()

    for (const one of [alice, bob, await device()]) await one.shows('Honeybees swarm')
    expect([alice.problems, bob.problems]).toEqual([[], []])
  })

  test('a relay sees neither the text nor the name, in what it stores or in what it passes on', async () => {
    const { relay, signers, device } = await team(1)
    const store = closing(await openStore())
    const [remote, passed] = [relay.asRemote(), []]
    const link = store.connect({ ...remote, publish: (message) => passed.push(message.payload) })
    const alice = await device(signers[0], { store, online: false, name: 'diary' })
    alice.provider.awareness.setLocalStateField('user', { name: 'Marjoram' })
    await alice.type('Marjoram')
    await alice.type(`Marjoram ${noise(9000)}`)
    await link.flushed()
    await expect.poll(() => passed.length).toBeGreaterThan(1)

    const addresses = (await collect(relay.holds.entries())).flatMap(({ addresses }) => addresses)
    const stored = (await relay.getMany(addresses)).map(({ data }) => data)
    expect(stored.length).toBeGreaterThan(3)
    for (const bytes of [...stored, ...passed])
      expect(Buffer.from(bytes).toString('latin1')).not.toMatch(/Marjoram|diary/)
    expect((await device(undefined, { name: 'diary', secret: '11'.repeat(32) })).text.toString()).toBe('')
  })

  test('keystrokes share a record, and the others see each one before that is written', async () => {
    const { signers, device } = await team(2, { interval: 10_000 })
    const [alice, bob] = await Promise.all(signers.map((signer) => device(signer)))
    await alice.type('>')
    await bob.shows('>')
    for (const letter of 'hive') {
      alice.text.insert(alice.text.length, letter)
      await bob.shows(alice.text.toString())
    }
    expect([alice.provider.current.saved, await lengthOf(alice)]).toEqual([false, 1])

    await alice.provider.flush()
    expect([alice.provider.current.saved, await lengthOf(alice)]).toEqual([true, 2])
  })

  test('the status does not change in the middle of an edit, when an editor cannot be told', async () => {
    const { signers, device } = await team(1)
    const { provider, text } = await device(signers[0])
    const statuses = record(provider.status)
    text.insert(0, 'a')
    expect(statuses).toHaveLength(1)
    await provider.flush()
    expect(statuses.map(({ saved }) => saved)).toEqual([true, false, true])
  })

  test('what was seen of somebody who vanished before saving is saved by a writer who saw it', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'], shouldAdvanceTime: true })
    onTestFinished(() => vi.useRealTimers())
    const { signers, device } = await team(2, { interval: 10_000 })
    const [alice, bob] = await Promise.all(signers.map((signer) => device(signer)))
    await alice.type('last')
    await bob.shows('last')
    alice.text.insert(4, ' words')
    await bob.shows('last words')
    await alice.offline()

    await vi.advanceTimersByTimeAsync(21_000)
    await bob.send()
    expect((await device()).text.toString()).toBe('last words')
  })

  test('nobody but a writer can show an edit or a cursor', async () => {
    const { signers, device, everyone } = await team(2)
    const stranger = createSigner()
    const [alice, bob] = await Promise.all(signers.map((signer) => device(signer)))
    const mallory = await device(stranger, { list: [...everyone, { user: stranger.address }] })
    mallory.provider.awareness.setLocalStateField('user', { name: 'Alice' })
    await mallory.type('spam')
    await mallory.send()
    bob.provider.awareness.setLocalStateField('user', { name: 'Bob' })
    await expect.poll(() => alice.provider.memberOf(bob.doc.clientID)).toBe(bob.signer.address)
    await alice.provider.pull()
    expect([alice.text.toString(), alice.provider.awareness.getStates().size]).toEqual(['', 2])
  })

  test('a newcomer gets the cursors that there are, and a cursor goes with its provider', async () => {
    const { signers, device } = await team(2)
    const alice = await device(signers[0])
    alice.provider.awareness.setLocalStateField('user', { name: 'Alice' })
    const bob = await device(signers[1])
    bob.provider.awareness.setLocalStateField('user', { name: 'Bob' })
    const seenByBob = () => bob.provider.awareness.getStates().get(alice.doc.clientID)
    await expect.poll(seenByBob).toEqual({ user: { name: 'Alice' } })

    await alice.provider.close()
    await expect.poll(seenByBob, { timeout: 20_000 }).toBeUndefined()
  })

  test('maps, arrays, XML and undo work as with any provider', async () => {
    const { signers, device } = await team(2)
    const [alice, bob] = await Promise.all(signers.map((signer) => device(signer)))
    const undo = new Y.UndoManager(alice.text)
    const values = {
      nan: Number.NaN,
      big: 2n ** 60n,
      bytes: Uint8Array.of(1, 2),
      emoji: '🐝',
      nested: { list: [1, null] },
    }
    for (const [key, value] of Object.entries(values)) alice.doc.getMap('map').set(key, value)
    alice.doc.getXmlFragment('xml').push([new Y.XmlElement('hr')])
    await alice.type('mine ')
    await bob.shows('mine ')
    await bob.type('yours')
    await alice.shows('mine yours')

    undo.undo()
    await Promise.all([alice.send(), bob.send()])
    const { doc, text } = await device()
    expect([text.toString(), doc.getXmlFragment('xml').toString()]).toEqual(['yours', '<hr></hr>'])
    expect(doc.getMap('map').toJSON()).toEqual(values)
  })
})

describe('storage', () => {
  test('an edit made just before the store closes is there when it opens again, and is then sent', async () => {
    const { signers, device } = await team(1, { interval: 10_000 })
    const name = tempFolder()
    const before = await device(signers[0], { store: await openStore({ name }), online: false })
    await before.type('mid')
    before.text.insert(3, 'wo')
    await before.store.close()

    const after = await device(signers[0], { store: closing(await openStore({ name })) })
    expect(after.text.toString()).toBe('midwo')
    await after.send()
    expect((await device()).text.toString()).toBe('midwo')
    await expect.poll(() => collect(after.store.private.entries('skep/secret/stash'))).toEqual([])
  })

  test('a rescued edit that builds on what has yet to come is saved once that is here', async () => {
    const { signers, device } = await team(2)
    const [alice, bob] = [await device(signers[0], { online: false }), await device(signers[1])]
    await bob.type('honey')
    await bob.send()
    const lostPage = new Y.Doc()
    Y.applyUpdate(lostPage, Y.encodeStateAsUpdate(bob.doc))
    lostPage.getText().insert(5, 'comb')
    await alice.provider.close()
    const stash = new Stash(alice.store, `${alice.provider.hold}/${signers[0].address}`)
    await stash.open()
    stash.add(Y.encodeStateAsUpdate(lostPage, Y.encodeStateVector(bob.doc)))
    await expect.poll(() => collect(alice.store.private.entries('skep/secret/stash'))).toHaveLength(1)
    await alice.open()
    await alice.provider.flush()

    alice.online()
    await alice.shows('honeycomb')
    await alice.send()

    expect((await device()).text.toString()).toBe('honeycomb')
  })

  test("what was read is there offline, after the store's cache is emptied", async () => {
    const { signers, device } = await team(1)
    const alice = await device(signers[0])
    await alice.type(noise(20_000))
    await alice.type('!')
    await alice.send()
    const reader = await device()
    await expect.poll(async () => (await reader.store.stats()).cachedChunks).toBe(0)
    await reader.provider.close()
    await reader.offline()
    await reader.store.collect()
    expect((await reader.open()).text.toString()).toBe(alice.text.toString())
  })

  test('a long history opens from a few chunks, and replaced snapshots are let go', async () => {
    const { relay, signers, device } = await team(1)
    const alice = await device(signers[0])
    const random = seededRandom(7)
    for (let i = 0; i < 300; i++) {
      if (i % 3 === 2) alice.text.delete(random.int(alice.text.length - 30), 30)
      await alice.type(noise(100, i), random.int(alice.text.length + 1))
    }
    await alice.send()

    const [store, spy] = [closing(await openStore()), spyRemote(relay)]
    store.connect(spy)
    expect((await device(undefined, { store, online: false })).text.toString()).toBe(alice.text.toString())
    expect((await store.stats()).chunks).toBeLessThan(50)
    await expect.poll(async () => (await alice.store.holds.list(`${alice.provider.hold}/parts`)).length).toBeLessThan(5)
  })

  test("a newcomer's first edit does not store the document again, and its log stands alone", async () => {
    const { relay, signers, everyone, device } = await team(2)
    const alice = await device(signers[0])
    await alice.type(noise(100_000))
    await alice.send()
    const before = await relay.stats()
    const bob = await device(signers[1])
    await bob.type('!')
    await bob.send()
    expect((await relay.stats()).bytes - before.bytes).toBeLessThan(1000)

    const alone = closing(await openStore())
    await bob.store.connect(alone).flushed()
    const reader = await device(undefined, { store: alone, online: false, list: everyone.slice(1) })
    expect(reader.text.toString()).toBe(bob.text.toString())
  })

  test('two tabs share one log, through many checkpoints', async () => {
    const { signers, device } = await team(1)
    const one = await device(signers[0])
    const two = await device(signers[0], { store: one.store, online: false })
    for (let i = 0; i < 30; i++) await Promise.all([one.type('a'.repeat(200)), two.type('b'.repeat(200), 0)])
    await one.send()
    expect([...(await device()).text.toString()].sort().join('')).toBe('a'.repeat(6000) + 'b'.repeat(6000))
  })

  test('a document that has content is saved, and not again when it is handed over again', async () => {
    const { signers, device } = await team(1)
    const alice = await device(signers[0])
    await alice.provider.close()
    const doc = new Y.Doc()
    doc.getText().insert(0, 'from elsewhere')
    doc.getText().delete(0, 5)
    await new SkepProvider(doc, alice.config).close()
    await alice.open(doc)
    await alice.send()
    expect([(await device()).text.toString(), await lengthOf(alice)]).toEqual(['elsewhere', 1])
  })

  test('dropping gives the space back, and a later edit continues from the relay', async () => {
    const { signers, device } = await team(1)
    const alice = await device(signers[0])
    const long = noise(20_000)
    await alice.type(long)
    await alice.send()
    await alice.provider.drop()
    await alice.store.collect()
    expect((await alice.store.stats()).chunks).toBe(0)

    await alice.open()
    await alice.type('!')
    await alice.send()
    expect((await device()).text.toString()).toBe(`${long}!`)
  })

  test('one key that wrote on three devices loses nothing, and the forks settle by themselves', async () => {
    const { signers, device } = await team(1)
    const first = await device(signers[0])
    await first.type('.')
    await first.send()
    const devices = [first, await device(signers[0]), await device(signers[0])]
    for (const [n, one] of devices.entries()) {
      await one.offline()
      for (let i = 0; i < 3 + 9 * n; i++) await one.type('abc'[n].repeat(300))
    }
    for (const one of devices) one.online()

    const all = `.${'a'.repeat(900)}${'b'.repeat(3600)}${'c'.repeat(6300)}`
    const sorted = ({ text }) => [...text.toString()].sort().join('')
    for (const one of [...devices, await device()]) await expect.poll(() => sorted(one) === all).toBe(true)
    for (const one of devices) await expect.poll(() => one.provider.forks()).toEqual([])
    await first.type('!')
    await first.send()
    await (await device()).shows(first.text.toString())
  })
})

describe('failures', () => {
  test("a writer's bad records are reported, and its good ones and the others' go on", async () => {
    const { signers, device } = await team(2)
    const [alice, bob] = await Promise.all(signers.map((signer) => device(signer)))
    await bob.type('one ')
    await alice.shows('one ')
    const mark = { session: 1, serial: 1 }
    const payloads = [Uint8Array.of(9), encodeRecord({ needs: 2, mark, parts: [], update: Uint8Array.of(1, 200) })]
    for (const [i, payload] of payloads.entries()) {
      await rawLogs(bob.config).append(() => [{ payload }])
      await expect.poll(() => alice.problems.length).toBeGreaterThan(i)
    }
    await bob.type('two')
    await bob.send()

    for (const one of [alice, await device()]) await one.shows('one two')
    const problems = alice.problems.map(({ code, details }) => `${code} ${details.user === bob.signer.address}`)
    expect(new Set(problems)).toEqual(new Set(['UNSUPPORTED_VERSION true', 'MALFORMED true']))
  })

  test('a snapshot that nobody has is reported, and is taken in when it comes', async () => {
    const { relay, signers, device } = await team(2)
    const [alice, bob] = [await device(signers[0]), await device(signers[1], { online: false })]
    await bob.type(noise(9000))
    await bob.store.connect(relay, { push: [`${bob.provider.hold}/${bob.signer.address}`] }).flushed()
    await expect.poll(() => alice.problems[0]?.code).toBe('CHUNK_MISSING')
    await alice.type('>')
    await alice.send()
    const late = await device()
    expect(late.text.toString()).toBe('>')

    const addresses = (await collect(bob.store.holds.entries())).flatMap(({ addresses }) => addresses)
    await relay.putMany(await bob.store.getMany(addresses))
    for (const one of [alice, late]) await expect.poll(() => one.text.length).toBe(9001)
  })

  test('a new device does not take a failing relay for an empty document', async () => {
    const { relay, signers, device } = await team(1)
    const alice = await device(signers[0])
    await alice.type('here')
    await alice.send()
    const [store, spy, doc] = [closing(await openStore()), spyRemote(relay), new Y.Doc()]
    spy.mode = 'failing'
    store.connect(spy)
    const provider = closing(new SkepProvider(doc, { ...alice.config, store, signer: undefined }))
    await expect.poll(() => provider.current).toMatchObject({ loaded: false, error: { code: 'REMOTE_FAILED' } })

    spy.mode = 'working'
    await provider.whenLoaded
    expect([doc.getText().toString(), provider.current]).toEqual([
      'here',
      { loaded: true, writable: false, saved: true },
    ])
  })

  test('pull tells an empty document from one that nobody could be asked for', async () => {
    const { device } = await team(1)
    const reader = await device(undefined, { online: false })
    await expect(reader.provider.pull()).rejects.toMatchObject({ code: 'UNREACHABLE' })
    reader.online()
    await expect(reader.provider.pull()).resolves.toBeUndefined()
  })

  test("a reader's edit is refused at once", async () => {
    const { provider, text } = await (await team(1)).device()
    text.insert(0, 'no')
    await Promise.resolve()
    expect(provider.current).toMatchObject({ writable: false, saved: false, error: { code: 'NOT_AUTHORIZED' } })
    await expect(provider.flush()).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
  })

  test('a wallet that has declined is not asked again until the app flushes', async () => {
    const { signers, device } = await team(1)
    let [prompts, agrees] = [0, false]
    const sign = async (message) => {
      prompts++
      if (agrees) return signers[0].sign(message)
      throw new Error('User rejected the request.')
    }
    const alice = await device({ address: signers[0].address, sign })
    alice.text.insert(0, 'a')
    // One for the record, and one for the key of the messages.
    await expect.poll(() => [prompts, alice.provider.current.error?.message]).toEqual([2, 'User rejected the request.'])
    alice.text.insert(1, 'b')
    await alice.provider.pull()

    agrees = true
    await alice.send()
    expect([prompts, alice.provider.current.error, (await device()).text.toString()]).toEqual([3, undefined, 'ab'])
  })

  test('arguments that would have no effect are refused by name', async () => {
    const { config } = await (await team(1)).device()
    const open =
      (more, doc = new Y.Doc()) =>
      () =>
        new SkepProvider(doc, { ...config, ...more })
    const other = new Y.Doc()
    onTestFinished(() => other.destroy())
    expect(open({}, {})).toThrow(/must be a Y.Doc/)
    expect(open({}, { getText() {} })).toThrow(/another copy of Yjs/)
    expect(open({ name: undefined })).toThrow(/name must be text/)
    expect(open({ password: 'hunter2' })).toThrow(/"password"/)
    expect(open({ url: 'ws://127.0.0.1' })).toThrow(/"url"/)
    expect(open({ connect: false })).toThrow(/"connect"/)
    expect(open({ interval: -1 })).toThrow(/interval/)
    expect(open({ awareness: new Awareness(other) })).toThrow(/same document/)
  })

  test('it stops with its document, having saved the last edit', async () => {
    const { signers, device } = await team(1, { interval: 10_000 })
    const alice = await device(signers[0])
    await alice.type('a')
    alice.text.insert(1, 'b')
    alice.doc.destroy()
    await alice.provider.close()
    await expect(alice.provider.flush()).rejects.toMatchObject({ code: 'CLOSED' })
    await alice.link.flushed()
    expect((await device()).text.toString()).toBe('ab')
  })
})
