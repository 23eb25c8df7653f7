import { feedTopic } from '@skep/feeds'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { SignedMapWriter } from '@skep/tree/signed'
import { VersionMapWriter } from '@skep/version-map'

export const types = { note: ['title'], tag: ['name'] }
export const ID = { type: 'note', title: 'Plan' }
export const note = (text) => ({ ...ID, text })
export const open = async () => closing(await openStore())

/** A writer with a key of its own, the config that made it, and its signed map for writing what it never would. */
export function member(store, more = {}) {
  const { signer = createSigner() } = more
  const config = { store, signer, types, feed: { user: signer.address, name: 'notes' }, ...more }
  const feed = { user: signer.address, topic: feedTopic(config.feed), name: 'skep/version-map' }
  const writer = new VersionMapWriter(config)
  return { writer, config, user: signer.address, raw: new SignedMapWriter({ ...config, feed }) }
}

export async function texts(map) {
  const entries = await map.getAllVersionMapEntries(ID)
  return Promise.all(entries.map(async ({ hash }) => (await map.getObject(hash)).text))
}
