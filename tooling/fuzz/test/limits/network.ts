import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { Duplex, PassThrough, Readable } from 'node:stream'
import { text as readText } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { BeeRemote } from '@skep/bee'
import { SkepError } from '@skep/errors'
import { serveIpc, startGateway } from '@skep/gateway'
import { startNode } from '@skep/network/node'
import { LocalLedger, StampIssuer } from '@skep/postage'
import { startPss } from '@skep/pss'
import { holdStream, SyncHost } from '@skep/sync'
import { closing, startProgram, tempFolder } from '@skep/testing'
import { WebSocket } from 'ws'
// These two end a stream without a word, so their limits are seen only from inside.
import { receive } from '../../../../apps/cli/src/daemon/frames.js'
import { readEnvelopes } from '../../../../packages/pss/src/wire.js'
import { hex, newStore, signer, text, times, zeros } from './setup.js'

const u16 = (n) => [n >> 8, n & 255]
const u32 = (n) => Uint8Array.of(...u16(n >>> 16), ...u16(n & 0xffff))
const sized = (n) => [...u16(n), ...zeros(n)]
const TYPE = {
  retrieve: 1,
  push: 2,
  streamInfo: 5,
  wantedHashes: 9,
  chunkDelivery: 10,
  failed: 14,
  keeps: 15,
  findEnd: 17,
  subscribe: 19,
}
const PURCHASE = { owner: signer.address, amount: 500_000_000n, depth: 30 }
const SKEP = fileURLToPath(new URL('../../../../apps/cli/bin/skep.js', import.meta.url))

/** Opens a session. `tap` may add to what the first side sends. Resolves to how each side sees the other. */
async function meet(options = {}, tap = (_bytes, _controller) => {}) {
  const transform = (bytes, controller) => {
    controller.enqueue(bytes)
    tap(bytes, controller)
  }
  const [up, down] = [new TransformStream({ transform }), new TransformStream()]
  const [first, second] = [new SyncHost({ store: await newStore() }), new SyncHost({ store: await newStore() })]
  const opening = second.open({ readable: up.readable, writable: down.writable })
  opening.catch(() => {})
  return [await first.open({ readable: down.readable, writable: up.writable }, options), await opening]
}

/** Sends a message that is written by hand from docs/formats/sync.md, and throws if it ends the session. */
async function sendFrame(type, fields) {
  const frame = Buffer.from([0, 0, 0, 0, type, 0, 0, 1, 0].concat(fields))
  frame.writeUInt32BE(frame.length - 4)
  const pending = []
  const [asker, answerer] = await meet({}, (_, controller) => pending.length > 0 && controller.enqueue(pending.pop()))
  pending.push(frame)
  const reason = await Promise.race([
    answerer.closed,
    asker.getMany([hex(0)]).then(
      () => undefined,
      () => answerer.closed,
    ),
  ])
  // The first side ends the session when it gets an answer to a request that it did not make.
  if (reason && reason.code !== 'REMOTE_FAILED') throw reason
}

const pss = async () =>
  startPss({ node: await startNode({ store: await newStore(), listen: ['/ip4/127.0.0.1/tcp/0'] }) })

async function repeat(n, task) {
  const messaging = await pss()
  for (let i = 0; i < n; i++) task(messaging, hex(i, 4))
}

async function post(path, headers, body, limits = {}) {
  const { url } = closing(await startGateway({ limits }))
  const response = await fetch(url + path, { method: 'POST', headers, body })
  if (!response.ok) throw new SkepError(response.status === 413 ? 'LIMIT_EXCEEDED' : 'MALFORMED', await response.text())
}

function postForm(parts, limits = {}) {
  const body = `${parts.map((headers) => `--edge${headers}\r\n\r\ntext\r\n`).join('')}--edge--`
  return post('/bzz:/', { 'content-type': 'multipart/form-data; boundary=edge' }, body, limits)
}
const part = (i) => `\r\nContent-Disposition: form-data; name="f"; filename="${i}"`

async function call(requests) {
  const [readable, writable] = [new PassThrough(), new PassThrough()]
  serveIpc(Duplex.from({ readable, writable }), { pss: await pss() })
  readable.end(requests)
  const answers = (await readText(writable)).trim().split('\n')
  for (const { error } of answers.flatMap((line) => JSON.parse(line))) if (error) throw error.data ?? error
}
const request = (method, ...params) => JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })

