import { BeeRemote } from '@skep/bee'
import { createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing, seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { startStandIn } from './stand-in.js'

const [random, signer] = [seededRandom(6), createSigner()]
const content = Array.from({ length: 40 }, () => createContentChunk(random.bytes(20)))
const pointer = await createSingleOwnerChunk({ id: new Uint8Array(32), wrapped: content[0].data, signer })
const sent = (node) => node.requests.flatMap((line) => /^(SOCKET|POST \/(chunks|soc))/.exec(line)?.[0] ?? [])

async function setup(options = {}, terms = {}) {
  const node = await startStandIn({ streams: true })
  return { node, remote: new BeeRemote({ url: node.url, batch: await node.buy(terms), ...options }) }
}

test.each(['the node', 'a key here'])(
  'content goes through one socket, and the pointer after its receipts, when %s stamps',
  async (who) => {
    const own = [{ signer, store: closing(await openStore()) }, { owner: signer.address }]
    const { node, remote } = await setup(...(who === 'the node' ? [] : own))
    await remote.putMany([pointer, ...content])
    expect([sent(node), node.stored.length, node.stored.at(-1), node.tags.size]).toEqual([
      ['SOCKET', 'POST /soc'],
      41,
      pointer.address,
      0,
    ])
  },
)

test.each([
  ['never gets a receipt', () => false],
  ['was queued under another tag', (tag) => void tag.seen++],
])('an acknowledged chunk that %s is sent again before the pointer', async (_, fate) => {
  const { node, remote } = await setup({ timeout: 1500 })
  node.push = (chunk, tag) => chunk.address !== content[39].address || fate(tag)
  await remote.putMany([...content, pointer])
  expect([new Set(node.stored).size, node.stored.at(-1)]).toEqual([41, pointer.address])
})

test('a call that is repeated while the node still pushes waits for the same receipts', async () => {
  const { node, remote } = await setup()
  const stop = new AbortController()
  const held = new Promise((resume) => {
    node.fault = (line) => void (line.startsWith('GET /tags') && (stop.signal.aborted ? resume(true) : stop.abort()))
  })
  node.push = () => held
  await expect(remote.putMany(content, { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' })
  await remote.putMany(content)
  expect([sent(node), node.stored.length]).toEqual([['SOCKET'], 40])
})

test('a node with no stream is asked for one once, and gets single requests', async () => {
  const node = await startStandIn()
  const remote = new BeeRemote({ url: node.url, batch: await node.buy() })
  await remote.putMany(content)
  await remote.putMany(content)
  expect([node.requests.filter((line) => line.includes('/tags')), node.stored.length]).toEqual([['POST /tags'], 80])
})
