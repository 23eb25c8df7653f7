import { createMemoryBackend } from '@skep/shed'
import { openStore } from '@skep/store'
import { expect } from 'vitest'
import { createGroup, many, promise, quiet } from '../group.js'

export function promiseForks(subject) {
  /** Alice's laptop and phone have each written while the other could not know, and the laptop has sent first. */
  async function forked(phonesStore?) {
    const group = await createGroup(subject)
    const laptop = group.alice
    await laptop.write('first')
    await laptop.sync()
    const phone = await group.twinOf(laptop, phonesStore)
    await laptop.write('L1', 'L2')
    await phone.write('P1', 'P2', 'P3')
    await laptop.sync()
    return { ...group, laptop, phone, texts: ['first', 'L1', 'L2', 'P1', 'P2', 'P3'] }
  }

  async function expectSettled({ expectEverywhere }, texts, devices) {
    await expectEverywhere(texts, devices)
    for (const { handle } of devices) expect(await handle.common.forks()).toEqual([])
  }

  promise('a fork is reported, and once it is resolved every write is there once, for live readers too', async () => {
    const { laptop, phone, bob, texts, ...group } = await forked()
    bob.connect()
    const heard = bob.listen()
    await phone.connect().flushed()
    if (!subject.structure.resolvesItself) expect(await phone.handle.common.forks()).not.toEqual([])

    await phone.resolve()
    await laptop.sync()
    await laptop.write('after')

    await expectSettled(group, [...texts, 'after'], [laptop, phone])
    expect(heard.toSorted()).toEqual([...texts, 'after'].sort())
  })

  promise('the device whose side won reads the result too, without being told to ask', async () => {
    const { laptop, phone, texts } = await forked()
    laptop.connect()

    await phone.resolve()
    await quiet()

    expect(await laptop.read()).toEqual(texts.toSorted())
  })

  promise('two devices that resolve it without hearing of each other end the same', async () => {
    const { laptop, phone, texts, ...group } = await forked()
    const links = [laptop.store.connect(phone.store), phone.store.connect(laptop.store)]
    for (const link of links) await link.flushed()
    for (const { read } of [laptop, phone]) await read({ local: false })
    const resolveBoth = () => Promise.all([laptop, phone].map(({ handle }) => handle.common.resolveForks()))
    await resolveBoth()
    await quiet()
    await resolveBoth()
    for (const device of [laptop, phone, laptop]) await device.resolve()

    await expectSettled(group, texts, [laptop, phone])
  })

  promise('a live reader that has followed first one side and then the other misses nothing', async () => {
    const { alice: laptop, bob, ...group } = await createGroup(subject)
    const phone = await group.twinOf(laptop)
    const [here, there] = [many('L', 3), many('P', 36)]
    bob.connect()
    const heard = bob.listen()
    await laptop.write(...here)
    await phone.write(...there)
    await laptop.sync()
    await quiet()
    await phone.connect().flushed()
    await quiet()

    await phone.resolve()

    await expectSettled(group, [...here, ...there], [laptop, phone])
    expect(heard.toSorted()).toEqual([...here, ...there].sort())
  })

  promise('a second fork, with checkpoints since the first, is resolved together with it', async () => {
    const { laptop, phone, texts, ...group } = await forked()
    const between = many('between', 34)
    await phone.sync()
    await laptop.sync()
    await laptop.write(...between)
    await laptop.sync()
    await phone.sync()
    await laptop.write('L3')
    await phone.write('P4')
    await laptop.sync()

    await phone.resolve()

    await expectSettled(group, [...texts, ...between, 'L3', 'P4'], [laptop, phone])
  })

  promise('three devices may resolve in any order, and again', async () => {
    const { laptop, phone, texts, ...group } = await forked()
    const tablet = await group.twinOf(laptop)
    await tablet.write('T1')
    await laptop.write('L3')

    for (const device of [tablet, phone, laptop, phone, tablet, laptop]) await device.resolve()

    await expectSettled(group, [...texts, 'T1', 'L3'], [laptop, phone, tablet])
  })

  promise('a device that crashes after each write of resolving, and tries again, doubles nothing', async () => {
    const disk = createMemoryBackend()
    const attach = () => {
      const process = { writesLeft: Infinity, crash() {} }
      const backend = {
        getMany: (keys) => disk.getMany(keys),
        range: (range) => disk.range(range),
        write: (changes) => (process.writesLeft-- > 0 ? disk.write(changes) : new Promise(() => process.crash())),
        flush: async () => {},
        close: async () => {},
      }
      return Object.assign(process, { opening: openStore({ backend }) })
    }
    let process = attach()
    let { laptop, phone, texts, ...group } = await forked(await process.opening)
    for (let writes = 0, hasCrashed = true; hasCrashed; writes++) {
      process.writesLeft = writes
      const crashing = new Promise((resolve) => Object.assign(process, { crash: () => resolve(true) }))
      hasCrashed = await Promise.race([crashing, phone.resolve().catch(() => crashing)])
      process.writesLeft = 0
      phone.store.close().catch(() => {})
      process = attach()
      phone = await group.device(laptop.signer, await process.opening)
    }

    await expectSettled(group, texts, [laptop, phone])
  })

  promise('a device that was restored from a backup, and wrote before it synced, loses nothing', async () => {
    const { alice, ...group } = await createGroup(subject)
    await alice.write('first')
    await alice.sync()
    const backup = await group.twinOf(alice)
    await alice.write('lost-with-the-laptop')
    await alice.sync()
    await alice.store.close()
    await backup.write('restored')

    await backup.resolve()

    await expectSettled(group, ['first', 'lost-with-the-laptop', 'restored'], [backup])
  })
}
