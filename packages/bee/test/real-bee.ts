/**
 * For the tests against a real Bee, which buy batches and so need a test network. They run when BEE_URL is set. Optional are BEE_BATCH (a batch
 * of that node), BEE2_URL (another node, to read through) and BEE_KEY (the first node's private key, to stamp with).
 */
import { BeeRemote } from '@skep/bee'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect } from 'vitest'

export const { BEE_URL: url, BEE2_URL: otherUrl = url, BEE_BATCH, BEE_KEY } = process.env
export const PATIENT = { timeout: 240_000 }
/** Set by `prepare`. */
export let batch

export const text = (bytes) => new TextDecoder().decode(bytes)
export const newFeed = () => {
  const signer = createSigner()
  return { signer, feed: { user: signer.address, name: 'test' } }
}

export async function buy(depth, immutable = true, from = url) {
  const { stamps } = new BeeRemote({ url: from })
  const amount = (await stamps.chainState()).currentPrice * 17_280n * 3n
  return (await stamps.confirmed(await stamps.buy({ amount, depth, immutable, label: 'skep test' }))).id
}

export async function writingStore() {
  const store = closing(await openStore())
  return { store, link: store.connect(new BeeRemote({ url, batch })) }
}

export async function emptyStore(from = otherUrl) {
  const store = closing(await openStore())
  store.connect(new BeeRemote({ url: from }), { push: 'none' })
  return store
}

/** Has Bee itself cut up, and perhaps encrypt, what is posted. */
export async function postToBee(path, body, headers = {}) {
  const init = {
    method: 'POST',
    body,
    headers: { 'swarm-postage-batch-id': batch, 'swarm-deferred-upload': 'false', ...headers },
  }
  const response = await fetch(url + path, init)
  expect(response.status).toBe(201)
  return (await response.json()).reference
}

export async function getFromBee(path, headers = {}) {
  const response = await fetch(otherUrl + path, { headers })
  expect(response.status).toBe(200)
  return { headers: response.headers, bytes: new Uint8Array(await response.arrayBuffer()) }
}

export async function prepare() {
  batch = BEE_BATCH ?? (await buy(20))
}
