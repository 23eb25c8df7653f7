import { openApp } from '@skep/app'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, onTestFinished } from 'vitest'

/** Ann, who owns a space, and whoever she admits. Their stores reach one another only through a relay. */
export async function team() {
  const relay = closing(await openStore())

  async function person(userName) {
    const store = closing(await openStore())
    let link = store.connect(relay)
    const app = closing(await openApp({ store, node: null, userName }))
    return {
      app,
      store,
      space: undefined,
      send: () => link.flushed(),
      offline: () => link.close(),
      online() {
        link = store.connect(relay)
      },
    }
  }

  const ann = await person('Ann')
  ann.space = await ann.app.account.createSpace({ name: 'Hives' })

  async function admit(name, role = 'writer') {
    const guest = await person(name)
    guest.space = await guest.app.account.join(await ann.space.createInvite({ role }))
    return guest
  }
  return { ann, person, admit }
}

/** Watches until the test ends, and resolves once it is ready. The result always has the latest data. */
export async function watching(live) {
  const subscription = live.subscribe()
  onTestFinished(() => subscription.unsubscribe())
  await expect.poll(() => live.current.error ?? live.current.status).toBe('ready')
  return {
    get data() {
      return live.current.data
    },
    stop: () => subscription.unsubscribe(),
  }
}
