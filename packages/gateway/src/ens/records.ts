import { SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { BaseError, createClient, http, parseAbi, zeroAddress, zeroHash } from 'viem'
import { readContract } from 'viem/actions'
import { namehash, normalize } from 'viem/ens'

export interface Endpoint {
  url: string
  registry: `0x${string}`
}

const abi = /* @__PURE__ */ parseAbi([
  'function resolver(bytes32 node) view returns (address)',
  'function contenthash(bytes32 node) view returns (bytes)',
  'function content(bytes32 node) view returns (bytes32)',
])
/** EIP-1577: the namespace swarm-ns, CID version 1, swarm-manifest or swarm-feed, and a Keccak-256 of 32 bytes. */
const SWARM_CONTENT_HASH = /^0xe40101f[ab]011b20([\da-f]{64})$/

/** The reference in a name's content-hash record or, where it has none, in its older content record. */
export async function readRecord(
  { url, registry }: Endpoint,
  name: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  const args = [nodeOf(name)] as const
  // With off-chain lookups, the owner of any name could make this node fetch a URL of their choice.
  const client = createClient({ ccipRead: false, transport: http(url, { retryCount: 0, fetchOptions: { signal } }) })
  try {
    const address = await readContract(client, { address: registry, abi, functionName: 'resolver', args })
    if (address === zeroAddress) return undefined
    const read = (functionName: 'contenthash' | 'content'): Promise<string | undefined> =>
      readContract(client, { address, abi, functionName, args }).catch(ignoreIfUnsupported)

    const contentHash = await read('contenthash')
    if (contentHash !== undefined && contentHash !== '0x') return SWARM_CONTENT_HASH.exec(contentHash)?.[1]
    const content = await read('content')
    return content === zeroHash ? undefined : content?.slice(2)
  } catch (cause) {
    if (!(cause instanceof BaseError)) throw cause
    // The long message has the endpoint's URL, which often holds a key.
    throw new SkepError(
      'REMOTE_FAILED',
      `The name ${name} could not be looked up: ${cause.shortMessage.split('\n')[0]}`,
      {
        fix: 'Check the URL and the registry given with --ens-api.',
        cause,
      },
    )
  }
}

function nodeOf(name: string): `0x${string}` {
  try {
    return namehash(normalize(name))
  } catch {
    throw invalidArgument('The name', 'a valid ENS name', name)
  }
}

/** A resolver that lacks a record's function reverts, or returns nothing. */
function ignoreIfUnsupported(error: unknown): undefined {
  const kinds = ['ContractFunctionZeroDataError', 'ExecutionRevertedError']
  const isRefusal = (cause: unknown): boolean =>
    kinds.includes((cause as Error).name) || (cause as { code?: unknown }).code === 3
  if (error instanceof BaseError && error.walk(isRefusal)) return undefined
  throw error
}
