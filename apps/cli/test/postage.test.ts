import { LocalLedger } from '@skep/postage'
import { openStore } from '@skep/store'
import { available, seededRandom } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { A, anvil, B, deploy } from '../../../packages/postage/test/chain.js'
import { runNode } from './running-node.js'
import { jsonLines, workspace } from './skep.js'

/** The first of anvil's well-known accounts. */
const BUYER_KEY = 'ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80'

const post = (url, body = undefined, batch = undefined) =>
  fetch(url, { method: 'POST', body, headers: batch ? { 'Swarm-Postage-Batch-Id': batch } : {} })
const buy = async ({ http }, amount = 10n ** 9n) => (await (await post(`${http}/stamps/${amount}/20`)).json()).batchID
const upload = async ({ http }, content, batch) =>
  (await (await post(`${http}/bytes`, content, batch)).json()).reference
const has = async ({ http }, address) => (await fetch(`${http}/chunks/${address}`, { method: 'HEAD' })).ok
const holds = async (space) => {
  const text = await space.skep('holds', '--json')
  return Object.fromEntries(
    (text ? jsonLines(text) : []).flatMap(({ name, chunks }) => (chunks ? [[name, chunks]] : [])),
  )
}

describe('skep node --require-stamps', () => {
  test("takes a write on Swarm 0.5's routes only with a batch", async () => {
    const space = workspace()
    const node = await runNode(space, '--require-stamps')
    const feed = `/bzz-feed:/?user=0x${'11'.repeat(20)}&name=news&manifest=1`
    const paths = ['/bzz-raw:/', '/bzz:/', feed]
    for (const path of paths) expect([path, (await post(node.http + path, 'unpaid')).status]).toEqual([path, 402])
    expect((await post(`${node.http}/bzz-raw:/`, 'unpaid', 'ab'.repeat(32))).status).toBe(404)
    expect(await holds(space)).toEqual({})

    const batch = await buy(node)
    const answers = []
    for (const path of paths) answers.push(await (await post(node.http + path, 'paid', batch)).text())
    expect(await (await fetch(`${node.http}/bzz:/${answers[1]}/`)).text()).toBe('paid')
    expect((await fetch(`${node.http}/bzz:/${answers[1]}/x`, { method: 'DELETE' })).status).toBe(402)
    expect(await holds(space)).toEqual({ [`stamped/${batch}`]: 3 })
  })

  test('passes stamped chunks between nodes, refuses the rest, and releases them on expiry', async () => {
    const [first, second] = [workspace(), workspace()]
    const seller = await runNode(first, '--require-stamps')
    const { port } = new URL(seller.http)
    const follower = await runNode(
      second,
      '--require-stamps',
      '--postage-from',
      seller.http,
      '--peer',
      seller.addresses[0],
    )
    const unpaid = await first.skep('up', '--manifest=false', first.file('unpaid', 'unpaid'))
    const [short, long] = [await buy(seller), await buy(seller, 10n ** 12n)]
    const brief = await upload(seller, seededRandom(1).bytes(10_000), short)
    const lasting = await upload(seller, 'lasting', long)
    await expect.poll(() => holds(second)).toEqual({ received: 5, [`stamped/${short}`]: 4, [`stamped/${long}`]: 1 })
    expect(await has(follower, unpaid)).toBe(false)
    // The unstamped chunk does not hold up the pushes behind it.
    await expect
      .poll(async () => await (await fetch(`${seller.http}/metrics`)).text())
      .toContain('\nskep_outbox_pending 0')

    const third = workspace()
    const pushed = await third.skep('up', '--manifest=false', third.file('pushed', 'pushed'))
    const stranger = await runNode(third, '--light', '--peer', follower.addresses[0])
    await expect.poll(() => third.skep('peers')).toContain('not admitted')
    expect(await has(follower, pushed)).toBe(false)
    await stranger.stop()

    await seller.stop()
    const store = await openStore({ name: first.datadir })
    await new LocalLedger({ store }).mine(100_000)
    await store.close()
    await runNode(first, '--require-stamps', '--bzzport', port)
    await expect.poll(() => holds(second)).toEqual({ received: 1, [`stamped/${long}`]: 1 })
    await second.skep('gc')
    expect([await has(follower, brief), await has(follower, lasting)]).toEqual([false, true])
  })

  test.skipIf(!available('anvil', anvil !== undefined))('follows the contract, on which two nodes agree', async () => {
    const { client, address } = await deploy()
    await client.mine({ blocks: 4 })
    const flags = [
      '--require-stamps',
      '--postage-rpc',
      client.transport.url,
      '--postage-contract',
      address,
      '--postage-start-block',
      '1',
    ]
    const [first, second] = [workspace(), workspace()]
    const wrongChain = await first.run('node', '--bzzport', '0', '--port', '0', ...flags)
    expect(wrongChain.stderr).toContain('must be 100')
    flags.push('--postage-chain-id', String(client.chain.id))

    await first.skep('key', 'import', first.file('key', BUYER_KEY), 'buyer')
    const owner = await runNode(first, ...flags, '--bzzaccount', 'buyer')
    await runNode(second, ...flags, '--peer', owner.addresses[0])
    expect((await post(`${owner.http}/stamps/1000000000/20`)).status).toBe(501)
    await upload(owner, 'lasting', A)
    await upload(owner, 'brief', B)
    await expect.poll(() => holds(second)).toEqual({ received: 2, [`stamped/${A}`]: 1, [`stamped/${B}`]: 1 })
    await client.mine({ blocks: 20 })
    await expect.poll(() => holds(second)).toEqual({ received: 1, [`stamped/${A}`]: 1 })
  })

  test('says what is wrong with its flags', async () => {
    const { run } = workspace()
    for (const [args, message] of [
      [['--postage-rpc', 'http://127.0.0.1:1'], '--postage-contract'],
      [['--batch', 'ab'.repeat(32)], '--bee URL'],
      [['--redundancy', '5'], '0 to 4'],
    ]) {
      const { code, stderr } = await run('node', '--bzzport', '0', '--port', '0', ...args)
      expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)])
    }
  })
})

test('skep node --bee sends to a Bee node and reads from it, and skep down --bee only reads', async () => {
  const bee = await runNode(workspace())
  const batch = await buy(bee)
  const author = workspace()
  await runNode(author, '--bee', bee.http, '--batch', batch)
  const reference = await author.skep('up', author.file('note.txt', 'published'))
  await expect.poll(async () => (await fetch(`${bee.http}/bzz/${reference}/`)).text()).toBe('published')

  const reader = workspace()
  const own = await reader.skep('up', reader.file('own.txt', 'private'))
  expect(await reader.skep('down', '--bee', bee.http, `bzz:/${reference}/note.txt`, '-')).toBe('published')
  const node = await runNode(reader, '--bee', bee.http)
  expect(await (await fetch(`${node.http}/bytes/${await upload(bee, 'later', batch)}`)).text()).toBe('later')
  expect(await has(bee, own)).toBe(false)
})
