/** A gateway of the target's own, on loopback. It may refuse a request, but with a 500 only where Swarm does. */
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { type IncomingMessage, request } from 'node:http'
import { Duplex, PassThrough } from 'node:stream'
import { buffer, text } from 'node:stream/consumers'
import { SkepError } from '@skep/errors'
import { type Gateway, serveIpc, startGateway } from '@skep/gateway'
import { encodeUtf8 } from '@skep/hex'
import { startNode } from '@skep/network/node'
import { startPss } from '@skep/pss'
import { openStore } from '@skep/store'
import type { Random } from '@skep/testing/data'
import { mutate, mutateText } from '../mutate.js'
import { secret, signer, type Target } from '../target.js'

interface Sample {
  method?: string
  path: string
  headers?: Record<string, string>
  body?: Uint8Array
}

/** Swarm 0.5 answers with a 500 if it cannot find what a write names, and so does the gateway. */
const SWARMS_500 = /is neither a reference nor a name|ENS|is not in this store/

const BEE_HEADERS = {
  'content-type': 'text/plain',
  'swarm-encrypt': 'true',
  'swarm-index-document': 'a.txt',
  'swarm-pin': 'false',
  'swarm-postage-batch-id': secret,
  'swarm-redundancy-level': '1',
}

const FORM: Sample = {
  method: 'POST',
  path: '/bzz:/?defaultpath=a.txt',
  headers: { 'content-type': 'multipart/form-data; boundary=edge' },
  body: encodeUtf8(
    ['a.txt', 'b/c.txt']
      .map(
        (name) =>
          `--edge\r\nContent-Disposition: form-data; name="${name}"; filename="${name}"\r\nContent-Type: text/plain\r\n\r\nsome text\r\n`,
      )
      .join('')
      .concat('--edge--\r\n'),
  ),
}

function requests(
  samplesOf: (root: string, tar: Uint8Array) => Sample[],
  change: (sample: Sample, random: Random) => Sample,
): Target {
  return async (onEnd) => {
    const gateway = await startGateway()
    onEnd(gateway.close)
    const root = String((await send(gateway, FORM)).body)
    const { body: tar } = await send(gateway, { path: `/bzz:/${root}/`, headers: { accept: 'application/x-tar' } })
    const samples = samplesOf(root, tar)
    return async (random) => {
      const sample = change(random.pick(samples), random)
      const { status, body } = await send(gateway, sample)
      assert.ok(
        status !== 500 || SWARMS_500.test(String(body)),
        `${sample.method ?? 'GET'} ${sample.path.slice(0, 200)} gave ${body}`,
      )
      if (status >= 400) throw new SkepError('MALFORMED', String(body))
    }
  }
}

