import { parseAddress } from '@skep/chunk'
import { parseUser, type Signer } from '@skep/secp256k1'
import { isLocalSigner } from '@skep/secp256k1/internal'
import { type Batch, checkBatch } from './batch.js'
import type { Forecast, Stampable } from './buckets.js'
import { postageError, stampMissing } from './errors.js'
import type { StampIssuer } from './issuer.js'
import { type Stamp, stampDigest, validateStamp } from './stamp.js'

/** A source of valid stamps from one batch. */
export interface Stamper {
  readonly batch: Batch
  /** One stamp for each chunk, in order. */
  stamp(chunks: readonly Stampable[]): Promise<Stamp[]>
  /** What stamping these would need. It rejects if it can tell that stamping would, for any other reason than room. */
  forecast(chunks: readonly Stampable[]): Promise<Forecast>
}

/**
 * Stamps with the key of the batch's owner.
 * @throws {@link SkepError} `NOT_AUTHORIZED` if `signer` is somebody else.
 */
export function createStamper(options: { issuer: StampIssuer; signer: Signer }): Stamper {
  const { issuer, signer } = options
  const { batch } = issuer
  if (parseUser(signer.address) !== batch.owner) {
    throw postageError('NOT_AUTHORIZED', `Batch ${batch.id} belongs to ${batch.owner}, not to ${signer.address}.`, {
      fix: "Stamp with the owner's key, or use another batch.",
    })
  }
  return {
    batch,
    forecast: (chunks) => issuer.forecast(chunks),
    async stamp(chunks) {
      const stamps: Stamp[] = []
      for (const [i, slot] of (await issuer.issue(chunks)).entries()) {
        const { address } = chunks[i] as Stampable
        const stamp = { ...slot, signature: await signer.sign(stampDigest(address, slot)) }
        if (!isLocalSigner(signer)) validateStamp(address, stamp, batch)
        stamps.push(stamp)
      }
      return stamps
    },
  }
}

/**
 * Hands out stamps that the owner signed elsewhere, by chunk address, so that whoever sends the chunks needs no key.
 * All are checked at once. Asking for a chunk that has none rejects with `STAMP_MISSING`.
 */
export function createPresignedStamper(options: { batch: Batch; stamps: Iterable<readonly [string, Stamp]> }): Stamper {
  const batch = checkBatch(options.batch)
  const stamps = new Map<string, Stamp>()
  for (const [address, stamp] of options.stamps) {
    validateStamp(address, stamp, batch)
    stamps.set(parseAddress(address), stamp)
  }
  const stamp: Stamper['stamp'] = async (chunks) =>
    chunks.map(({ address }) => {
      const found = stamps.get(parseAddress(address))
      if (found === undefined) throw stampMissing(address)
      return found
    })
  return { batch, stamp, forecast: (chunks) => stamp(chunks).then(() => ({ chunks: 0, depthNeeded: batch.depth })) }
}
