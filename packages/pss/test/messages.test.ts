import { LARGEST_MESSAGE, stringToTopic } from '@skep/pss'
import { createSigner } from '@skep/secp256k1'
import { pattern, record } from '@skep/testing'
import { lastValueFrom, toArray } from 'rxjs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { bareNode, newPeer, pair, TOPIC, texts } from './setup.js'

const SECRET = '5a'.repeat(32)

test('derives topics as Swarm does', () => {
  expect(['', 'größe'].map(stringToTopic)).toEqual(['e3b0c442', 'd353a267'])
})

test('an asymmetric message reaches only the holder of the key, and names its sender', async () => {
  const [alice, bob] = await pair()
  const [got, own] = [record(bob.subscribe(TOPIC)), record(alice.subscribe(TOPIC))]

  await alice.send({ publicKey: createSigner().publicKey }, TOPIC, 'for another key')
  await alice.send({ publicKey: bob.publicKey }, stringToTopic('other'), 'on another topic')
  await alice.send({ publicKey: bob.publicKey, address: alice.baseAddr }, TOPIC, 'to another address')
  await alice.send({ publicKey: alice.publicKey }, TOPIC, 'to myself')
  await alice.send({ publicKey: bob.publicKey, anonymous: true }, TOPIC, 'guess who')
  alice.keys.setPeerPublicKey(bob.node.signer.publicKey, `0x${TOPIC.toUpperCase()}`, bob.baseAddr.slice(0, 2))
  await alice.sendAsym(bob.publicKey, TOPIC, 'hello')
  await alice.sendAsym(bob.publicKey, TOPIC, 'hello')

  await expect.poll(() => texts(got)).toEqual(['guess who', 'hello', 'hello'])
  expect(got.map(({ from }) => from === alice.publicKey)).toEqual([false, true, true])
  expect(own).toEqual([])
})

test('a symmetric message opens with a key registered for decryption, or with the secret of a subscription', async () => {
  const [alice, bob] = await pair()
  const [plain, withSecret] = [record(bob.subscribe(TOPIC)), record(bob.subscribe(TOPIC, { secret: SECRET }))]
  const id = alice.keys.setSymmetricKey(SECRET, TOPIC, bob.baseAddr)
  bob.keys.setSymmetricKey(SECRET, TOPIC, '', false)
  await alice.sendSym(id, TOPIC, 'one')
  await expect.poll(() => texts(withSecret)).toEqual(['one'])

  const keyId = bob.keys.setSymmetricKey(SECRET, TOPIC)
  await alice.sendSym(id, TOPIC, 'two')

  await expect.poll(() => texts(plain)).toEqual(['two'])
  expect(plain[0]).toMatchObject({ kind: 'symmetric', keyId })
  expect(texts(withSecret)).toEqual(['one', 'two'])
  expect(bob.keys.setSymmetricKey(SECRET, TOPIC)).toBe(keyId)
})

test('raw messages and those for the neighbourhood go only to subscriptions that ask', async () => {
  const [alice, bob] = await pair()
  const [plain, raw, near] = [{}, { raw: true }, { raw: true, neighbourhood: true }].map((options) =>
    record(bob.subscribe(TOPIC, options)),
  )
  await alice.sendRaw(alice.baseAddr, TOPIC, 'nearby')
  await alice.sendRaw(bob.baseAddr, TOPIC, 'here')

  await expect.poll(() => texts(near)).toEqual(['nearby', 'here'])
  expect([texts(plain), texts(raw)]).toEqual([[], ['here']])
})

test('a long topic can be its own secret, and a lone node can hear its echo', async () => {
  const alone = await newPeer()
  const topic = 'ab'.repeat(32)
  const got = record(alone.subscribe(topic, { secret: topic }))
  await alone.send({ secret: topic }, topic, 'echo', { echo: true })
  expect(texts(got)).toEqual(['echo'])
})

test('carries the largest message, and a burst of small ones', async () => {
  const [alice, bob] = await pair()
  const got = record(bob.subscribe(TOPIC, { raw: true }))
  const large = pattern(LARGEST_MESSAGE)
  await alice.send({ publicKey: bob.publicKey, address: bob.baseAddr }, TOPIC, large)
  await Promise.all(Array.from({ length: 2000 }, (_, i) => alice.sendRaw('', TOPIC, `${i}`)))

  await expect.poll(() => got.length).toBe(2001)
  expect(Buffer.compare(got[0].payload, large)).toBe(0)
})