export const gateways: Record<string, Target> = {
  'http-target': requests(
    (root) => {
      const owner = signer.address.slice(2)
      const feed = `/bzz-feed:/?user=${signer.address}&topic=0x${secret}&name=news&time=1600000000`
      return [
        ...['bzz', 'bzz-list', 'bzz-raw', 'bzz-hash', 'bzz-immutable'].map((scheme) => ({
          path: `/${scheme}:/${root}/b/c.txt`,
        })),
        { path: `/bzz-raw:/${root}?content_type=text/plain` },
        { path: '/bzz-tag:/?Id=1' },
        { path: `${feed}&meta=1&hint.time=1500000000&hint.level=25` },
        {
          method: 'POST',
          path: `${feed}&level=25&protocolVersion=0&signature=0x${'01'.repeat(65)}`,
          body: encodeUtf8('a'),
        },
        { method: 'POST', path: `${feed}&manifest=1` },
        { method: 'POST', path: `/bzz:/${root}/new.txt`, body: encodeUtf8('a') },
        { method: 'POST', path: `/bzz-pin:/${root}?raw=true` },
        { method: 'DELETE', path: `/bzz:/${root}/a.txt` },
        ...[`/bzz/${root}/a.txt`, `/bytes/${root}`, `/chunks/${root}`, '/tags?offset=0&limit=10'].map((path) => ({
          path,
        })),
        { path: `/feeds/${owner}/${secret}?type=sequence&after=1&at=1600000000` },
        { method: 'POST', path: '/stamps/500000000/20?label=mine' },
        { method: 'POST', path: `/soc/${owner}/${secret}?sig=${'1b'.repeat(65)}`, body: new Uint8Array(9) },
      ]
    },
    (sample, random) => ({ ...sample, path: `/${mutateText(sample.path.slice(1), random)}` }),
  ),

  'http-headers': requests(
    (root) => [
      ...Object.entries({
        range: 'bytes=0-3,5-,-2',
        accept: 'text/html;q=0.9, application/x-tar, */*',
        'if-none-match': `W/"${root}", "other"`,
        authorization: `Basic ${btoa(':password')}`,
        origin: 'http://localhost:8500',
      }).map(([name, value]) => ({ path: `/bzz:/${root}/a.txt`, headers: { [name]: value } })),
      {
        method: 'POST',
        path: '/bzz:/',
        headers: { 'content-type': 'text/plain; charset=utf-8', 'x-swarm-tag': 'tag', 'x-swarm-pin': 'true' },
        body: encodeUtf8('a'),
      },
      { method: 'POST', path: '/bzz?name=a.txt', headers: BEE_HEADERS, body: encodeUtf8('a') },
      FORM,
    ],
    (sample, random) => {
      const [name, value] = random.pick(Object.entries(sample.headers ?? {}))
      return { ...sample, headers: { ...sample.headers, [name]: mutateText(value, random) } }
    },
  ),

  'http-form': requests(
    () => [FORM],
    (sample, random) => ({ ...sample, body: mutate(sample.body as Uint8Array, random) }),
  ),

  'http-tar': requests(
    (_, body) => [{ method: 'POST', path: '/bzz:/', headers: { 'content-type': 'application/x-tar' }, body }],
    (sample, random) => ({ ...sample, body: mutateTar(sample.body as Uint8Array, random) }),
  ),

  'json-rpc': async (onEnd) => {
    const store = await openStore()
    onEnd(() => store.close())
    const pss = await startPss({ node: await startNode({ store, listen: ['/ip4/127.0.0.1/tcp/0'] }) })
    const [key, topic] = [`0x${pss.publicKey.replace('0x', '')}`, '0x01020304']
    const calls = Object.entries({
      pss_stringToTopic: ['chat'],
      pss_setPeerPublicKey: [key, topic, '0x'],
      pss_setSymmetricKey: [`0x${secret}`, topic, '0x01', true],
      pss_sendAsym: [key, topic, '0x68'],
      pss_sendRaw: ['0x', topic, '0x68'],
      pss_subscribe: ['receive', topic, true, false],
      pss_getHandshakeKeys: [key, topic, true, true],
    }).map(([method, params]) => ({ jsonrpc: '2.0', id: 1, method, params }))
    return async (random) => {
      const [readable, writable] = [new PassThrough(), new PassThrough()]
      serveIpc(Duplex.from({ readable, writable }), { pss })
      readable.end(
        mutate(encodeUtf8(JSON.stringify(random.int(8) === 0 ? calls.slice(0, 2) : random.pick(calls))), random),
      )
      const answer = await text(writable).catch(() => '')
      assert.doesNotMatch(
        answer,
        /is not (a function|iterable)|Cannot (read|convert)|call stack|Invalid (array|string) length/,
      )
      if (answer.includes('"error"')) throw new SkepError('MALFORMED', answer)
    }
  },
}

/** What HTTP cannot carry is escaped or left out. */
async function send(
  { url }: Gateway,
  { method, path, headers = {}, body }: Sample,
): Promise<{ status: number; body: Buffer }> {
  const sending = request(url, {
    method,
    agent: false,
    path: path.replace(/[^!-~]/gu, encodeURIComponent),
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, value.replace(/[^ -~]/g, '')])),
  })
  const [response] = (await once(sending.end(body), 'response')) as [IncomingMessage]
  return { status: response.statusCode as number, body: await buffer(response) }
}

/** Changes one block, and if that was a header, gives it its checksum again. */
function mutateTar(valid: Uint8Array, random: Random): Uint8Array {
  const tar = Buffer.from(valid)
  const block = tar.subarray(512 * random.int(tar.length / 512 - 2)).subarray(0, 512)
  const isHeader = block.includes('ustar')
  const [from, to] = isHeader
    ? random.pick([
        [0, 20],
        [100, 108],
        [124, 136],
        [136, 148],
        [156, 157],
        [0, 512],
      ])
    : [0, 80]
  const field = block.subarray(from, to)
  field.set(mutate(Uint8Array.from(field), random).subarray(0, field.length))
  if (isHeader)
    block.write(
      `${block
        .fill(' ', 148, 156)
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    )
  return tar
}
