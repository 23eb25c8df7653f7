/** Batches from the PostageStamp contract. This entry needs viem, which the rest of the package does not. */
import { isSkepError, messageOf, SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import { withDeadline } from '@skep/internal/async'
import { parseUser } from '@skep/secp256k1'
import type { Store } from '@skep/store'
import { formatLog, type Hex, type Log, type PublicClient, parseAbi, parseEventLogs, type RpcLog } from 'viem'
import type { ChainState } from './batch.js'
import { BatchStore } from './batch-store.js'
import type { Chain } from './chain.js'
import type { PostageEvent } from './events.js'
import { fieldsOf } from './fields.js'
import { PageSize } from './page-size.js'

/** Which PostageStamp contract to follow, and through which endpoint. */
export interface ContractListenerConfig {
  store: Store
  /** From viem's `createPublicClient`. */
  client: Pick<PublicClient, 'getBlockNumber' | 'getChainId' | 'getLogs'>
  /** The chain that the client must be on: 100 for Gnosis, where Swarm's contract is. */
  chainId: number
  address: string
  /** The block in which the contract was deployed. From any later one, prices and so expiry would be wrong. */
  startBlock: number
  /** How far to stay behind the tip, so that a reorganisation undoes nothing that was read. 4 by default, as in Bee. */
  confirmations?: number
  /** The most blocks in one request. 5,000 by default. A page that fails or times out is halved, and grows again. */
  pageSize?: number
  /** Milliseconds for each request. 30,000 by default. */
  timeout?: number
}

/** For catching up with the contract. */
export interface SyncOptions {
  signal?: AbortSignal
  /** Called after each page, with the block that has been reached and the last that will be. */
  onProgress?(block: number, last: number): void
}

/** Bee's chain snapshot: the contract's logs as `eth_getLogs` gives them. */
export interface LogSnapshot {
  events: readonly RpcLog[]
  firstBlockNumber: number
  lastBlockNumber: number
}

/** After this many in a row, `sync` rejects. The next call goes on with the smaller page. */
const MOST_TIMEOUTS = 3

const SIGNATURES = [
  'event BatchCreated(bytes32 indexed id, uint256 paid, uint256 value, address owner, uint8 depth, uint8 bucketDepth, bool immutableFlag)',
  'event BatchTopUp(bytes32 indexed id, uint256 paid, uint256 value)',
  'event BatchDepthIncrease(bytes32 indexed id, uint8 depth, uint256 value)',
  'event PriceUpdate(uint256 price)',
] as const
const EVENTS = /* @__PURE__ */ parseAbi(SIGNATURES)

/** Reads the contract's events into a batch store. Each page is stored whole, so it resumes wherever it was stopped. */
export class ContractListener implements Chain {
  readonly batches: BatchStore
  readonly #config: ContractListenerConfig
  readonly #address: Hex
  readonly #confirmations: number
  readonly #pageSize: PageSize

  constructor(config: ContractListenerConfig) {
    const { store, chainId, startBlock, confirmations = 4, pageSize = 5000 } = config
    checkInteger('startBlock', startBlock)
    this.#config = config
    this.#address = parseUser(config.address) as Hex
    this.#confirmations = checkInteger('confirmations', confirmations)
    this.#pageSize = new PageSize(checkInteger('pageSize', pageSize, { min: 1 }))
    this.batches = new BatchStore({ store, name: `${checkInteger('chainId', chainId)}-${this.#address}` })
  }

  /**
   * Reads all confirmed blocks that are new.
   * @throws {@link SkepError} `REMOTE_FAILED` or `TIMEOUT`; the pages before that are kept.
   */
  async sync(options: SyncOptions = {}): Promise<ChainState> {
    const { signal, onProgress } = options
    const { client, chainId } = this.#config
    const [actual, tip] = await this.#ask('its last block', signal, () =>
      Promise.all([client.getChainId(), client.getBlockNumber({ cacheTime: 0 })]),
    )
    if (actual !== chainId) throw invalidArgument("The client's chain", String(chainId), actual)
    const last = Number(tip) - this.#confirmations

    let state = await this.batches.chainState()
    for (let timeouts = 0, from = this.#next(state); from <= last; from = this.#next(state)) {
      const to = Math.min(last, from + this.#pageSize.blocks - 1)
      let logs: Log[]
      try {
        logs = await this.#ask(`the events of blocks ${from} to ${to}`, signal, () =>
          client.getLogs({ address: this.#address, events: EVENTS, fromBlock: BigInt(from), toBlock: BigInt(to) }),
        )
      } catch (error) {
        if (signal?.aborted || !isSkepError(error, 'REMOTE_FAILED', 'TIMEOUT')) throw error
        this.#pageSize.failed(to - from + 1)
        if (to === from || (error.code === 'TIMEOUT' && ++timeouts === MOST_TIMEOUTS)) throw error
        continue
      }
      timeouts = 0
      this.#pageSize.succeeded()
      state = await this.batches.apply(this.#decode(logs), to)
      onProgress?.(to, last)
    }
    return state
  }

  /** Takes logs from a snapshot, which is trusted, instead of from the chain. It must leave no gap. */
  async load(snapshot: LogSnapshot): Promise<ChainState> {
    const { events, firstBlockNumber, lastBlockNumber } = fieldsOf('The snapshot', snapshot)
    if (!Array.isArray(events)) throw invalidArgument("The snapshot's events", 'an array', events)
    checkInteger("The snapshot's first block", firstBlockNumber, { max: this.#next(await this.batches.chainState()) })
    const last = checkInteger("The snapshot's last block", lastBlockNumber)
    return this.batches.apply(this.#decode(events.map((log) => formatLog(fieldsOf('A log', log)))), last)
  }

  #next({ block }: ChainState): number {
    return Math.max(block + 1, this.#config.startBlock)
  }

  #decode(logs: Log[]): PostageEvent[] {
    const ours = logs.filter(({ address, removed }) => !removed && address?.toLowerCase() === this.#address)
    ours.sort((a, b) => Number(a.blockNumber) - Number(b.blockNumber) || Number(a.logIndex) - Number(b.logIndex))
    return parseEventLogs({ abi: EVENTS, logs: ours }).map(({ eventName, args, blockNumber }): PostageEvent => {
      const block = Number(blockNumber)
      if (eventName === 'PriceUpdate') return { type: 'priced', block, price: args.price }
      if (eventName === 'BatchTopUp') return { type: 'toppedUp', block, batchId: args.id, value: args.value }
      const { id, depth, value } = args
      if (eventName === 'BatchDepthIncrease') return { type: 'diluted', block, batchId: id, depth, value }
      const { owner, bucketDepth, immutableFlag: immutable } = args
      return { type: 'created', block, batch: { id, owner, value, depth, bucketDepth, immutable } }
    })
  }

  #ask<T>(what: string, signal: AbortSignal | undefined, request: () => Promise<T>): Promise<T> {
    return withDeadline(`the chain to tell ${what}`, { signal, timeout: this.#config.timeout }, () =>
      request().catch((cause) => {
        // viem's whole message quotes the endpoint's URL, which often has a key in it.
        const reason = messageOf(cause).split('\n', 1)[0]
        throw new SkepError('REMOTE_FAILED', `The chain did not tell ${what}: ${reason}`, { cause })
      }),
    )
  }
}
