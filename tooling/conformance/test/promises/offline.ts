import { expect } from 'vitest'
import { createGroup, many, promise, quiet } from '../group.js'

export function promiseOffline(subject) {
  promise('a live reader that begins offline, with an emptied cache, catches up once it is connected', async () => {
    const { alice, bob } = await createGroup(subject)
    await alice.write('one', 'two')
    await alice.sync()
    await bob.sync()
    await bob.store.collect()
    await bob.handle.common.close()
    await bob.open()
    const heard = bob.listen()
    await quiet()

    bob.connect()
    await quiet()

    expect(heard.toSorted()).toEqual(['one', 'two'])
  })

  promise('two calls at once to keep it offline both resolve', async () => {
    const { alice, bob } = await createGroup(subject)
    await alice.write('first')
    await alice.sync()
    bob.connect()
    const { common } = bob.handle

    await Promise.all([common.keepOffline(), common.keepOffline()])
    await bob.disconnect()
    await bob.store.collect()

    expect(await bob.read()).toEqual(['first'])
  })

  const long = `long ${'word '.repeat(2000)}`

  promise('one call fetches all of it, and keeps it current', async () => {
    const { alice, bob, device } = await createGroup(subject)
    const texts = [long, ...many('early', 34)]
    await alice.write(...texts)
    await alice.sync()
    const reader = await device()

    await reader.handle.common.keepOffline()
    await bob.write('later')
    await bob.sync()
    await quiet()
    await reader.disconnect()
    await reader.store.collect()

    await reader.open()
    expect(await reader.read()).toEqual([...texts, 'later'].sort())
  })

  promise("a device that has caught up with its own key's log can write to it offline", async () => {
    const { alice, device, expectEverywhere } = await createGroup(subject)
    await alice.write(long, 'second')
    await alice.sync()
    const phone = await device(alice.signer)
    await phone.write('online')
    await phone.sync()
    await phone.store.collect()

    await phone.open()
    await phone.write('offline')

    await expectEverywhere([long, 'second', 'online', 'offline'], [phone])
    expect(await phone.handle.common.forks()).toEqual([])
  })
}
