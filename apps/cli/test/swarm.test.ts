import { fillFolder, seededRandom } from '@skep/testing'
import { describe, expect, test } from 'vitest'
import { collidingChunks, fails, startStandIn } from '../../../packages/bee/test/stand-in.js'
import { jsonLines, workspace } from './skep.js'

describe('skep stamps', () => {
  test.each(['the local ledger', 'a Bee node'])('buys, tops up, dilutes and lists on %s', async (where) => {
    const { skep } = workspace()
    const bee = where === 'a Bee node' ? ['--bee', (await startStandIn()).url] : []
    const stamps = (...args) => skep('stamps', ...args, ...bee)
    expect(await stamps('buy', '--depth', '20', '--amount', '1000000000', '--dry-run')).toMatch(/^0\.1049 BZZ/)
    const id = await stamps('buy', '--depth', '20', '--days', '2', '--label', 'a&b\n', '--mutable')
    await stamps('topup', `0x${id.toUpperCase()}`, '--days', '4')
    expect(await stamps('dilute', id, '--depth', '21')).toBe(`${id}  depth 21  0% full  3.0 days left  mutable  a&b\\n`)
    expect(jsonLines(await stamps('list', '--json'))).toMatchObject([{ id, depth: 21, amount: '2491200000' }])
  })

  test('says what is wrong with a purchase', async () => {
    const { run } = workspace()
    for (const [args, message] of [
      [['buy', '--days', '1'], '--depth'],
      [['buy', '--depth', '20', '--amount', '1e9'], 'whole number'],
      [['buy', '--depth', '20', '--amount', '5'], 'lasts a day'],
      [['topup', 'ab'.repeat(32), '--days', '1'], 'There is no batch'],
    ]) {
      const { code, stderr } = await run('stamps', ...args)
      expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)])
    }
  })
})

describe('skep publish', () => {
  test("takes a site's URL", async () => {
    const [{ cwd, skep }, node] = [workspace(), await startStandIn()]
    const url = await skep('site', 'publish', 'blog', fillFolder(`${cwd}/site`, { 'index.html': 'home' }))
    await skep('publish', url, '--bee', node.url, '--batch', await node.buy())
    expect(await workspace().skep('down', `${url}index.html`, '-', '--bee', node.url)).toBe('home')
  })

  test('tells the depth, sends only what is named, resumes after a fault and checks', async () => {
    const [{ skep, run, file }, node] = [workspace(), await startStandIn()]
    const reference = await skep('up', '--manifest=false', file('a', seededRandom(1).bytes(40 * 4096)))
    await skep('up', '--manifest=false', file('b', 'not for Swarm'))
    const publish = ['publish', reference, '--bee', node.url]
    expect(await skep(...publish, '--dry-run')).toBe('Would send 41 chunks (165.4 kB). That needs a batch of depth 17.')

    node.fault = (line) => line.startsWith('POST') && node.stored.length >= 10 && fails(402)
    const stopped = await run(...publish, '--batch', await node.buy())
    expect([stopped.code, stopped.stderr]).toEqual([1, expect.stringContaining('another batch')])
    node.fault = undefined

    const { stdout, stderr } = await run(...publish, '--batch', await node.buy(), '--check', '--progress')
    expect(stdout).toMatch(/published before\. All can be retrieved/)
    expect(stderr).toMatch(/Sent .*100%.*Checked .*100%/s)
    expect(node.stored).toHaveLength(41)
  })

  test('stamps with your own key, and sends nothing if a bucket would overflow', async () => {
    const [{ skep, run, file }, node] = [workspace(), await startStandIn()]
    for (const { data } of collidingChunks()) await skep('up', '--manifest=false', file('a', data.subarray(8)))
    const batch = await node.buy({ owner: await skep('key'), depth: 17 })
    const publish = ['publish', '--all', '--bee', node.url, '--batch', batch, '--own-key']
    expect(await run(...publish, '--dry-run')).toMatchObject({ code: 1, stdout: expect.stringContaining('too little') })
    expect([(await run(...publish)).stderr, node.stored]).toEqual([
      expect.stringContaining('Dilute it to depth 18'),
      [],
    ])
    await node.ledger.dilute(batch, 18)
    expect(await skep(...publish)).toBe('Published 3 chunks (48 B).')
  })

  test('publishes nothing unless told what', async () => {
    const [{ run }, node] = [workspace(), await startStandIn()]
    const { code, stderr } = await run('publish', '--bee', node.url, '--batch', await node.buy())
    expect([code > 0, stderr, node.requests]).toEqual([true, expect.stringContaining('--all'), []])
  })
})