test('says why a message cannot be sent', async () => {
  const alone = await newPeer()
  const codeOf = (sending) => sending.catch(({ code }) => code)
  expect(await codeOf(alone.sendRaw('', TOPIC, ''))).toBe('INVALID_ARGUMENT')
  expect(await codeOf(alone.sendRaw('00'.repeat(33), TOPIC, 'x'))).toBe('INVALID_ARGUMENT')
  expect(await codeOf(alone.sendRaw('', 'chat', 'x'))).toBe('INVALID_ARGUMENT')
  expect(await codeOf(alone.sendRaw('', TOPIC, 'x', { ttl: 300_001 }))).toBe('INVALID_ARGUMENT')
  expect(await codeOf(alone.send({ publicKey: '1234' }, TOPIC, 'x'))).toBe('INVALID_ARGUMENT')
  expect(await codeOf(alone.send({}, TOPIC, 'x'))).toBe('INVALID_ARGUMENT')
  expect(await codeOf(alone.sendRaw('', TOPIC, new Uint8Array(LARGEST_MESSAGE + 1)))).toBe('LIMIT_EXCEEDED')
  expect(await codeOf(alone.sendAsym(alone.publicKey, TOPIC, 'x'))).toBe('NOT_FOUND')
  expect(await codeOf(alone.sendSym('00', TOPIC, 'x'))).toBe('NOT_FOUND')
  await expect(alone.sendRaw('', TOPIC, 'x')).rejects.toThrow('no other node is connected')
  await bareNode([alone])
  await expect(alone.sendRaw('', TOPIC, 'x')).rejects.toThrow('Check that they run pss')
})

test('closes with its node', async () => {
  const alone = await newPeer()
  const all = lastValueFrom(alone.subscribe(TOPIC).pipe(toArray()))
  await alone.node.close()
  expect(await all).toEqual([])
  await expect(alone.sendRaw('', TOPIC, 'x')).rejects.toMatchObject({ code: 'CLOSED' })
})

async function acquainted() {
  const [alice, bob] = await pair()
  alice.keys.setPeerPublicKey(bob.publicKey, TOPIC, bob.baseAddr)
  bob.keys.setPeerPublicKey(alice.publicKey, TOPIC, alice.baseAddr)
  bob.handshakes.accept(TOPIC)
  return [alice, bob]
}

test('a handshake gives keys for both directions, and each is wiped after 256 messages', async () => {
  const [alice, bob] = await acquainted()
  const [atAlice, atBob] = [record(alice.subscribe(TOPIC)), record(bob.subscribe(TOPIC))]
  const [key] = await alice.handshakes.start(bob.publicKey, TOPIC)
  const { incoming, outgoing } = bob.handshakes.keys(alice.publicKey, TOPIC)

  await bob.sendSym(outgoing[0], TOPIC, 'back')
  await expect(bob.sendSym(incoming[0], TOPIC, 'x')).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  for (let i = 0; i < 256; i++) await alice.sendSym(key, TOPIC, `${i}`)

  await expect.poll(() => [atAlice.length, atBob.length]).toEqual([1, 256])
  expect(atBob[255]).toMatchObject({ from: alice.publicKey, keyId: incoming[0] })
  expect(bob.handshakes.describe(outgoing[0])).toEqual({ publicKey: alice.publicKey, capacity: 255 })
  await expect(alice.sendSym(key, TOPIC, 'spent')).rejects.toMatchObject({ code: 'NOT_FOUND' })
  expect(bob.handshakes.keys(alice.publicKey, TOPIC).incoming).toEqual(incoming.slice(1))
})

test('handshakes that cross both work, and only the last few are kept', async () => {
  const [alice, bob] = await acquainted()
  alice.handshakes.accept(TOPIC)
  const [atAlice, atBob] = [record(alice.subscribe(TOPIC)), record(bob.subscribe(TOPIC))]
  const [[hers], [his]] = await Promise.all([
    alice.handshakes.start(bob.publicKey, TOPIC),
    bob.handshakes.start(alice.publicKey, TOPIC),
  ])
  await Promise.all([alice.sendSym(hers, TOPIC, 'hers'), bob.sendSym(his, TOPIC, 'his')])
  await expect.poll(() => [texts(atAlice), texts(atBob)]).toEqual([['his'], ['hers']])

  for (let i = 0; i < 8; i++) await alice.handshakes.start(bob.publicKey, TOPIC)
  expect(bob.handshakes.keys(alice.publicKey, TOPIC).incoming).toHaveLength(16)
})

test('keys from a handshake are wiped after an hour', async () => {
  const [alice, bob] = await acquainted()
  const timers = vi.spyOn(globalThis, 'setTimeout')
  onTestFinished(() => timers.mockRestore())
  await alice.handshakes.start(bob.publicKey, TOPIC)
  for (const [fire, after] of timers.mock.calls) if (after >= 3_600_000 && after <= 3_900_000) fire()
  expect(alice.handshakes.keys(bob.publicKey, TOPIC)).toEqual({ incoming: [], outgoing: [] })
})

test('a stranger gets no handshake and costs no memory', async () => {
  const [alice, bob] = await acquainted()
  bob.keys.removePeerPublicKey(alice.publicKey, TOPIC)
  await expect(alice.handshakes.start(bob.publicKey, TOPIC, { timeout: 100 })).rejects.toThrow('did not answer')
  await expect.poll(() => bob.stats().received).toBe(1)
  expect(bob.handshakes.keys(alice.publicKey, TOPIC)).toEqual({ incoming: [], outgoing: [] })
})
