import { feedTopic } from '@skep/feeds'
import { Graph } from '@skep/graph'
import { fromHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { SignedMapWriter } from '@skep/tree/signed'

export const open = async () => closing(await openStore())

/** A graph with a store and a key of its own, and its signed map for writing what it never would. */
export async function device(more = {}) {
  const [store, signer] = [await open(), createSigner()]
  const feed = { user: signer.address, name: 'files' }
  const config = { store, signer, feed, ...more }
  const raw = new SignedMapWriter({ ...config, feed: { ...feed, topic: feedTopic(feed), name: 'skep/graph' } })
  return { graph: new Graph(config), store, feed, config, raw }
}

export const listingKey = ({ size, sha256 }) => fromHex(`01${size.toString(16).padStart(16, '0')}${sha256}`)
