import { startNode } from '@skep/network/node'
import { startPss, stringToTopic } from '@skep/pss'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect } from 'vitest'

export const TOPIC = stringToTopic('chat')
export const PROTOCOL = '/skep/pss/1'
export const texts = (messages) => messages.map(({ payload }) => new TextDecoder().decode(payload))

/** A node with no messaging, connected to `peers`. */
export async function bareNode(peers = [], options = {}) {
  const store = closing(await openStore())
  const listen = ['/ip4/127.0.0.1/tcp/0']
  const node = closing(
    await startNode({ store, listen, peers: peers.map((peer) => peer.node.addresses[0]), ...options }),
  )
  const knows = (one, other) => one.contacts().some(({ id }) => id === other.id)
  await expect.poll(() => peers.every((peer) => knows(node, peer.node) && knows(peer.node, node))).toBe(true)
  return { node }
}

export async function newPeer(peers = [], options = {}) {
  const { node } = await bareNode(peers, options)
  return Object.assign(closing(await startPss({ node })), { node })
}

export async function pair() {
  const bob = await newPeer()
  return [await newPeer([bob]), bob]
}

/** A peer of `target` that speaks the protocol by hand: it keeps the bytes that it is sent, and writes any. */
export async function handPeer(target) {
  const { node } = await bareNode([target])
  let heard = Buffer.alloc(0)
  await node.handle(PROTOCOL, async ({ readable }) => {
    for await (const piece of readable) heard = Buffer.concat([heard, piece])
  })
  const open = async () => (await node.openStream(node.contacts()[0], PROTOCOL)).writable.getWriter()
  return { heard: () => heard, open }
}

let serial = 0

/** A framed raw envelope for every node, written from docs/formats/pss.md. */
export function rawFrame(text, { expires = Date.now() + 290_000, version = 1, topic = TOPIC } = {}) {
  const frame = Buffer.concat([Buffer.alloc(4 + 39), Buffer.from(text)])
  frame.writeUInt32BE(frame.length - 4)
  frame[4] = version
  frame.writeBigUInt64BE(BigInt(expires), 6)
  frame.writeUInt32BE(++serial, 14)
  frame.write(topic, 38, 'hex')
  return frame
}
