import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { createContentChunk } from '@skep/chunk'
import { startNode } from '@skep/network/node'
import { openStore } from '@skep/store'
import { closing, tempFolder } from '@skep/testing'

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

/** A node on disk that can be stopped, and started again at the same address from any copy of its folder. */
export async function newRelay(options = {}) {
  const root = tempFolder()
  const name = join(root, 'store')
  const relay = await newNode({ store: await newStore({ name }), ...options })
  const listen = [relay.tcp, relay.ws].map(withoutId)
  const whileDown = async (work) => {
    await relay.node.close()
    await relay.store.close()
    work()
    Object.assign(relay, await newNode({ store: await newStore({ name }), ...options, listen }))
  }
  return Object.assign(relay, {
    address: listen[0],
    backUp: () => whileDown(() => cpSync(name, join(root, 'backup'), { recursive: true })),
    wipe: () => whileDown(() => rmSync(name, { recursive: true })),
    restore: () =>
      whileDown(() => {
        rmSync(name, { recursive: true })
        cpSync(join(root, 'backup'), name, { recursive: true })
      }),
    async empty() {
      await relay.store.holds.drop('received')
      await relay.store.collect()
    },
  })
}

let made = 0

/** Writes chunks that no other call has written, and resolves to their addresses. */
export async function writeSome(store, count, options?) {
  const chunks = Array.from({ length: count }, () => createContentChunk(Buffer.from(`chunk ${++made}`.padEnd(92))))
  await store.putMany(chunks, options)
  return chunks.map(({ address }) => address)
}

export const lacks = async (store, addresses) => (await store.hasMany(addresses)).filter((has) => !has).length
