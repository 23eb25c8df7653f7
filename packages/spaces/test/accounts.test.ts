import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createSigner } from '@skep/secp256k1'
import { createMnemonic } from '@skep/secp256k1/hd'
import { hasAccount, openAccount } from '@skep/spaces'
import { exportArchive, importArchive, openStore } from '@skep/store'
import { closing, collect, record, spyRemote, tempFolder } from '@skep/testing'
import { describe, expect, test, vi } from 'vitest'
import { failure, keysOf, setClock, world } from './world.js'

const namesOf = async ({ account }) => (await account.listDevices()).map(({ name }) => name)

describe('the first use', () => {
  test('makes one account with one device, however many tabs begin at once', async () => {
    const store = closing(await openStore())
    expect(await hasAccount(store)).toBe(false)
    const tabs = await Promise.all([1, 2, 3].map(async () => closing(await openAccount({ store, name: 'Ann' }))))
    const seen = tabs.map(({ id, device, recoveryPhrase, name }) => ({ id, device, recoveryPhrase, name }))
    expect(seen).toEqual(Array(3).fill({ ...seen[0], name: 'Ann' }))
    expect(await tabs[2].listDevices()).toMatchObject([{ id: tabs[0].device, isThis: true }])
    expect(await hasAccount(store)).toBe(true)

    const spaces = record(tabs[1].spaces)
    const { id } = await tabs[0].createSpace({ name: 'Hives' })
    await expect.poll(() => spaces).toEqual([[], [{ id, name: 'Hives' }]])
  })

  test('keeps the phrase out of exports, and off the disk once it is forgotten', async () => {
    const name = tempFolder()
    const store = await openStore({ name })
    const account = await openAccount({ store })
    const words = account.recoveryPhrase
    const { id } = await account.createSpace()
    expect(Buffer.concat(await collect(exportArchive(store))).includes(words)).toBe(false)
    const isOnDisk = () =>
      readdirSync(name, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .some((entry) => readFileSync(join(entry.parentPath, entry.name)).includes(words.slice(0, 24)))
    expect(isOnDisk()).toBe(true)
    await account.forgetRecoveryPhrase()
    await store.close()
    expect(isOnDisk()).toBe(false)
    await expect(account.listSpaces()).rejects.toMatchObject(failure('CLOSED'))

    const again = closing(await openAccount({ store: closing(await openStore({ name })) }))
    expect([again.id, again.recoveryPhrase, (await again.openSpace(id.toUpperCase())).role]).toEqual([
      account.id,
      undefined,
      'owner',
    ])
  })

  test('refuses what it would otherwise ignore', async () => {
    const store = closing(await openStore())
    const phrase = createMnemonic()
    for (const more of [
      { phrase },
      { recoveryPhrase: phrase, wallet: createSigner() },
      { name: 5 },
      { store: undefined },
      { deviceInvite: '' },
    ])
      await expect(openAccount({ store, ...more })).rejects.toMatchObject(failure('INVALID_ARGUMENT'))
    await expect(openAccount({ store, recoveryPhrase: '' })).rejects.toMatchObject(failure('INVALID_MNEMONIC'))
    expect(await hasAccount(store)).toBe(false)
  })
})

describe('devices', () => {
  test('a linked one has all spaces, old and new, under the same name', async () => {
    const { team, link, settle } = await world()
    const { ann, bob } = await team({ bob: 'writer' })
    await ann.write('before')
    const phone = await link(bob, 'phone')
    expect([phone.id, phone.account.name, phone.account.recoveryPhrase]).toEqual([bob.id, 'bob', undefined])
    await phone.write('by phone')
    const { id } = await phone.account.createSpace({ name: 'Diary' })
    await phone.account.setName('Robert')
    await ann.space.setName('Bees')
    await settle()
    expect(await bob.account.listSpaces()).toEqual([
      { id: ann.space.id, name: 'Bees' },
      { id, name: 'Diary' },
    ])
    expect((await bob.account.openSpace(id)).role).toBe('owner')
    expect(await bob.account.listDevices()).toMatchObject([
      { isThis: true },
      { name: 'phone', linkedBy: bob.account.device },
    ])
    expect((await ann.space.listMembers())[1]).toMatchObject({
      name: 'Robert',
      devices: [bob.account.device, phone.account.device],
    })
    expect(await phone.read()).toEqual(['before', 'by phone'])
    expect(ann.space.memberOf(phone.space.signer.address)).toBe(bob.id)
  })

  test('an unlinked one reads, writes and learns no more, and can be linked again', async () => {
    const { team, link, settle } = await world()
    const { ann, bob } = await team({ bob: 'admin' })
    await bob.account.forgetRecoveryPhrase()
    const phone = await link(bob, 'phone')
    await phone.write('kept')
    await phone.space.setName('Renamed by the phone')
    await settle()
    await expect(phone.account.unlinkDevice(bob.account.device)).rejects.toMatchObject(
      failure('NOT_AUTHORIZED', /recovery phrase/),
    )
    await phone.offline()
    await bob.account.unlinkDevice(phone.account.device)
    await bob.account.createSpace({ name: 'Later' })
    await phone.write('too late')
    phone.online()
    await settle()
    await ann.write('secret')
    expect([ann.space.name, await ann.read()]).toEqual(['Renamed by the phone', ['kept', 'secret']])
    expect([await phone.read(), await phone.account.listSpaces()]).toMatchObject([['kept'], [{ id: ann.space.id }]])
    for (const attempt of [phone.write('no'), phone.account.createSpace(), phone.account.createDeviceInvite()])
      await expect(attempt).rejects.toMatchObject(failure('NOT_AUTHORIZED', /unlinked/))

    await phone.stop()
    await phone.open({ deviceInvite: await bob.account.createDeviceInvite(), deviceName: 'found' })
    await (await phone.openSpace(ann.space.id)).write('back')
    expect([await namesOf(bob), await phone.read()]).toEqual([
      ['', 'found'],
      ['back', 'kept', 'secret'],
    ])
  })

  test('an unlink is refused offline if it would undo a space that was never read here', async () => {
    const { person, link, relay } = await world()
    const ann = await person('ann')
    const phone = await link(ann)
    await ann.stop()
    await ann.offline()
    const space = await phone.account.createSpace({ name: 'By the phone' })
    await phone.send()
    for await (const { addresses } of phone.store.holds.entries(phone.account.hold))
      await ann.store.putMany(await phone.store.getMany(addresses))
    await ann.open()
    await expect(ann.account.unlinkDevice(phone.account.device)).rejects.toMatchObject(failure('UNREACHABLE'))
    ann.online(relay)
    await ann.account.unlinkDevice(phone.account.device)
    expect((await ann.account.openSpace(space.id)).name).toBe('By the phone')
  })

  test('a space that one had made is found, although it was unlinked offline before that was known', async () => {
    const { person, link, settle } = await world()
    const ann = await person('ann')
    const phone = await link(ann)
    await ann.offline()
    phone.space = await phone.account.createSpace({ name: 'By the phone' })
    await phone.write('kept')
    await ann.account.unlinkDevice(phone.account.device)
    ann.online()
    await settle()
    await (await ann.openSpace(phone.space.id)).write('secret')
    expect([await ann.read(), await phone.read(), phone.space.role]).toEqual([['kept', 'secret'], ['kept'], undefined])
  })

  test('a device invite works once, can be cancelled, and replaces only an unused account', async () => {
    const { person, blank } = await world()
    const [ann, visitor, bob] = [await person('ann'), await person('visitor'), await person('bob')]
    await bob.account.createSpace()
    const [deviceInvite, cancelled] = [await ann.account.createDeviceInvite(), await ann.account.createDeviceInvite()]
    await ann.account.cancelDeviceInvite(cancelled)
    await expect(visitor.open({ deviceInvite })).rejects.toMatchObject(failure('ALREADY_EXISTS'))
    await expect(bob.open({ deviceInvite, replaceUnused: true })).rejects.toMatchObject(failure('ALREADY_EXISTS'))
    expect((await visitor.open({ deviceInvite, replaceUnused: true })).id).toBe(ann.id)
    expect((await visitor.open({ deviceInvite })).account.recoveryPhrase).toBeUndefined()
    const stranger = await blank()
    await expect(stranger.open({ deviceInvite })).rejects.toMatchObject({ details: { reason: 'used' } })
    await expect(stranger.open({ deviceInvite: cancelled })).rejects.toMatchObject({ details: { reason: 'cancelled' } })
    expect([await hasAccount(stranger.store), await namesOf(ann)]).toEqual([false, ['', '']])
  })

  test('invites link 16 devices, and the phrase one more', async () => {
    const { person, link, blank } = await world()
    const ann = await person('ann')
    for (let count = 1; count < 16; count++) await (await link(ann)).stop()
    await expect(link(ann)).rejects.toMatchObject({ code: 'INVITE_REFUSED', details: { reason: 'full' } })
    expect(await namesOf(await (await blank()).open({ recoveryPhrase: ann.account.recoveryPhrase }))).toHaveLength(17)
  })
})

describe('the recovery phrase', () => {
  test('restores spaces, role and history after every device is lost, with nobody else online', async () => {
    const { team, blank, settle } = await world()
    const { ann, bob, xia } = await team({ bob: 'admin', xia: 'reader' })
    await bob.write('by bob')
    await ann.space.removeMember(xia.id)
    await ann.write('by ann')
    const own = await bob.account.createSpace({ name: 'Own' })
    await settle()
    const words = bob.account.recoveryPhrase.split(' ')
    for (const device of [ann, bob, xia]) await device.stop()

    const recoveryPhrase = Buffer.from(
      `\ufeff${words.map((word, i) => `${i + 1}. ${word.toUpperCase()}`).join('\r\n')}`,
      'utf16le',
    )
    const fresh = await (await blank()).open({ recoveryPhrase, deviceName: 'fresh' })
    await fresh.account.unlinkDevice(bob.account.device)
    // The phrase is not kept, so from here on the new device has only its own keys.
    await (await fresh.restart()).openSpace(ann.space.id)
    expect(fresh.account.recoveryPhrase).toBeUndefined()
    expect((await fresh.account.listSpaces()).map(({ id }) => id)).toEqual([ann.space.id, own.id])
    expect([fresh.space.role, await fresh.read(), await namesOf(fresh)]).toEqual([
      'admin',
      ['by ann', 'by bob'],
      ['fresh'],
    ])
    await fresh.write('anew')
    expect(await (await ann.restart()).read()).toEqual(['anew', 'by ann', 'by bob'])
    expect(await (await bob.restart()).read()).toEqual(['by ann', 'by bob'])
  })

  test('undoes what a thief linked, unlinked and wrote, and the key changes', async () => {
    const { team, link, blank, settle } = await world()
    const { ann, bob, cat } = await team({ bob: 'admin', cat: 'writer' })
    const { recoveryPhrase } = bob.account
    await bob.account.forgetRecoveryPhrase()
    const child = await link(bob, 'child')
    await bob.write('by the owner of the laptop')
    await child.write('by the child')
    await settle()

    setClock(1000)
    const since = Date.now()
    const accomplice = await link(bob, 'accomplice')
    await bob.account.unlinkDevice(child.account.device)
    await bob.space.removeMember(cat.id)
    for (const device of [bob, accomplice]) await device.write('by the thief')
    await settle()
    expect(child.space.role).toBeUndefined()

    const fresh = await (await blank()).open({ recoveryPhrase, deviceName: 'fresh' })
    await fresh.account.unlinkDevice(bob.account.device, { since })
    await settle()
    await child.write('after')
    expect(await namesOf(fresh)).toEqual(['child', 'fresh'])
    expect(await ann.roles()).toEqual({ ann: 'owner', bob: 'admin', cat: 'writer' })
    for (const device of [ann, cat, child])
      expect(await device.read()).toEqual(['after', 'by the child', 'by the owner of the laptop'])
    const current = (await keysOf(ann)).length
    for (const device of [bob, accomplice]) expect((await keysOf(device)).length).toBeLessThan(current)
    expect(await accomplice.read()).not.toContain('after')
  })

  test.each(['keeps both sides of a fork', 'keeps one'])(
    'links two devices at once, through a relay that %s',
    async (kind) => {
      const { team, blank, settle, relay } = await world()
      const { ann, bob } = await team({ bob: 'writer' })
      const { recoveryPhrase } = bob.account
      await bob.stop()
      const remote = () => (kind === 'keeps one' ? spyRemote(relay) : relay)
      await ann.offline()
      ann.online(remote())
      const twins = [await blank(null), await blank(null)]
      for (const [i, twin] of twins.entries()) {
        const reader = twin.store.connect(remote(), { push: 'none' })
        await (await twin.open({ recoveryPhrase, deviceName: `twin ${i}` })).openSpace(ann.space.id)
        await twin.write(`by twin ${i}`)
        await reader.close()
      }
      for (const twin of twins) twin.online(remote())
      await settle()
      await expect.poll(ann.read).toEqual(['by twin 0', 'by twin 1'])
      for (const twin of twins) await expect.poll(() => namesOf(twin)).toEqual(['', 'twin 0', 'twin 1'])
    },
  )

  test('makes no empty account where the real one cannot be found, and goes on after a failure', async () => {
    const { team, blank, relay } = await world()
    const { ann } = await team()
    const { recoveryPhrase } = ann.account
    await ann.stop()
    const fresh = await blank(null)
    await expect(fresh.open({ recoveryPhrase })).rejects.toMatchObject(failure('UNREACHABLE'))
    fresh.online(relay)
    await expect(fresh.open({ recoveryPhrase: createMnemonic() })).rejects.toMatchObject(failure('NOT_FOUND'))
    await expect(fresh.open({ recoveryPhrase: recoveryPhrase.replace(/ \w+$/, '') })).rejects.toMatchObject(
      failure('INVALID_MNEMONIC', /not 11/),
    )
    const putMany = fresh.store.putMany.bind(fresh.store)
    const crash = vi.spyOn(fresh.store, 'putMany').mockImplementation((chunks, options) => {
      return options.hold.startsWith('space/') && options.exclusive
        ? Promise.reject(new Error('crash'))
        : putMany(chunks, options)
    })
    await expect(fresh.open({ recoveryPhrase })).rejects.toThrow('crash')
    expect(await hasAccount(fresh.store)).toBe(false)
    crash.mockRestore()
    await (await fresh.open({ recoveryPhrase })).openSpace(ann.space.id)
    expect([fresh.space.role, await namesOf(fresh)]).toEqual(['owner', ['', '']])
    await expect(
      fresh.account.unlinkDevice(ann.account.device, { recoveryPhrase: createMnemonic() }),
    ).rejects.toMatchObject(failure('NOT_AUTHORIZED', /another account/))
  })
})

test('a wallet is asked once on each device, and gives the same account on all', async () => {
  const { blank, settle } = await world()
  const key = createSigner()
  const wallet = { address: key.address, sign: vi.fn((message) => key.sign(message)) }
  const laptop = await (await blank()).open({ wallet, name: 'ann' })
  laptop.space = await laptop.account.createSpace({ name: 'Hives' })
  for (const text of ['one', 'two']) await laptop.write(text)
  await laptop.stop()
  await laptop.open({ wallet })
  expect([wallet.sign.mock.calls.length, laptop.account.recoveryPhrase]).toEqual([1, undefined])
  await settle()

  const phone = await (await (await blank()).open({ wallet })).openSpace(laptop.space.id)
  expect([phone.id, phone.account.name, await phone.read()]).toEqual([laptop.id, 'ann', ['one', 'two']])
  await expect(phone.open({ wallet: createSigner() })).rejects.toMatchObject(failure('ALREADY_EXISTS'))
  await phone.send()
  await laptop.account.unlinkDevice(phone.account.device, { wallet })
  expect([wallet.sign.mock.calls.length, await namesOf(laptop)]).toEqual([3, ['']])
})

test('an unlink that only an unlinked device has told of takes one new key, and not one after another', async () => {
  const { blank, person, settle } = await world()
  const first = await person('ann')
  const { recoveryPhrase } = first.account
  await first.send()
  const second = await (await blank()).open({ recoveryPhrase })
  await settle()
  for (const device of [first, second]) await device.offline()
  await second.account.unlinkDevice(first.account.device)
  const third = await (await blank()).open({ recoveryPhrase })
  await third.account.unlinkDevice(second.account.device)
  await importArchive(third.store, exportArchive(second.store))
  await third.restart()

  await third.account.sync()
  const { chunks } = await third.store.stats()
  await third.account.sync()
  expect([(await third.store.stats()).chunks, await namesOf(third)]).toEqual([chunks, ['']])
})

describe('a device that is unlinked while its request to join is waiting', () => {
  /** Bob's phone has left a request for Ann, who is offline. Bob unlinks it on his laptop, which is offline too. */
  async function waiting() {
    const { team, person, link, settle } = await world()
    const { ann } = await team()
    const bob = await person('bob')
    const phone = await link(bob)
    const invite = await ann.space.createInvite()
    for (const device of [ann, bob]) await device.offline()
    await expect(phone.account.join(invite, { timeout: 0 })).rejects.toMatchObject(failure('TIMEOUT'))
    await expect.poll(() => collect(phone.store.private.entries('skep/invite'))).toHaveLength(1)
    await phone.send()
    await bob.account.unlinkDevice(phone.account.device)
    const devices = async () => (await ann.space.listMembers()).find(({ id }) => id === bob.id)?.devices
    return { ann, bob, phone, invite, settle, devices }
  }

  test.each([false, true])('tells the space once it is admitted (with a restart: %s)', async (restarts) => {
    const { ann, bob, phone, settle, devices } = await waiting()
    bob.online()
    await settle()
    if (restarts) await phone.restart()
    ann.online()
    await settle()
    await expect.poll(devices).toEqual([bob.account.device])
    expect(await phone.account.listSpaces()).toEqual([])
  })

  test('tells the space if it was admitted before it heard, and gets no later key', async () => {
    const { ann, bob, phone, invite, settle, devices } = await waiting()
    ann.online()
    phone.space = await phone.account.join(invite)
    await ann.write('early')
    await bob.stop()
    bob.online()
    await bob.send()
    await settle()
    expect(await devices()).toEqual([bob.account.device])
    await ann.write('secret')
    expect([phone.space.role, await phone.read()]).toEqual([undefined, ['early']])
  })

  test('is put out by a join from another device, if it never comes online again', async () => {
    const { ann, bob, phone, invite, settle, devices } = await waiting()
    await phone.stop()
    for (const device of [ann, bob]) device.online()
    await settle()
    expect(await devices()).toContain(phone.account.device)
    await bob.account.join(invite)
    expect(await devices()).toEqual([bob.account.device])
  })
})
