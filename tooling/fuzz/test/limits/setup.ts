import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'

export const signer = createSigner()
export const feed = { user: signer.address, name: 'limits' }
export const newStore = async (options = {}) => closing(await openStore(options))
export const config = async (options = {}) => ({ store: await newStore(options), signer, feed })

export const text = (length) => 'x'.repeat(length)
export const zeros = (length) => new Uint8Array(length)
export const times = (length, make) => Array.from({ length }, (_, i) => make(i))
/** Different for each `i`. */
export const hex = (i, bytes = 32) => (i + 1).toString(16).padStart(2 * bytes, '0')
export const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth))

/** Aborted already: limits are checked first, and the work after them is skipped. */
export const ABORTED = { signal: AbortSignal.abort(new Error('cut short')) }
export const CUT_SHORT = /cut short/
