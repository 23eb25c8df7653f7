import { getBlob } from '@skep/blobs'
import { type BzzClient, BzzRemote } from '@skep/client'
import { SkepError } from '@skep/errors'
import { epochValidator } from '@skep/feeds/epoch'
import { manifestHold } from '@skep/manifest'
import { openStore, type Store } from '@skep/store'
import { Context } from '../context.js'

const CACHE_SIZE = 32 << 20

/**
 * The context of a command under `--bzzapi`. Its store is in memory and asks the gateway for chunks, so all that is
 * read is verified, and protected content is opened here: no password or key goes to the gateway.
 */
export class GatewayContext extends Context {
  readonly client: BzzClient

  constructor({ invocation, datadir, json }: Context, client: BzzClient) {
    super(invocation, { datadir, json, openStore: () => openCache(client) })
    this.client = client
  }

  /** The API takes no chunks, but each new chunk of a manifest's node is also the root of some raw content. */
  async sendManifest(root: string): Promise<void> {
    if (root.length > 64) {
      throw new SkepError('USAGE', 'An encrypted manifest cannot be edited with --bzzapi.', {
        fix: 'Run the command on the node itself, or use POST and DELETE of bzz:/.',
      })
    }
    const [store, options] = [await this.store(), { signal: this.signal }]
    for await (const { addresses, send } of store.holds.entries(manifestHold(root))) {
      for (const address of send ? addresses : []) {
        if ((await this.client.upload(await getBlob(store, address, options), options)) === address) continue
        throw new SkepError('GATEWAY_FAILED', `The gateway did not store the manifest's node as ${address}.`)
      }
    }
  }
}

async function openCache(client: BzzClient): Promise<Store> {
  const store = await openStore({ validators: [epochValidator], cacheCapacity: CACHE_SIZE })
  store.connect(new BzzRemote(client), { push: 'none' })
  return store
}
