import { once } from 'node:events'
import { startNode } from '@skep/network/node'
import { startPss } from '@skep/pss'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect } from 'vitest'
import { WebSocket } from 'ws'
import { start } from './http.js'

export const TOPIC = '0x31e06f7d'

/** A node with messaging and a gateway, connected to `peer` if there is one. */
export async function rpcNode({ peer = undefined, signer = undefined, ...options } = {}) {
  const store = closing(await openStore())
  const peers = peer ? [peer.node.addresses[0]] : []
  const node = await startNode({ store, signer, peers, listen: ['/ip4/127.0.0.1/tcp/0'] })
  const pss = await startPss({ node })
  if (peer) await expect.poll(() => [node, peer.node].every((one) => one.contacts().length > 0)).toBe(true)
  const gateway = await start({ store, pss, ...options })
  return { node, pss, gateway, url: gateway.url }
}

/** A plain WebSocket to `/rpc`. `ask` sends anything, and resolves to the next message that is no notification. */
export async function dial(url, options = {}) {
  const socket = new WebSocket(`${url}/rpc`, options)
  const notifications = []
  socket.on('message', (data) => {
    const message = JSON.parse(data)
    if (message.method) notifications.push(message)
    else socket.emit('response', message)
  })
  await once(socket, 'open')
  const ask = async (request) => {
    socket.send(typeof request === 'string' ? request : JSON.stringify(request))
    return (await once(socket, 'response'))[0]
  }
  const call = (method, ...params) => ask({ jsonrpc: '2.0', id: 1, method, params })
  return { socket, notifications, ask, call }
}
