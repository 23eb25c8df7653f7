import { createContentChunk } from '@skep/chunk'
import { createStamper, LocalLedger, StampIssuer } from '@skep/postage'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, seededRandom } from '@skep/testing'

/** What lasts one day at the ledger's first price. */
export const DAY = 24_000n * 17_280n

/** A store with a ledger whose clock stands still until `clock.now` is changed. */
export async function setup() {
  const store = closing(await openStore())
  const signer = createSigner()
  const clock = { now: 1_700_000_000_000 }
  const ledger = new LocalLedger({ store, now: () => clock.now })
  const buy = async (terms = {}) => {
    const batch = await ledger.buy({ owner: signer.address, amount: DAY + 1n, depth: 17, ...terms })
    const issuer = new StampIssuer({ store, batch, now: () => clock.now })
    return { batch, issuer, stamper: createStamper({ issuer, signer }) }
  }
  return { store, signer, clock, ledger, buy }
}

/** The nth address in bucket 7. */
export const inBucket = (n) => ({ address: `0007${String(n).padStart(60, '0')}` })

let collision

/** Three real chunks that share a bucket, which is one more than a batch of depth 17 has room for. */
export function collidingChunks() {
  const [random, buckets] = [seededRandom(1), new Map()]
  while (collision === undefined) {
    const chunk = createContentChunk(random.bytes(8))
    const others = [...(buckets.get(chunk.address.slice(0, 4)) ?? []), chunk]
    buckets.set(chunk.address.slice(0, 4), others)
    if (others.length === 3) collision = others
  }
  return collision
}

export function codeOf(task) {
  try {
    task()
  } catch (error) {
    return error.code
  }
}
