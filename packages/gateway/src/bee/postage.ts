import {
  type Batch,
  type Chain,
  type ChainState,
  createStamper,
  LocalLedger,
  type Reserve,
  type Stamp,
  type Stamper,
  StampIssuer,
} from '@skep/postage'
import { catchUp, parseBatchId } from '@skep/postage/internal'
import { createSigner, type KeySigner } from '@skep/secp256k1'
import type { Chunk, PutOptions, PutResult, Store } from '@skep/store'
import { HttpError } from '../http/errors.js'
import type { Exchange } from '../http/routes.js'
import type { BeeApiOptions } from './options.js'
import { answerWith } from './protocol.js'
import { divertWrites } from './store-view.js'

export const BATCH_HEADER = 'Swarm-Postage-Batch-Id'
const KEY = 'skep/gateway/key'

/** The node's account, and the one place where what clients write is paid for. */
export class Postage {
  readonly signer: KeySigner
  readonly chain: Chain
  /** The chain, if it is one that sells batches. */
  readonly ledger: LocalLedger | undefined
  readonly #store: Store
  readonly #reserve: Reserve | undefined

  private constructor(store: Store, signer: KeySigner, { chain = new LocalLedger({ store }), reserve }: BeeApiOptions) {
    this.signer = signer
    this.chain = chain
    this.ledger = chain instanceof LocalLedger ? chain : undefined
    this.#store = store
    this.#reserve = reserve
  }

  static async open(store: Store, options: BeeApiOptions = {}): Promise<Postage> {
    return new Postage(store, options.signer ?? (await storedSigner(store)), options)
  }

  /** Blocks of the local ledger pass only when somebody looks. */
  state(): Promise<ChainState> {
    return this.ledger?.sync() ?? this.chain.batches.chainState()
  }

  /** Anybody's batch. @throws {@link SkepError} `BATCH_NOT_FOUND` */
  async batch(id: string): Promise<Batch> {
    await (this.ledger?.sync() ?? catchUp(this.chain, [parseBatchId(id)]))
    return this.chain.batches.require(id)
  }

  /** One that the node can stamp with. @throws {@link SkepError} `BATCH_NOT_FOUND` */
  async ownBatch(id: string): Promise<Batch> {
    const batch = await this.batch(id)
    if (batch.owner === this.signer.address) return batch
    throw new HttpError(404, `Batch ${batch.id} is not this node's. Its owner, ${batch.owner}, must sign its stamps.`)
  }

  /** The node's batch that a request names. */
  batchOf(exchange: Exchange): Promise<Batch> {
    const id = exchange.req.header(BATCH_HEADER)
    if (id) return this.ownBatch(id)
    throw new HttpError(400, `This needs the header ${BATCH_HEADER}. Buy a batch with POST /stamps/{amount}/{depth}.`)
  }

  issuer(batch: Batch): StampIssuer {
    return new StampIssuer({ store: this.#store, batch })
  }

  stamper(batch: Batch): Stamper {
    return createStamper({ issuer: this.issuer(batch), signer: this.signer })
  }

  /**
   * The store, with every write paid from `batch`. Where stamps are required, a chunk and its stamp are stored in one
   * step, so that no peer is offered the one without the other. Elsewhere the slots are counted, and nothing is signed.
   */
  paidBy(batch: Batch): Store {
    const reserve = this.#reserve
    const putMany = async (chunks: readonly Chunk[], options: PutOptions): Promise<PutResult> => {
      if (reserve === undefined) {
        await this.issuer(batch).issue(chunks)
        return this.#store.putMany(chunks, options)
      }
      const stamps = await this.stamper(batch).stamp(chunks)
      return reserve.admit(
        chunks.map((chunk, i) => ({ chunk, stamp: stamps[i] })),
        asWritten(options),
      )
    }
    return divertWrites(this.#store, {
      putMany: (chunks, options) => putMany(chunks, options).catch(answerWith({})),
      usesHolds: reserve === undefined,
    })
  }

  /** Stores chunks for which the client has signed stamps: all of them, or none. */
  async putStamped(stamped: readonly { chunk: Chunk; stamp: Stamp }[], options: PutOptions): Promise<void> {
    for (const id of new Set(stamped.map(({ stamp }) => stamp.batchId)))
      await this.batch(id).catch(answerWith({ BATCH_NOT_FOUND: 400 }))
    if (this.#reserve) await this.#reserve.admit(stamped, asWritten(options))
    else {
      for (const { chunk, stamp } of stamped) await this.chain.batches.validate(chunk.address, stamp)
      await this.#store.putMany(
        stamped.map(({ chunk }) => chunk),
        options,
      )
    }
  }

  /** The store for a write on a route that knows nothing of postage. */
  async storeFor(exchange: Exchange): Promise<Store> {
    if (this.#reserve === undefined) return this.#store
    if (!exchange.req.header(BATCH_HEADER)) {
      throw new HttpError(402, `This node keeps only stamped chunks. Name one of its batches in ${BATCH_HEADER}.`)
    }
    return this.paidBy(await this.batchOf(exchange).catch(answerWith({})))
  }
}

/** A reserve takes chunks as received unless told otherwise; a client's are written here. */
function asWritten({ send = true, ifTaken = 'refuse', ...others }: PutOptions): PutOptions {
  return { ...others, send, ifTaken }
}

function storedSigner(store: Store): Promise<KeySigner> {
  return store.private.transaction(async (space) => {
    const known = await space.get(KEY)
    const signer = createSigner(known)
    if (known === undefined) space.put(KEY, signer.privateKey)
    return signer
  })
}
