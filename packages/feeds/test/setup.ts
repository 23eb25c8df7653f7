import { FeedReader, FeedWriter } from '@skep/feeds'
import { decodeUtf8 } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, collect } from '@skep/testing'

export const signer = createSigner('11'.repeat(32))
export const feed = { user: signer.address, name: 'test feed' }

export async function device({ name, backend, ...config } = {}) {
  const store = closing(await openStore({ name, backend }))
  return {
    store,
    writer: new FeedWriter({ store, feed, signer, ...config }),
    reader: new FeedReader({ store, feed, ...config }),
  }
}

export const textOf = (update) => decodeUtf8(update.payload)
export const texts = async (updates) => (await collect(updates)).map(textOf)
export const numbers = (count) => Array.from({ length: count }, (_, i) => String(i))
