/** The round trips in a row that a new device needs, once it is connected, before it can show something. */
import { report } from '@skep/bench'
import { ChannelManager } from '@skep/channels'
import { DocReader, DocWriter } from '@skep/doc-sync'
import { randomBytes, toHex } from '@skep/hex'
import { connect } from '@skep/network'
import { startNode } from '@skep/network/node'
import { createSigner } from '@skep/secp256k1'
import { openStore, type Store } from '@skep/store'
import { startProxy } from '@skep/testing/proxy'
import { TimelineReader, TimelineWriter } from '@skep/timeline'

const SCREEN = 50
/** Long enough that work on either side is not counted as waiting for the other. */
const ROUND_TRIP = 300

const signer = createSigner()
const feed = { user: signer.address, name: 'first screen' }

interface Scene {
  write(store: Store, secret: Uint8Array | undefined, count: number): Promise<void>
  /** Resolves to how many entries it shows. */
  open(store: Store, secret: Uint8Array | undefined): Promise<number>
}

const SCENES: Record<string, Scene> = {
  [`the last ${SCREEN} chapters`]: {
    async write(store, secret, count) {
      const timeline = new TimelineWriter({ store, secret, signer, feed })
      for (let i = 0; i < count; i++) await timeline.addChapter({ content: `chapter ${i}` })
    },
    async open(store, secret) {
      let shown = 0
      for await (const _ of new TimelineReader({ store, secret, feed }).createIterator()) if (++shown === SCREEN) break
      return shown
    },
  },
  [`the last ${SCREEN} posts`]: {
    async write(store, secret, count) {
      const channels = new ChannelManager({ store, secret, signer })
      await channels.createChannel('chat')
      for (let i = 0; i < count; i++) await channels.postToChannel('chat', { text: `post ${i}` })
    },
    async open(store, secret) {
      const query = { channelId: 'chat', owner: feed.user, count: SCREEN }
      return (await new ChannelManager({ store, secret }).getObjects(query)).length
    },
  },
  'a document': {
    async write(store, secret, count) {
      const doc = await DocWriter.init({ store, secret, signer, feed, doc: { items: [] as string[] } })
      for (let i = 0; i < count; i++) {
        doc.change(({ items }) => void items.push(toHex(randomBytes(20))))
        await doc.push()
      }
      await doc.close()
    },
    open: async (store, secret) =>
      (await DocReader.load<{ items: string[] }>({ store, secret, feed })).value.items.length,
  },
}

export async function firstScreens(count: number): Promise<void> {
  const relay = await openStore()
  const node = await startNode({ store: relay, listen: ['/ip4/127.0.0.1/tcp/0/ws'] })
  const proxy = await startProxy(node.addresses[0] as string, { roundTrip: ROUND_TRIP })
  let connecting = 0
  for (const [name, scene] of Object.entries(SCENES)) {
    for (const secret of [undefined, randomBytes(32)]) {
      await scene.write(relay, secret, count)
      const store = await openStore()
      await connect(store, proxy.address).ready()
      connecting = proxy.roundTrips
      if ((await scene.open(store, secret)) < SCREEN) throw new Error(`Some of ${name} is missing.`)
      const label = `round trips for ${name}, of ${count} writes, ${secret ? 'private' : 'public'}`
      report(label, proxy.roundTrips - connecting, '', { atMost: 8 })
      await store.close()
    }
  }
  report('round trips to connect over a WebSocket, after that of TCP', connecting, '')
  proxy.close()
  await relay.close()
}
