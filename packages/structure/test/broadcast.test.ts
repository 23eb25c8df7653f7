import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { Broadcast } from '@skep/structure'
import { closing, record } from '@skep/testing'
import { expect, test } from 'vitest'

const SECRET = '5e'.repeat(32)

/** Gives a broadcast on a device of its own, which reaches the others through a relay. */
async function room() {
  const relay = closing(await openStore())
  return async (more = {}, purpose = 'typing') => {
    const [store, signer] = [closing(await openStore()), createSigner()]
    store.connect(relay)
    const broadcast = new Broadcast({ store, name: 'chat', signer, secret: SECRET, ...more }, purpose)
    const heard = record(broadcast.messages)
    return {
      address: signer.address,
      say: (text) => broadcast.send(encodeUtf8(text)),
      heard: () => heard.map(({ user, payload }) => [user, decodeUtf8(payload)]),
    }
  }
}

test('the others hear messages in order and with their sender, who does not hear its own', async () => {
  const join = await room()
  const [alice, bob] = [await join(), await join()]
  await Promise.all(['one', 'two', 'three'].map(alice.say))
  await expect.poll(bob.heard).toEqual(['one', 'two', 'three'].map((text) => [alice.address, text]))
  await bob.say('four')
  await expect.poll(alice.heard).toEqual([[bob.address, 'four']])
})

test('another name, purpose or secret is another conversation', async () => {
  const join = await room()
  const others = [
    join({ name: 'news' }),
    join({}, 'cursors'),
    join({ secret: '11'.repeat(32) }),
    join({ secret: undefined }),
  ]
  const [alice, bob] = [await join(), await join()]
  for (const other of await Promise.all(others)) await other.say('elsewhere')
  await alice.say('here')
  await expect.poll(bob.heard).toEqual([[alice.address, 'here']])
})

test('after a key has changed, whoever has only the old one neither hears nor is heard', async () => {
  const join = await room()
  const keyring = (fill) => ({ locator: new Uint8Array(32), current: new Uint8Array(32).fill(fill), keyOf() {} })
  const [alice, bob, mallory, accomplice] = await Promise.all(
    [2, 2, 1, 1].map((fill) => join({ secret: keyring(fill) })),
  )
  await mallory.say('old')
  await alice.say('new')
  await accomplice.say('old too')
  await expect.poll(bob.heard).toEqual([[alice.address, 'new']])
  await expect.poll(mallory.heard).toEqual([[accomplice.address, 'old too']])
})

test('a wallet is asked once for any number of messages, and without a signer nothing is sent', async () => {
  const [join, key] = [await room(), createSigner()]
  let prompts = 0
  const wallet = await join({ signer: { address: key.address, sign: (message) => ++prompts && key.sign(message) } })
  await Promise.all(['a', 'b', 'c'].map(wallet.say))
  expect(prompts).toBe(1)
  await expect((await join({ signer: undefined })).say('a')).rejects.toMatchObject({ code: 'NOT_AUTHORIZED' })
})
