import { connect, type NodeConnection } from '@skep/network'
import { openAccount, type Space } from '@skep/spaces'
import { openStore } from '@skep/store'
import { SkepProvider } from '@skep/yjs'
import type { Stack } from './editor.js'

/** A document in a space, as an app would have it: signed, encrypted, and with an account on each device. */
export function skepStack(address: string, room: string): Stack {
  let connection: NodeConnection
  let space: Space
  let provider: SkepProvider
  return {
    interval: 1000,
    async prepare(invite) {
      const start = performance.now()
      const store = await openStore({ name: 'bench' })
      const opened = performance.now()
      connection = connect(store, address)
      const account = await openAccount({ store })
      const id = localStorage.getItem('space')
      space = await (id
        ? account.openSpace(id, { local: true })
        : invite
          ? account.join(invite)
          : account.createSpace({ name: room }))
      localStorage.setItem('space', space.id)
      return { 'the store': opened - start, [id ? 'the account and the space' : 'joining']: performance.now() - opened }
    },
    async open(doc) {
      provider = await new SkepProvider(doc, { space, name: room }).whenLoaded
    },
    invite: () => space.createInvite(),
    catchUp: () => provider.flush(),
    async settle() {
      await provider.flush()
      await connection.flushed()
      await space.store.collect()
    },
  }
}
