import { SkepError } from '@skep/errors'
import { delay } from '@skep/internal/async'
import type { Chunk, Remote, RemoteCallOptions } from '@skep/store'
import { BzzClient } from './client.js'
import type { BzzClientConfig } from './transport.js'

const REQUESTS_AT_ONCE = 8
const POLL_INTERVAL = 1000

/**
 * Lets a store read from a gateway with Swarm 0.5's API, such as the node that an Erebos app used. The store verifies
 * every chunk. That API takes no chunks, so connect it with `push: 'none'`.
 *
 * @example
 * ```ts
 * store.connect(new BzzRemote({ url: 'http://localhost:8500' }), { push: 'none' })
 * ```
 */
export class BzzRemote implements Remote {
  readonly #client: BzzClient

  constructor(gateway: BzzClient | BzzClientConfig) {
    this.#client = gateway instanceof BzzClient ? gateway : new BzzClient(gateway)
  }

  /** One result for each address, with `undefined` where the gateway answers 404. Any other failure rejects. */
  async getMany(addresses: readonly string[], { signal }: RemoteCallOptions): Promise<(Chunk | undefined)[]> {
    const chunks = new Array<Chunk | undefined>(addresses.length)
    const left = addresses.entries()
    const work = async (): Promise<void> => {
      for (const [i, address] of left) {
        const data = await this.#client.getChunk(address, { signal })
        chunks[i] = data && { address, data }
      }
    }
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, work))
    return chunks
  }

  /** Always rejects. */
  async putMany(): Promise<never> {
    throw new SkepError('GATEWAY_FAILED', "Swarm 0.5's API gives out chunks, but takes none.", {
      fix: "Connect with { push: 'none' }.",
      details: { permanent: true },
    })
  }

  /** Asks every second until the gateway has the chunk. */
  async watch(address: string, options: RemoteCallOptions): Promise<Chunk> {
    for (; ; await delay(POLL_INTERVAL, options.signal)) {
      const [chunk] = await this.getMany([address], options)
      if (chunk !== undefined) return chunk
    }
  }
}
