/** A device is a store, a key and a connection. This is all the network code that the app has. */
import { connect, type NodeConnection } from '@skep/network'
import { createSigner, type Signer } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'
import { Subject } from 'rxjs'

export interface Device {
  store: Store
  signer: Signer
  connection: NodeConnection
  /** What went wrong in the background, for showing to the user. */
  problems: Subject<unknown>
  /** The offline switch. It holds for all tabs, and across reloads. */
  setOnline(online: boolean): void
}

/**
 * The options for every write. A first write usually asks the node where the writer's feed ends. Here a key never
 * leaves the store that it was made in, so the node cannot know better, and no write has to wait for it.
 */
export const HERE = { local: true } as const

/** @param name - Names the IndexedDB database. Tabs that open the same one are the same device. */
export async function openDevice(name: string, nodeAddress: string): Promise<Device> {
  const store = await openStore({ name })
  const signer = createSigner(await keyOf(store))

  // `connect` returns at once. While the node is out of reach, writes wait in the store's outbox.
  const offline = `${name}/offline`
  const connection = connect(store, nodeAddress, { online: localStorage.getItem(offline) === null })
  addEventListener('storage', ({ key, newValue }) => key === offline && connection.setOnline(newValue === null))

  const setOnline = (online: boolean): void => {
    connection.setOnline(online)
    if (online) localStorage.removeItem(offline)
    else localStorage.setItem(offline, '')
  }
  return { store, signer, connection, problems: new Subject(), setOnline }
}

/** `store.private` is never synced. The transaction makes two tabs that start together agree on one key. */
function keyOf(store: Store): Promise<Uint8Array> {
  return store.private.transaction(async (space) => {
    const key = (await space.get('demo/key')) ?? createSigner().privateKey
    space.put('demo/key', key)
    return key
  })
}
