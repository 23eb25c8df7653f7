import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'

export const newStore = async (options?) => closing(await openStore(options))

/** A node on a new store, unless it is given one. */
export async function newNode(options = {}) {
  const store = options.store ?? (await newStore())
  const node = closing(await startNode({ store, ...options }))
  const [tcp, ws] = [false, true].map((isWs) => node.addresses.find((address) => address.includes('/ws') === isWs))
  return { store, node, tcp, ws }
}

export const withoutId = (address) => address.replace(/\/p2p\/.*/, '')
export const NOBODY_HAS = 'ab'.repeat(32)