export const NETWORK = {
  'size of a sync frame': { at: (n) => sendFrame(TYPE.retrieve, Array(n - 5).fill(0)), stopsAt: /^MALFORMED/ },
  'size of a greeting': (n) => meet({ about: zeros(n) }),
  'number of addresses in a sync message': (n) => sendFrame(TYPE.retrieve, [0, ...u16(n), ...zeros(32 * n)]),
  'number of chunks in a push': (n) => sendFrame(TYPE.push, [0, ...u16(n)]),
  'number of chunks in a frame': (n) => sendFrame(TYPE.chunkDelivery, [0, ...u16(n), ...zeros(36 * n)]),
  'size of a chunk': (n) => sendFrame(TYPE.chunkDelivery, [0, ...u16(1), ...zeros(32), ...sized(n), ...sized(0)]),
  'size of a chunk attachment': (n) =>
    sendFrame(TYPE.chunkDelivery, [0, ...u16(1), ...zeros(32), ...sized(0), ...sized(n)]),
  'size of a bit vector': (n) => sendFrame(TYPE.wantedHashes, sized(n)),
  'length of a stream name': (n) => sendFrame(TYPE.streamInfo, [...u16(1), ...sized(n)]),
  'length of an error code': (n) => sendFrame(TYPE.failed, [...sized(n), ...sized(0), 0]),
  'length of an error message': (n) => sendFrame(TYPE.failed, [...sized(0), ...sized(n), 0]),
  'number of streams per peer': async (n) => (await meet())[0].streamInfo(times(n, (i) => holdStream(`h${i}`))),
  async 'number of streams pulled from a peer'(n) {
    const [peer] = await meet()
    await Promise.all(times(n, (i) => peer.pull(holdStream(`h${i}`))))
  },
  'length of a checkpoint': (n) => sendFrame(TYPE.keeps, [0, ...u16(1), ...sized(n)]),
  'number of checkpoints in a sync message': (n) => sendFrame(TYPE.keeps, [0, ...u16(n), ...zeros(2 * n)]),
  "number of updates sent with a feed's end": (n) => sendFrame(TYPE.findEnd, [...zeros(1 + 20 + 32 + 6), ...u16(n)]),
  'size of a topic in a sync message': (n) => sendFrame(TYPE.subscribe, [0, ...sized(n)]),

  'size of a message on a topic': async (n) => (await newStore()).messages.publish('room', zeros(n)),
  'length of a topic': async (n) => (await newStore()).messages.publish(text(n), 'hello'),
  async 'number of subscriptions to topics'(n) {
    const { messages } = await newStore()
    const failures = []
    for (let i = 0; i < n; i++) messages.subscribe(`room ${i}`).subscribe({ error: (error) => failures.push(error) })
    if (failures.length > 0) throw failures[0]
  },
  async 'size of a pss message'(n) {
    const messaging = await pss()
    await messaging.sendRaw(messaging.baseAddr, hex(0, 4), zeros(n), { echo: true })
  },
  'number of pss public keys': (n) => repeat(n, ({ keys }, topic) => keys.setPeerPublicKey(signer.publicKey, topic)),
  'number of pss symmetric keys': (n) => repeat(n, ({ keys }, topic) => keys.setSymmetricKey(topic.repeat(8), topic)),
  'number of pss handshake topics': (n) => repeat(n, ({ handshakes }, topic) => handshakes.accept(topic)),
  'number of unanswered pss handshakes': {
    isSlow: true,
    async at(n) {
      const { keys, handshakes } = await pss()
      keys.setPeerPublicKey(signer.publicKey, hex(0, 4))
      const stop = new AbortController()
      const waiting = times(n, () => handshakes.start(signer.publicKey, hex(0, 4), { signal: stop.signal }))
      stop.abort()
      for (const { reason } of await Promise.allSettled(waiting)) if (reason.code === 'LIMIT_EXCEEDED') throw reason
    },
  },
  'size of a pss envelope': {
    at: (n) => readEnvelopes({ readable: new Blob([u32(n), zeros(n)]).stream() }, new AbortController().signal).next(),
    stopsAt: /^UNSUPPORTED_VERSION/,
  },

  "length of a batch's label": async (n) =>
    new LocalLedger({ store: await newStore() }).buy({ ...PURCHASE, depth: 20, label: text(n) }),
  async 'bucket depth of a batch to issue'(bucketDepth) {
    const batch = { ...PURCHASE, id: hex(0), value: 1n, start: 1, bucketDepth, immutable: true }
    return new StampIssuer({ store: await newStore(), batch })
  },
  async 'size of an answer from Bee'(n) {
    const server = createServer((_, response) => response.end('{"stamps":[]}'.padEnd(n))).listen(0, '127.0.0.1')
    closing({ close: () => server.close().closeAllConnections() })
    await once(server, 'listening')
    await new BeeRemote({ url: `http://127.0.0.1:${server.address().port}` }).stamps.list()
  },

  'request body size': { at: (n, bodySize) => post('/bzz-raw:/', {}, zeros(n), { bodySize }), option: 10_000 },
  'count of parts in an upload': { at: (n, parts) => postForm(times(n, part), { parts }), option: 10 },
  "size of a part's headers": (n) => postForm([`${part(0)}\r\nX: `.padEnd(n, 'x')]),
  'length of a tag name': (n) => post('/bzz-raw:/', { 'x-swarm-tag': text(n) }, 'text'),
  'size of a JSON-RPC request': (n) =>
    call(
      `{${request('pss_baseAddr')
        .slice(1)
        .padStart(n - 1)}`,
    ),
  'number of calls in a JSON-RPC batch': (n) => call(`[${times(n, () => request('pss_baseAddr'))}]`),
  'number of subscriptions on a connection': (n) =>
    call(request('pss_subscribe', 'receive', '0x01020304', false, false).repeat(n)),

  'size of a frame on the command socket': (n) => receive(Readable.from([zeros(1), u32(n), zeros(n)])).next(),
  async 'size of a content chunk'(n) {
    const { url } = closing(await startGateway())
    const { batchID } = await (await fetch(`${url}/stamps/${PURCHASE.amount}/20`, { method: 'POST' })).json()
    const socket = new WebSocket(`${url}/chunks/stream`, { headers: { 'Swarm-Postage-Batch-Id': batchID } })
    await once(socket, 'open')
    socket.send(zeros(n))
    const [, reason] = await Promise.race([once(socket, 'message').then(() => []), once(socket, 'close')])
    socket.terminate()
    if (reason) throw new SkepError('LIMIT_EXCEEDED', String(reason))
  },

  async 'size of a text file given to the command'(n) {
    const folder = tempFolder()
    writeFileSync(join(folder, 'key'), hex(0).padEnd(n))
    const args = [SKEP, 'key', 'import', join(folder, 'key'), '--datadir', join(folder, 'data')]
    const { code, stderr } = await startProgram(process.execPath, args).ended
    if (code !== 0) throw new SkepError(stderr.includes('limit') ? 'LIMIT_EXCEEDED' : 'MALFORMED', stderr)
  },
}
