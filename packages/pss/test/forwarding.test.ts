import { createSigner } from '@skep/secp256k1'
import { record } from '@skep/testing'
import { expect, test } from 'vitest'
import { bareNode, handPeer, newPeer, PROTOCOL, pair, rawFrame, TOPIC, texts } from './setup.js'

const sum = (peers, count) => peers.reduce((total, peer) => total + peer.stats()[count], 0)

test('mirrors in a ring deliver once, also to and from a light node', async () => {
  const a = await newPeer()
  const b = await newPeer([a])
  const c = await newPeer([b])
  const d = await newPeer([c, a])
  const light = await newPeer([c], { light: true })
  const all = [a, b, c, d, light]
  const inboxes = all.map((peer) => record(peer.subscribe(TOPIC, { raw: true })))

  await a.send({ publicKey: light.publicKey, address: light.baseAddr }, TOPIC, 'down')
  await expect.poll(() => texts(inboxes[4])).toEqual(['down'])
  await light.sendRaw('', TOPIC, 'up')

  await expect.poll(() => sum(all, 'duplicate')).toBe(4)
  expect(inboxes.map(texts)).toEqual([['up'], ['up'], ['up'], ['up'], ['down']])
})

test('an overlay carries a message to its address, whole or partial, without telling every node', async () => {
  const keyed = (i) => ({ mode: 'overlay', signer: createSigner(i.toString(16).padStart(64, '0')) })
  const peers = [await newPeer([], keyed(1))]
  for (let i = 2; i <= 9; i++) peers.push(await newPeer([peers[0]], keyed(i)))
  const isSettled = ({ node }) => node.hive.suggest(peers.map((peer) => peer.node)).length === 0
  await expect.poll(() => peers.every(isSettled)).toBe(true)
  expect(peers.every(({ node }) => node.hive.depth === 0)).toBe(false)
  const inboxes = peers.map((peer) => record(peer.subscribe(TOPIC, { raw: true })))
  const [sender, ...others] = peers.toReversed()

  for (const { baseAddr } of others) await sender.sendRaw(baseAddr, TOPIC, 'whole')
  await expect.poll(() => inboxes.map((inbox) => inbox.length)).toEqual([...others.map(() => 1), 0])
  expect(sum(peers, 'received')).toBeLessThan(others.length ** 2)

  const prefixes = new Set(others.map(({ baseAddr }) => baseAddr.slice(0, 2)))
  for (const prefix of prefixes) await sender.sendRaw(prefix, TOPIC, 'partial')
  await sender.sendRaw('', TOPIC, 'everyone')
  await expect
    .poll(() => inboxes.map((inbox) => texts(inbox).sort()))
    .toEqual([...others.map(() => ['everyone', 'partial', 'whole']), []])
})

test('drops what is repeated, expired or dated too far ahead, and does not pass it on', async () => {
  const [alice, bob] = await pair()
  const [atAlice, atBob] = [alice, bob].map((peer) => record(peer.subscribe(TOPIC, { raw: true })))
  const writer = await (await handPeer(alice)).open()
  const once = rawFrame('once')
  const [late, early] = [-1, 3_600_000].map((offset) => rawFrame('no', { expires: Date.now() + offset }))
  await writer.write(Buffer.concat([once, once, late, early, rawFrame('last')]))

  await expect.poll(() => texts(atBob)).toEqual(['once', 'last'])
  expect(texts(atAlice)).toEqual(['once', 'last'])
  expect([alice.stats(), bob.stats()]).toMatchObject([
    { duplicate: 1, expired: 2 },
    { duplicate: 0, expired: 0 },
  ])
})

test.each(['publicKey', 'secret'])('a relay can neither read nor alter a message to a %s', async (kind) => {
  const [alice, bob] = [await newPeer(), await newPeer()]
  const [tap, mouth] = [await handPeer(alice), await handPeer(bob)]
  const topic = 'cd'.repeat(32)
  const got = record(bob.subscribe(topic, { secret: topic }))
  await alice.send({ [kind]: kind === 'secret' ? topic : bob.publicKey }, topic, 'private')
  await expect.poll(() => tap.heard().length).toBeGreaterThan(256)
  const frame = tap.heard()
  for (const hidden of [Buffer.from('private'), Buffer.from(topic, 'hex'), Buffer.from(alice.node.signer.publicKey)]) {
    expect(frame.includes(hidden)).toBe(false)
  }

  // The expiry, the nonce, the first byte of the body, and its last.
  const altered = [13, 20, 43, frame.length - 1].map((at) => frame.map((byte, i) => (i === at ? byte ^ 1 : byte)))
  await (await mouth.open()).write(Buffer.concat([...altered, frame]))
  await expect.poll(() => bob.stats().received).toBe(5)
  expect(texts(got)).toEqual(['private'])
})

test('a malformed envelope ends its stream and nothing else', async () => {
  const node = await newPeer()
  const got = record(node.subscribe(TOPIC, { raw: true }))
  const peer = await handPeer(node)
  const bad = [rawFrame('x', { version: 2 }), rawFrame(''), Buffer.from('ffffffff', 'hex'), Buffer.alloc(4)]
  for (const [i, bytes] of bad.entries()) {
    await (await peer.open()).write(Buffer.concat([bytes, rawFrame('behind it')]))
    await expect.poll(() => node.stats().malformed).toBe(i + 1)
  }
  await (await peer.open()).write(rawFrame('fine'))
  await expect.poll(() => texts(got)).toEqual(['fine'])
})

test('a peer that sends too much is refused, while others are heard and nothing is delivered twice', async () => {
  const node = await newPeer()
  const got = record(node.subscribe(TOPIC, { raw: true }))
  const writer = await (await handPeer(node)).open()
  const first = rawFrame('first')
  await writer.write(first)
  for (let i = 0; i < 101; i++) {
    await writer.write(Buffer.concat(Array.from({ length: 1000 }, () => rawFrame('x', { topic: '00000000' }))))
  }
  await writer.write(first)
  await expect.poll(() => node.stats()).toMatchObject({ received: 100_000, overflow: 1001, duplicate: 1 })

  await (await newPeer([node])).sendRaw('', TOPIC, 'quiet')
  await expect.poll(() => texts(got)).toEqual(['first', 'quiet'])
})

test('a peer that does not read holds up nobody, and only so much waits for it', async () => {
  const [alice, bob] = await pair()
  await (await bareNode([alice])).node.handle(PROTOCOL, () => {})
  const got = record(bob.subscribe(TOPIC, { raw: true }))
  for (let i = 1; i <= 24; i++) {
    await alice.sendRaw('', TOPIC, new Uint8Array(1 << 20))
    await expect.poll(() => got.length).toBe(i)
  }
  expect(alice.stats().sent).toBeLessThan(48)
})
