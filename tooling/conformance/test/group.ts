import { delay } from '@skep/internal/async'
import { createSigner } from '@skep/secp256k1'
import { inVirtualTime } from '@skep/simulation/clock'
import { openStore } from '@skep/store'
import { seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'

/** Lets all that is under way finish, every back-off included. It costs nothing, since time is virtual. */
export const quiet = () => delay(60_000)

/** A test in virtual time. */
export function promise(name: string, body: () => Promise<unknown>) {
  test(name, async () => void (await inVirtualTime(seededRandom(name.length), body)))
}

/** `count` texts whose first words differ from those of any other label's. */
export const many = (label: string, count: number) => Array.from({ length: count }, (_, i) => `${label}${i}`)

/** Alice and Bob, who share one structure through a relay. Each has created it, on a device that is now offline. */
export async function createGroup({ structure, secret }) {
  const relay = await openStore()
  const [alicesKey, bobsKey] = [createSigner(), createSigner()]
  const place = { users: [alicesKey.address, bobsKey.address], secret, board: new Map() }

  async function device(signer = createSigner(), store?) {
    store ??= await openStore()
    const problems: unknown[] = []
    let link
    const self = {
      store,
      signer,
      problems,
      handle: undefined,
      /** Opens it anew, as after a restart of the app. */
      async open(given = signer) {
        self.handle = await structure.open({ ...place, store, signer: given })
        self.handle.common.problems.subscribe((problem) => problems.push(problem))
        return self.handle
      },
      connect() {
        link ??= store.connect(relay)
        return link
      },
      async disconnect() {
        await link?.close()
        link = undefined
      },
      /** Each text is a write of its own. */
      async write(...texts: string[]) {
        for (const text of texts) await self.handle.write([text])
      },
      read: async (options = {}) => (await self.handle.read(place.users, options)).sort(),
      /** Goes online for long enough to send and to read. */
      async sync() {
        await self.connect().flushed()
        await self.read({ local: false })
        await self.connect().flushed()
        await self.disconnect()
      },
      async resolve() {
        await self.connect().flushed()
        await self.handle.common.resolveForks()
        await self.sync()
      },
      listen() {
        const heard: string[] = []
        self.handle.live().subscribe({ next: (text) => heard.push(text), error: (error) => heard.push(error) })
        return heard
      },
    }
    self.connect()
    await self.open()
    return self
  }

  async function member(signer) {
    const one = await device(signer)
    await one.handle.create?.()
    await one.connect().flushed()
    return one
  }

  const [alice, bob] = [await member(alicesKey), await member(bobsKey)]
  for (const one of [alice, bob]) await one.sync()
  return {
    relay,
    place,
    alice,
    bob,
    device,
    /** Another device with the same key, which has caught up and is now offline. */
    async twinOf({ signer }, store?) {
      const twin = await device(signer, store)
      await twin.handle.common.keepOffline()
      await twin.sync()
      return twin
    },
    /** Checks that a new device, and each of `devices` once it is online, reads just these texts, each once. */
    async expectEverywhere(texts: string[], devices = []) {
      for (const one of devices) await one.connect().flushed()
      await quiet()
      for (const one of [await device(), ...devices]) expect(await one.read({ local: false })).toEqual(texts.toSorted())
    },
  }
}
