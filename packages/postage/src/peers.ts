import type { Chunk } from '@skep/chunk'
import { isSkepError } from '@skep/errors'
import { type Chain, catchUp } from './chain.js'
import type { Reserve, StampedChunk } from './reserve.js'
import { decodeStamp, encodeStamp, type Stamp } from './stamp.js'

/** The `attach` and `admit` options of `startNode` and `connect` in `@skep/network`. An attachment is a binary stamp. */
export interface StampHooks {
  attach(chunks: readonly Chunk[]): Promise<Map<string, Uint8Array | null>>
  admit(delivery: { chunks: readonly Chunk[]; attachments: ReadonlyMap<string, Uint8Array> }): Promise<boolean[]>
}

/**
 * Makes a node push only stamped chunks, each with its latest stamp, and take from peers only those that `reserve`
 * admits. If the chain cannot be asked about an unknown batch, `admit` rejects, so that the delivery is tried again.
 */
export function stampHooks(options: { chain: Chain; reserve: Reserve }): StampHooks {
  const { chain, reserve } = options
  const admits = (entries: readonly StampedChunk[]): Promise<boolean> =>
    reserve.admit(entries).then(
      () => true,
      (error) => (isSkepError(error) && error.details.permanent === true ? false : Promise.reject(error)),
    )

  return {
    async attach(chunks) {
      const lists = await reserve.stampsOf(chunks.map(({ address }) => address))
      const attachments = new Map<string, Uint8Array | null>()
      chunks.forEach(({ address }, i) => {
        const latest = lists[i]?.at(-1)
        attachments.set(address, latest ? encodeStamp(latest) : null)
      })
      return attachments
    },

    async admit({ chunks, attachments }) {
      const entries = chunks.map((chunk) => ({ chunk, stamp: readStamp(attachments.get(chunk.address)) }))
      await catchUp(
        chain,
        entries.flatMap(({ stamp }) => stamp?.batchId ?? []),
      )
      const allValid = await admits(entries.filter(({ stamp }) => stamp !== undefined))
      const verdicts: boolean[] = []
      // One bad stamp must not cost the others their place.
      for (const entry of entries) verdicts.push(entry.stamp !== undefined && (allValid || (await admits([entry]))))
      return verdicts
    },
  }
}

function readStamp(attachment: Uint8Array | undefined): Stamp | undefined {
  try {
    return attachment && decodeStamp(attachment)
  } catch {
    return undefined
  }
}
