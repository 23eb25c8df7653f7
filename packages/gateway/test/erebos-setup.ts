/** The Erebos packages as they are on npm, and a store that shares its data with them. */
import { createRequire } from 'node:module'
import { BzzRemote } from '@skep/client'
import { epochValidator } from '@skep/feeds/epoch'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { start } from './http.js'

export const require = createRequire(import.meta.url)
const { BzzNode } = require('@erebos/bzz-node')
const { BzzFeed } = require('@erebos/bzz-feed')
const { sign } = require('@erebos/secp256k1')

export const newStore = async () => closing(await openStore({ validators: [epochValidator] }))

/** `feeds` is what Erebos's structures take as `bzz`. It signs with the key of `signer`. */
export async function erebos(given?) {
  const [store, signer] = [given ?? (await newStore()), createSigner()]
  const { url } = await start({ store })
  const bzz = new BzzNode({ url })
  const signBytes = async (bytes) => sign(bytes, Buffer.from(signer.privateKey).toString('hex'))
  return { store, signer, user: signer.address, url, bzz, signBytes, feeds: new BzzFeed({ bzz, signBytes }) }
}

/** An empty store that reads from a gateway, as one does to move data off an old node. */
export async function readingFrom(url) {
  const store = await newStore()
  return { store, link: store.connect(new BzzRemote({ url }), { push: 'none' }) }
}
