import { createHash } from 'node:crypto'
import { isSkepError, messageOf, SkepError } from '@skep/errors'
import type { BeeApiOptions } from '@skep/gateway'
import type { NodeOptions } from '@skep/network/node'
import { type Chain, followChain, LocalLedger, Reserve, type StampHooks, stampHooks } from '@skep/postage'
import type { Store } from '@skep/store'
import { openBee } from '../bee/flags.js'
import type { PostageSettings } from '../bee/node-flags.js'
import type { Context } from '../context.js'
import { loadSigner } from '../keys.js'

export interface NodePostage {
  /** For `startNode`. Empty unless stamps are required. */
  hooks: Partial<StampHooks>
  /** For `startGateway`. */
  bee: BeeApiOptions
  close(): Promise<void>
}

/** Where the sync protocol keeps what peers send. */
const RECEIVED = 'received'

/** Starts what a node needs for postage: its chain, its reserve if it requires stamps, and its link to a Bee node. */
export async function startPostage(
  context: Context,
  settings: PostageSettings,
  { capacity, peers = [] }: Pick<NodeOptions, 'capacity' | 'peers'>,
): Promise<NodePostage> {
  const { flags, redundancy, requireStamps } = settings
  const store = await context.store()
  const signer = await loadSigner(context, flags.bzzaccount)
  const chain = await openChain(context, store, settings)
  const reserve = requireStamps ? new Reserve({ store, batches: chain.batches, alsoRelease: RECEIVED }) : undefined
  const bee = settings.bee === undefined ? undefined : await openBee(context, settings.bee, flags)

  const onError = (error: unknown): void => context.note(`The batches may be out of date. ${messageOf(error)}`)
  // A chain that is merely down must not keep the node from serving what it has.
  await chain.sync({ signal: context.signal }).catch((error) => {
    if (!isSkepError(error, 'REMOTE_FAILED', 'TIMEOUT')) throw error
  })
  const link = bee && store.connect(bee, { push: flags.batch === undefined ? 'none' : 'all' })
  let lastFailure: string | undefined
  link?.status.subscribe(({ error }) => {
    const failure = error && messageOf(error)
    if (failure !== undefined && failure !== lastFailure) context.note(`Not yet sent to Bee. ${failure}`)
    lastFailure = failure
  })

  const stop = new AbortController()
  const isFollowed = requireStamps || !(chain instanceof LocalLedger)
  const following =
    isFollowed && followChain(chain, { signal: stop.signal, onSync: () => reserve?.releaseExpired(), onError })
  return {
    hooks: reserve ? withinCapacity(stampHooks({ chain, reserve }), store, capacity) : {},
    bee: { signer, chain, reserve, redundancy, forwards: peers.length > 0 || flags.batch !== undefined },
    async close() {
      stop.abort()
      await following
      await link?.close()
    },
  }
}

async function openChain(context: Context, store: Store, { from, contract }: PostageSettings): Promise<Chain> {
  if (from !== undefined) {
    const { BeeChain } = await import('@skep/bee')
    const name = `node-${createHash('sha256').update(from.replace(/\/+$/, '')).digest('hex').slice(0, 16)}`
    return new BeeChain({ store, remote: await openBee(context, from), name })
  }
  if (contract === undefined) return new LocalLedger({ store })
  const [{ ContractListener }, { createPublicClient, http }] = await Promise.all([
    import('@skep/postage/contract'),
    import('viem'),
  ])
  const { url, ...where } = contract
  context.note('Reading batches from the contract. The first time, this can take minutes.')
  return new ContractListener({ store, client: createPublicClient({ transport: http(url) }), ...where })
}

/** The reserve stores a chunk before the sync protocol looks at its capacity, so that is checked here first. */
function withinCapacity(hooks: StampHooks, store: Store, capacity: number | undefined): StampHooks {
  if (capacity === undefined) return hooks
  return {
    ...hooks,
    async admit(delivery) {
      const used = (await store.holds.get(RECEIVED))?.bytes ?? 0
      if (delivery.chunks.reduce((sum, { data }) => sum + data.length, used) <= capacity) return hooks.admit(delivery)
      throw new SkepError(
        'LIMIT_EXCEEDED',
        `The storage cap of ${capacity} bytes leaves no room for more from peers.`,
        {
          fix: 'Raise --capacity, or wait for batches to expire.',
          details: { permanent: true },
        },
      )
    },
  }
}
