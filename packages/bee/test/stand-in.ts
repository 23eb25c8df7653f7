import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { assembleSingleOwnerChunk, toContentChunks } from '@skep/chunk'
import { fromHex } from '@skep/hex'
import { batchToJson, createStamper, decodeStamp, LocalLedger, Reserve, StampIssuer } from '@skep/postage'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { onTestFinished } from 'vitest'
import { WebSocketServer } from 'ws'

/** What lasts ten days. */
export const AMOUNT = 240_000n * 17_280n
const STATUSES = { BUCKET_FULL: 402, BATCH_NOT_FOUND: 404 }

export const fails = (code, message = 'no') => [code, { code, message }]

/**
 * The routes of Bee that a remote uses, on a real socket, over a ledger and a reserve. Its purpose is faults: `fault`
 * sees each request first, and may answer `[status, body, headers]`, `'reset'` or `'silent'`.
 *
 * A node that is given another as its `network` is a light one: it shares that one's chunks and batches, and has none of
 * its own. With `streams` it has tags and `/chunks/stream`, and `push` decides when a streamed chunk gets its receipt.
 */
export async function startStandIn({ network = undefined, streams = false } = {}) {
  const store = network?.store ?? closing(await openStore())
  const signer = network?.signer ?? createSigner()
  const ledger = new LocalLedger({ store, now: () => 0 })
  const reserve = new Reserve({ store, batches: ledger.batches })
  const issuerOf = async (id) => new StampIssuer({ store, batch: await ledger.batches.require(id) })
  const buy = async (terms = {}) =>
    (await ledger.buy({ owner: signer.address, amount: AMOUNT, depth: 20, ...terms })).id
  const tags = new Map()
  const node = {
    store,
    signer,
    ledger,
    buy,
    tags,
    url: '',
    requests: [],
    stored: [],
    fault: undefined,
    push: () => true,
  }

  const admit = async (chunk, headers) => {
    const { 'swarm-postage-stamp': given, 'swarm-postage-batch-id': id } = headers
    const [stamp] = given
      ? [decodeStamp(given)]
      : await createStamper({ issuer: await issuerOf(id), signer }).stamp([chunk])
    await reserve.admit([{ chunk, stamp }], { ifTaken: 'replace' })
    node.stored.push(chunk.address)
    return [201, { reference: chunk.address }]
  }
  const toJson = ({ id, amount, start, immutable, ttl, ...rest }) => ({
    ...rest,
    ...{
      batchID: id,
      amount: String(amount),
      blockNumber: start,
      immutableFlag: immutable,
      batchTTL: ttl,
      usable: true,
    },
  })
  const route = async ({ method, headers }, url, body) => {
    const [, name, a, b, c] = url.pathname.split('/')
    if (name === 'addresses') return [200, { overlay: store.id.padEnd(64, '0') }]
    if (name === 'peers') return [200, { peers: [{}] }]
    if (name === 'stewardship') return [200, { isRetrievable: await store.has(a) }]
    if (name === 'chainstate') return [200, { block: 1, totalAmount: '0', currentPrice: '24000' }]
    if (name === 'batches' && !a) return [200, { batches: (await ledger.batches.list()).map(batchToJson) }]
    if (name === 'chunks' && method === 'POST') return admit(toContentChunks([body])[0], headers)
    if (name === 'tags' && streams) {
      const uid = method === 'POST' ? node.requests.length : Number(a)
      if (method === 'POST') tags.set(uid, { uid, seen: 0, synced: 0 })
      return method === 'DELETE' ? [200, tags.delete(uid)] : [200, tags.get(uid)]
    }
    if (name === 'chunks' && method === 'HEAD' && network) return fails(404)
    if (name === 'chunks')
      return (await store.has(a)) ? [200, (await store.get(a)).data] : fails(404, 'chunk not found')
    if (name === 'soc') {
      const signature = fromHex(url.searchParams.get('sig'))
      return admit(assembleSingleOwnerChunk({ owner: a, id: fromHex(b), signature, wrapped: body }), headers)
    }
    if (name !== 'stamps') return fails(404, 'Not Found')
    if (method === 'POST') {
      const terms = { amount: BigInt(a), depth: Number(b), label: url.searchParams.get('label') }
      return [201, { batchID: await buy({ ...terms, immutable: headers.immutable === 'true' }) }]
    }
    if (method === 'PATCH')
      return [202, { batchID: (await (a === 'topup' ? ledger.topUp(b, BigInt(c)) : ledger.dilute(b, Number(c)))).id }]
    if (!a) return [200, { stamps: (await ledger.purchases(signer.address)).map(toJson) }]
    if (!b) return [200, toJson(await ledger.purchase(a))]
    const counts = [...(await (await issuerOf(a)).buckets())]
    return [200, { buckets: counts.flatMap((collisions, bucketID) => (collisions ? [{ bucketID, collisions }] : [])) }]
  }

  const server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => Buffer.alloc(0))
    const line = `${request.method} ${request.url}`
    node.requests.push(line)
    const answer =
      (await node.fault?.(line)) ||
      (await route(request, new URL(request.url, node.url), new Uint8Array(body)).catch((error) =>
        fails(STATUSES[error.code] ?? 400, error.message),
      ))
    if (answer === 'reset') request.socket.resetAndDestroy()
    if (typeof answer === 'string') return
    const [status, content, headers] = answer
    response.writeHead(status, headers).end(content instanceof Uint8Array ? content : JSON.stringify(content))
  })
  new WebSocketServer({ server }).on('connection', (socket, { url, headers }) => {
    node.requests.push('SOCKET')
    const queued = []
    socket.on('message', (message) => {
      queued.push(new Uint8Array(message))
      socket.send(Buffer.alloc(0))
    })
    socket.on('close', async () => {
      const tag = tags.get(Number(new URL(url, node.url).searchParams.get('swarm-tag')))
      for (const message of queued) {
        const stamp = headers['swarm-postage-batch-id'] ? undefined : message.subarray(0, 113)
        const [chunk] = toContentChunks([message.subarray(stamp?.length ?? 0)])
        if (!(await node.push(chunk, tag))) continue
        await admit(chunk, { ...headers, 'swarm-postage-stamp': stamp })
        tag.synced++
      }
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.close()
    server.closeAllConnections()
  })
  node.url = `http://127.0.0.1:${server.address().port}`
  return node
}

export { collidingChunks } from '../../postage/test/setup.js'
