import { isHex } from '@skep/hex'
import { parseLevel } from '../blob-flags.js'
import { type FlagValues, parseInteger, usageError } from '../command.js'
import { BATCH_FLAGS } from './flags.js'

const OWN_FLAGS = {
  bee: { value: 'URL', help: 'Read what is missing from this Bee node, and with --batch send it all that is written' },
  redundancy: {
    value: 'LEVEL',
    help: "Erasure coding, 0 to 4, for uploads on Bee's routes that name none. Default: 0",
  },
  'require-stamps': { help: 'Take only validly stamped chunks from peers and clients, and release them on expiry' },
  'postage-from': { value: 'URL', help: "Trust the batches that this Skep or Bee node lists, not the local ledger's" },
  'postage-rpc': { value: 'URL', help: 'Or read batches from the PostageStamp contract, through this Ethereum node' },
  'postage-contract': { value: 'ADDRESS', help: 'The address of that contract' },
  'postage-start-block': { value: 'N', help: 'The block in which it was deployed' },
  'postage-chain-id': { value: 'N', help: 'Its chain. Default: 100, Gnosis' },
} as const

/** The flags of `skep node` that are about Bee and postage. */
export const POSTAGE_FLAGS: typeof OWN_FLAGS &
  Omit<typeof BATCH_FLAGS, 'bzzaccount'> & { bzzaccount: { value: string; help: string } } = {
  ...OWN_FLAGS,
  ...BATCH_FLAGS,
  bzzaccount: {
    value: 'KEY',
    help: 'The key that owns its batches, and opens protected content for local callers. Default: "default"',
  },
}

export interface ContractSettings {
  url: string
  address: string
  startBlock: number
  chainId: number
}

export interface PostageSettings {
  /** For `openBee`, and the key that owns the node's batches. */
  flags: FlagValues<typeof BATCH_FLAGS>
  bee: string | undefined
  redundancy: number
  requireStamps: boolean
  from: string | undefined
  contract: ContractSettings | undefined
}

type Flags = FlagValues<typeof POSTAGE_FLAGS>

export function toPostageSettings(flags: Flags): PostageSettings {
  const { bee, 'postage-from': from, 'require-stamps': requireStamps = false } = flags
  if (bee === undefined && (flags.batch !== undefined || flags['own-key'] || flags.overwrite))
    throw usageError(
      '--batch, --own-key and --overwrite are for what is sent to a Bee node, so they need --bee URL.',
      'node',
    )
  const redundancy = parseLevel(flags.redundancy)
  const contract = toContract(flags)
  if (contract && from !== undefined) throw usageError('Give either --postage-rpc or --postage-from.', 'node')
  return { flags, bee, redundancy, requireStamps, from, contract }
}

function toContract(flags: Flags): ContractSettings | undefined {
  const { 'postage-rpc': url, 'postage-contract': address } = flags
  const startBlock = parseInteger('--postage-start-block', flags['postage-start-block'])
  const chainId = parseInteger('--postage-chain-id', flags['postage-chain-id'])
  if ((url ?? address ?? startBlock ?? chainId) === undefined) return undefined
  if (url === undefined || address === undefined || startBlock === undefined)
    throw usageError(
      'To follow the contract, give --postage-rpc, --postage-contract and --postage-start-block.',
      'node',
    )
  // The URL is not quoted, since it often has a key in it.
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) throw usageError('--postage-rpc must be an HTTP URL.', 'node')
  if (!isHex(address, 20))
    throw usageError(`--postage-contract must be 40 hex digits, but is ${JSON.stringify(address)}.`, 'node')
  return { url, address, startBlock, chainId: chainId ?? 100 }
}
