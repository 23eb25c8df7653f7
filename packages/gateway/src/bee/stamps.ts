import { invalidArgument } from '@skep/errors/internal'
import { toHex } from '@skep/hex'
import {
  type Batch,
  batchToJson,
  batchTtl,
  type ChainState,
  encodeStamp,
  type LocalLedger,
  type Stamp,
} from '@skep/postage'
import { bucketCapacity, parseAmount } from '@skep/postage/internal'
import { requireToken } from '../http/guards.js'
import { parseCount } from '../http/numbers.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import { NO_CHEQUEBOOK } from './accounts.js'
import type { BeeContext } from './context.js'
import { answerWith, done, flagHeader, hexParameter, json, notOffered, readJson } from './protocol.js'

/** `/stamps`, `/batches`, `/envelope`, and what tells of the chain. */
export function stampRoutes({ postage }: BeeContext): Routes {
  const { chain, ledger, signer } = postage
  const ownBatch = (exchange: Exchange): Promise<Batch> => postage.ownBatch(exchange.req.param('id') ?? '')
  const amountOf = (exchange: Exchange): bigint => parseAmount('The amount', exchange.req.param('amount'))
  const depthOf = (exchange: Exchange): number => parseCount('The depth', exchange.req.param('depth')) ?? 0

  function requireLedger(): LocalLedger {
    if (ledger === undefined) throw notOffered('a wallet', 'it only follows its chain, so pay for batches there')
    return ledger
  }

  async function describeOwn(batch: Batch, state: ChainState): Promise<object> {
    const { label = '', amount = batch.value - state.totalAmount } = (await ledger?.purchase(batch.id)) ?? {}
    const utilization = await postage.issuer(batch).utilization()
    return {
      batchID: batch.id,
      label,
      amount: String(amount),
      depth: batch.depth,
      bucketDepth: batch.bucketDepth,
      blockNumber: batch.start,
      immutableFlag: batch.immutable,
      exists: true,
      usable: true,
      utilization,
      utilizationRatio: utilization / bucketCapacity(batch),
      batchTTL: batchTtl(batch, state),
    }
  }

  return createRoutes()
    .use('/stamps/*', (exchange, next) => {
      requireToken(exchange)
      return next()
    })
    .get('/stamps', async () => {
      const state = await postage.state()
      const own = (await chain.batches.list()).filter(({ owner }) => owner === signer.address)
      return json({ stamps: await Promise.all(own.map((batch) => describeOwn(batch, state))) })
    })
    .get('/stamps/:id', async (exchange) => json(await describeOwn(await ownBatch(exchange), await postage.state())))
    .get('/stamps/:id/buckets', async (exchange) => {
      const batch = await ownBatch(exchange)
      const counts = await postage.issuer(batch).buckets()
      const buckets = Array.from(counts, (collisions, bucketID) => ({ bucketID, collisions }))
      const { depth, bucketDepth } = batch
      return json({ depth, bucketDepth, bucketUpperBound: bucketCapacity(batch), buckets })
    })
    .post('/stamps/:amount/:depth', async (exchange) => {
      const { id } = await requireLedger().buy({
        owner: signer.address,
        amount: amountOf(exchange),
        depth: depthOf(exchange),
        immutable: flagHeader(exchange, 'Immutable'),
        label: exchange.req.query('label'),
      })
      return json({ batchID: id }, 201)
    })
    .patch('/stamps/topup/:id/:amount', async (exchange) => {
      const { id } = await ownBatch(exchange)
      await requireLedger()
        .topUp(id, amountOf(exchange))
        .catch(answerWith({ INSUFFICIENT_FUNDS: 402 }))
      return json({ batchID: id }, 202)
    })
    .patch('/stamps/dilute/:id/:depth', async (exchange) => {
      const { id } = await ownBatch(exchange)
      await requireLedger().dilute(id, depthOf(exchange))
      return json({ batchID: id }, 202)
    })
    .patch('/stamps/:id', async (exchange) => {
      const { id } = await ownBatch(exchange)
      const { label } = await readJson(exchange)
      if (typeof label !== 'string' || label.trim() === '') throw invalidArgument('The label', 'some text', label)
      await requireLedger().setLabel(id, label)
      return done()
    })
    .post('/envelope/:address', async (exchange) => {
      const address = hexParameter(exchange, 'address', 32)
      const [stamp] = await postage.stamper(await postage.batchOf(exchange)).stamp([{ address }])
      const part = (start: number, end?: number): string => toHex(encodeStamp(stamp as Stamp).subarray(start, end))
      return json({ issuer: signer.address, index: part(32, 40), timestamp: part(40, 48), signature: part(48) }, 201)
    })
    .get('/batches', async () => {
      const state = await postage.state()
      return json({ batches: (await chain.batches.list()).map((batch) => describe(batch, state)) })
    })
    .get('/batches/:id', async (exchange) =>
      json(describe(await postage.batch(exchange.req.param('id')), await postage.state())),
    )
    .get('/chainstate', async () => {
      const { block, totalAmount, currentPrice } = await postage.state()
      const amounts = { totalAmount: String(totalAmount), currentPrice: String(currentPrice) }
      return json({ block, chainTip: block, ...amounts, minimumValidityBlocks: ledger?.minimumValidityBlocks })
    })
    .get('/wallet', async (exchange) => {
      requireToken(exchange)
      return json({
        walletAddress: signer.address,
        bzzBalance: String(await requireLedger().balanceOf(signer.address)),
        // The ledger charges no gas, is no public chain, and has no cheques.
        nativeTokenBalance: '0',
        chainID: 0,
        chequebookContractAddress: NO_CHEQUEBOOK,
      })
    })
    .get('/transactions', () => json({ pendingTransactions: [] }))
}

function describe(batch: Batch, state: ChainState): object {
  return { ...batchToJson(batch), batchTTL: batchTtl(batch, state) }
}
