import type { BuyOptions, Purchase } from '@skep/postage'
import type { Context } from '../context.js'
import { loadSigner } from '../keys.js'
import { openBee } from './flags.js'

/** Where batches are bought: the ledger in the store, or a Bee node. */
export interface Seller {
  /** PLUR for one chunk and one block. */
  price(): Promise<bigint>
  list(): Promise<Purchase[]>
  get(id: string): Promise<Purchase>
  buy(terms: BuyOptions): Promise<Purchase>
  topUp(id: string, amount: bigint): Promise<Purchase>
  dilute(id: string, depth: number): Promise<Purchase>
}

export function openSeller(context: Context, flags: { bee?: string; bzzaccount?: string }): Promise<Seller> {
  return flags.bee === undefined ? localSeller(context, flags.bzzaccount) : beeSeller(context, flags.bee)
}

async function localSeller(context: Context, key: string | undefined): Promise<Seller> {
  const { LocalLedger } = await import('@skep/postage')
  const ledger = new LocalLedger({ store: await context.store() })
  const describe = ({ id }: { id: string }): Promise<Purchase> => ledger.purchase(id)
  return {
    price: async () => (await ledger.sync()).currentPrice,
    list: async () => ledger.purchases(key === undefined ? undefined : (await loadSigner(context, key)).address),
    get: (id) => ledger.purchase(id),
    buy: async (terms) => describe(await ledger.buy({ ...terms, owner: (await loadSigner(context, key)).address })),
    topUp: (id, amount) => ledger.topUp(id, amount).then(describe),
    dilute: (id, depth) => ledger.dilute(id, depth).then(describe),
  }
}

async function beeSeller(context: Context, url: string): Promise<Seller> {
  const { stamps } = await openBee(context, url)
  const wait = { signal: context.signal }
  return {
    price: async () => (await stamps.chainState(wait)).currentPrice,
    list: () => stamps.list(wait),
    get: (id) => stamps.get(id, wait),
    async buy(terms) {
      const id = await stamps.buy({ ...terms, ...wait })
      context.note(`Bought batch ${id}. Waiting for the chain to confirm it.`)
      return stamps.confirmed(id, wait)
    },
    topUp: (id, amount) => stamps.topUp(id, amount, wait),
    dilute: (id, depth) => stamps.dilute(id, depth, wait),
  }
}
