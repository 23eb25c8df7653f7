import { IndexeddbPersistence } from 'y-indexeddb'
import { WebsocketProvider } from 'y-websocket'
import type { Stack } from './editor.js'

export function peerStack(url: string, room: string): Stack {
  let persistence: IndexeddbPersistence
  let socket: WebsocketProvider
  const whenSynced = (): Promise<unknown> | undefined =>
    socket.synced ? undefined : new Promise((resolve) => socket.once('sync', resolve))
  return {
    interval: 1000,
    async open(doc, isNew) {
      persistence = new IndexeddbPersistence(room, doc)
      socket = new WebsocketProvider(url, room, doc)
      await (isNew ? whenSynced() : persistence.whenSynced)
    },
    async catchUp() {
      await persistence.whenSynced
      await new Promise((resolve) => persistence.db?.transaction('updates').addEventListener('complete', resolve))
    },
    async settle() {
      await whenSynced()
      // It replaces its updates by a snapshot once there are 500 and the typing has paused for a second.
      await new Promise((resolve) => setTimeout(resolve, 1500))
      await this.catchUp()
    },
  }
}
