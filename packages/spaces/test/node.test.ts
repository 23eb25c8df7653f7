import { connect } from '@skep/network'
import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import { closing, record } from '@skep/testing'
import { expect, test } from 'vitest'
import { world } from './world.js'

test('through a node, people join, link, see each other and are removed, with no call of sync', async () => {
  const node = closing(await startNode({ store: closing(await openStore()) }))
  const address = node.addresses.find((one) => one.includes('/ws'))
  const { blank, admit } = await world()
  const device = async (options) => {
    const one = await blank(null)
    const connection = closing(connect(one.store, address))
    return Object.assign(one, { send: () => connection.flushed() }).open(options)
  }
  const ann = await device({ name: 'ann' })
  ann.space = await ann.account.createSpace({ name: 'Hives' })
  const bob = await admit(ann, await device({ name: 'bob' }))
  const phone = await (await device({ deviceInvite: await bob.account.createDeviceInvite() })).openSpace(ann.space.id)
  await phone.write('by the phone')

  const others = record(ann.space.presence.others)
  phone.space.presence.set('here')
  await expect.poll(() => others.at(-1)).toMatchObject([{ member: bob.id, device: phone.account.device }])

  await ann.space.removeMember(bob.id)
  await ann.write('secret')
  await expect.poll(() => [bob.space.role, phone.space.role]).toEqual([undefined, undefined])
  expect([await ann.read(), await bob.read()]).toEqual([['by the phone', 'secret'], ['by the phone']])

  const recovered = await (await device({ recoveryPhrase: ann.account.recoveryPhrase })).openSpace(ann.space.id)
  expect(await recovered.read()).toEqual(['by the phone', 'secret'])
})
