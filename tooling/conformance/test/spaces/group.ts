import { openAccount } from '@skep/spaces'
import { openStore } from '@skep/store'
import { quiet } from '../group.js'

/** A space of Ann's, and a relay. Everybody starts online. */
export async function createSpace() {
  const relay = await openStore()

  async function device(options = {}) {
    const store = await openStore()
    let link = store.connect(relay)
    const account = await openAccount({ store, ...options })
    return {
      store,
      account,
      id: account.id,
      space: undefined,
      async goOffline() {
        await link.flushed()
        await link.close()
      },
      goOnline() {
        link = store.connect(relay)
      },
    }
  }

  async function join(role = 'writer') {
    const one = await device()
    one.space = await one.account.join(await ann.space.createInvite({ role }))
    await quiet()
    return one
  }

  /** Runs `work` while some devices are offline, and then lets all catch up. */
  async function apart(devices, work) {
    await quiet()
    for (const one of devices) await one.goOffline()
    await work()
    for (const one of devices) one.goOnline()
    await quiet()
  }

  const ann = await device()
  ann.space = await ann.account.createSpace({ name: 'Hives' })
  return { relay, ann, device, join, apart }
}
