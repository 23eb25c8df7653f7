import { type Chunk, contentValidator, MAX_CHUNK_SIZE, singleOwnerValidator } from '@skep/chunk'
import { classifyChunks } from '@skep/chunk/internal'
import { isSkepError, SkepError } from '@skep/errors'
import { type Http, isSuccess, jsonOf, type Reply } from './http.js'

/** The kinds of chunk that Swarm has. */
export const VALIDATORS: Parameters<typeof classifyChunks>[1] = [contentValidator, singleOwnerValidator]

/**
 * Fetches and verifies a chunk. It resolves to `undefined` only if Bee looked for it and found none.
 * With `cache: false` the node keeps no copy, which would answer in place of the network from then on.
 */
export async function downloadChunk(
  http: Http,
  address: string,
  { signal, cache = true }: { signal?: AbortSignal | undefined; cache?: boolean },
): Promise<Chunk | undefined> {
  const headers: Record<string, string> = cache ? {} : { 'swarm-cache': 'false' }
  const ask = (accepts?: (reply: Reply) => boolean): Promise<Reply> =>
    http.send(`/chunks/${address}`, { signal, headers, limit: MAX_CHUNK_SIZE, accepts }).catch((error) => {
      throw isSkepError(error, 'LIMIT_EXCEEDED') ? wrongBytes(http, address) : error
    })
  let reply = await ask(mayBeOutOfPeers)
  if (mayBeOutOfPeers(reply)) {
    if (await noPeerHas(http, address, signal)) return undefined
    reply = await ask()
  }
  if (reply.status === 404 && (await isFromBee(http, reply, signal))) return undefined
  if (!isSuccess(reply)) throw http.refusal(`give chunk ${address}`, reply)

  const chunk = { address, data: reply.body }
  if (classifyChunks([chunk], VALIDATORS)[0] === undefined) throw wrongBytes(http, address)
  return chunk
}

/** Whether the node itself has a chunk. The network is not asked. */
export async function isOnNode(http: Http, address: string, signal?: AbortSignal): Promise<boolean> {
  return isSuccess(await http.send(`/chunks/${address}`, { method: 'HEAD', signal }))
}

/**
 * Bee answers 404 once 32 peers have failed to deliver a chunk. If it runs out of peers to ask before that, it answers
 * with the same 500 as for a broken disk. That happens on a small network, and on any when one address is polled, since
 * a peer is asked for an address only once a minute.
 */
function mayBeOutOfPeers({ status, message }: Reply): boolean {
  return status === 500 && message === 'read chunk failed'
}

/** Gathers what a 404 would have said: the node's own store works and lacks it, it has peers, and none delivers it. */
async function noPeerHas(http: Http, address: string, signal: AbortSignal | undefined): Promise<boolean> {
  const { peers } = jsonOf(await http.send('/peers', { signal }))
  if (!Array.isArray(peers) && peers !== null) return false
  if (!peers?.length) {
    throw new SkepError('REMOTE_FAILED', `The Bee node at ${http.url} has no peers to ask for chunk ${address}.`, {
      fix: 'Wait until it has joined the network.',
      details: { status: 500, reason: 'isolated' },
    })
  }
  // Unlike `/chunks`, this route tells running out of peers from a failure.
  if (jsonOf(await http.send(`/stewardship/${address}`, { signal })).isRetrievable !== false) return false
  return (await http.send(`/chunks/${address}`, { method: 'HEAD', signal })).status === 404
}

/** A wrong URL or a proxy answers 404 too, and every feed would then read as empty. */
async function isFromBee(http: Http, { message }: Reply, signal: AbortSignal | undefined): Promise<boolean> {
  if (message === undefined) return false
  return /^chunk /i.test(message) || typeof jsonOf(await http.send('/health', { signal })).apiVersion === 'string'
}

function wrongBytes(http: Http, address: string): SkepError {
  return new SkepError('CHUNK_INVALID', `The Bee node at ${http.url} gave bytes that are not chunk ${address}.`, {
    fix: 'Check the URL, or use another node.',
    details: { address },
  })
}
