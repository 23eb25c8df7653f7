import { ChannelManager } from '@skep/channels'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, spyRemote } from '@skep/testing'

export const SLOW = { timeout: 20_000 }

/** A store with a key and a manager of its own, connected to `relay` if there is one. */
export async function device(relay?, config = {}) {
  const store = closing(await openStore())
  const { signer = createSigner() } = config as { signer? }
  const remote = relay && spyRemote(relay)
  const link = remote && store.connect(remote)
  const channels = new ChannelManager({ store, signer, ...config })
  return { store, signer, address: signer.address, remote, link, channels }
}

/** An owner and a writer of the channel `chat`, who meet at a relay. */
export async function pair(config = {}) {
  const relay = closing(await openStore())
  const ann = await device(relay, config)
  const bob = await device(relay, { ...config, defaultOwner: ann.address })
  const sync = () => Promise.all([ann.link.flushed(), bob.link.flushed()])
  await ann.channels.createChannel('chat', { writers: [bob.address] })
  await sync()
  return { relay, ann, bob, sync, chat: { channelId: 'chat', owner: ann.address } }
}

export const dataOf = (objects) => objects.map(({ data }) => data)
