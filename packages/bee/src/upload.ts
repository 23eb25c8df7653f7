import { type Chunk, contentValidator, readSingleOwnerChunk, recoverOwner } from '@skep/chunk'
import { classifyChunks } from '@skep/chunk/internal'
import { SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import { encodeStamp, type Stamp } from '@skep/postage'
import { batchNotFound, identifyChunks } from '@skep/postage/internal'
import { VALIDATORS } from './download.js'
import { type Http, isSuccess, jsonOf, type Reply } from './http.js'

/** A chunk with the request that stores it. */
export interface Upload {
  chunk: Chunk
  address: string
  identity: string
  /**
   * Readers find a `pointer` by a name, and not by its content, so it must wait for all that was written before.
   * A `replica` is a signed copy of a root, and need not wait.
   */
  kind: 'content' | 'replica' | 'pointer'
  path: string
  body: Uint8Array
}

/** An upload with its stamp, which is missing if the node is to stamp. */
export interface Parcel {
  upload: Upload
  stamp: Stamp | undefined
}

/** Its chunks are copies of a root, found by that root's address. */
const REPLICA_OWNER = 'dc5b20847f43d67928f49cd4f85d696b5a7617b5'

/** @throws {@link SkepError} `CHUNK_INVALID` for a chunk of a kind that Swarm does not have. */
export function prepareUploads(chunks: readonly Chunk[]): Upload[] {
  const kinds = classifyChunks(chunks, VALIDATORS)
  return chunks.map((chunk, i) => {
    const { address, data } = chunk
    if (kinds[i] === contentValidator)
      return { chunk, address, identity: address, kind: 'content', path: '/chunks', body: data }
    if (kinds[i] === undefined) {
      throw new SkepError('CHUNK_INVALID', `Chunk ${address} is neither a content chunk nor a single-owner chunk.`, {
        fix: 'Bee takes no other kind, so leave out the hold that has it.',
        details: { address, permanent: true },
      })
    }
    // Never `/chunks`, which would store a short one as content, at another address.
    const { id, signature, wrapped } = readSingleOwnerChunk(chunk)
    const owner = recoverOwner(chunk).slice(2)
    const path = `/soc/${owner}/${toHex(id)}?sig=${toHex(signature)}`
    const identity = identifyChunks([chunk])[0]?.identity as string
    return { chunk, address, identity, kind: owner === REPLICA_OWNER ? 'replica' : 'pointer', path, body: wrapped }
  })
}

/** Resolves once a node that is responsible for the chunk has given Bee a receipt for it. */
export async function uploadChunk(
  http: Http,
  { upload: { address, path, body }, stamp }: Parcel,
  { batchId, signal }: { batchId: string; signal: AbortSignal | undefined },
): Promise<void> {
  const headers = {
    'content-type': 'application/octet-stream',
    'swarm-deferred-upload': 'false',
    ...(stamp ? { 'swarm-postage-stamp': toHex(encodeStamp(stamp)) } : { 'swarm-postage-batch-id': batchId }),
  }
  const reply = await http.send(path, { method: 'POST', headers, body, signal })
  if (!isSuccess(reply)) throw uploadRefused(http, reply, address, batchId)
  if (jsonOf(reply).reference === address) return
  throw new SkepError('REMOTE_FAILED', `The Bee node at ${http.url} did not confirm chunk ${address} by its address.`, {
    fix: "Check that the URL is that of Bee's API.",
    details: { address, reason: 'refused', permanent: true },
  })
}

function uploadRefused(http: Http, reply: Reply, address: string, batchId: string): SkepError {
  const { status, message = '' } = reply
  if (status === 402) {
    return new SkepError('BUCKET_FULL', `Batch ${batchId} has no room left in the bucket of chunk ${address}.`, {
      fix: 'Dilute it, or go on with another batch.',
      details: { address, batchId, status, permanent: true },
    })
  }
  if ((status === 404 && /batch/i.test(message)) || message === 'invalid batch id') return batchNotFound(batchId)
  if (status === 422) return batchNotUsable(batchId)
  // `/soc` says this both of a full bucket and of a failed push. The next attempt looks at the buckets first.
  if (status === 400 && message === 'chunk write error') return http.failure(reply)
  return http.refusal(`store chunk ${address}`, reply)
}

export function batchNotUsable(batchId: string): SkepError {
  return new SkepError('REMOTE_FAILED', `Bee cannot use batch ${batchId} yet, or not any more.`, {
    fix: 'A new batch takes about a minute to be confirmed.',
    details: { batchId, reason: 'unusable' },
  })
}
