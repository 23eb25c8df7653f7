import { existsSync, readFileSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { BzzClient } from '@skep/client'
import { createResolver } from '@skep/gateway/ens'
import { createSigner } from '@skep/secp256k1'
import { available, startProgram } from '@skep/testing'
import solc from 'solc'
import { createWalletClient, http, namehash, publicActions } from 'viem'
import { foundry } from 'viem/chains'
import { expect, test } from 'vitest'
import { send, start } from './http.js'

/** The launcher would leave the program running when it is killed, so the program itself is started. */
const platform = `${process.platform}-${process.arch === 'x64' ? 'amd64' : process.arch}`
const launcher = realpathSync(join(import.meta.dirname, '../node_modules/@foundry-rs/anvil'))
const anvil = `${launcher}-${platform}/bin/anvil`

async function startAnvil() {
  const { lines } = startProgram(anvil, ['--host', '127.0.0.1', '--port', '0'])
  await expect.poll(() => lines.join()).toContain('Listening on')
  return `http://${/Listening on ([\d.:]+)/.exec(lines.join())[1]}`
}

async function deploy(url) {
  const sources = { main: { content: readFileSync(join(import.meta.dirname, 'Names.sol'), 'utf8') } }
  const settings = { evmVersion: 'cancun', outputSelection: { main: { '*': ['abi', 'evm.bytecode.object'] } } }
  const compiled = JSON.parse(solc.compile(JSON.stringify({ language: 'Solidity', sources, settings }))).contracts.main
  const client = createWalletClient({ chain: foundry, transport: http(url) }).extend(publicActions)
  const [account] = await client.getAddresses()
  const mined = async (sending) => client.waitForTransactionReceipt({ hash: await sending, pollingInterval: 20 })
  const contracts = {}
  for (const [name, { abi, evm }] of Object.entries(compiled)) {
    const { contractAddress: address } = await mined(
      client.deployContract({ abi, account, bytecode: `0x${evm.bytecode.object}` }),
    )
    const set = (functionName, node, value) =>
      mined(client.writeContract({ abi, address, account, functionName, args: [namehash(node), value] }))
    contracts[name] = { address, set }
  }
  const record = async (name, resolver, functionName, value) => {
    await contracts.Registry.set('set', name, contracts[resolver].address)
    await contracts[resolver].set(functionName, name, value)
  }
  return { api: `${contracts.Registry.address}@${url}`, record }
}

test.skipIf(!available('anvil', existsSync(anvil)))(
  'names work wherever a hash does, from either kind of record',
  async () => {
    const chain = await startAnvil()
    const { api, record } = await deploy(chain)
    const { url } = await start({ ens: [`eth:${api}`] })
    const bzz = new BzzClient({ url })
    const [first, second] = await Promise.all(
      ['first', 'second'].map((content) => bzz.uploadDirectory([{ path: 'a.txt', content }])),
    )
    await record('site.eth', 'Resolver', 'setContenthash', `0xe40101fa011b20${first}`)
    await record('both.eth', 'Resolver', 'setContent', `0x${first}`)
    await record('old.eth', 'OldResolver', 'setContent', `0x${first}`)
    await record('ipfs.eth', 'Resolver', 'setContenthash', `0xe30101701220${first}`)

    for (const name of ['site.eth', 'Site.ETH', 'both.eth', 'old.eth']) {
      expect(await send(`${url}/bzz:/${name}/a.txt`)).toMatchObject({
        text: 'first',
        headers: { 'cache-control': 'no-cache' },
      })
    }
    for (const path of ['bzz:/ipfs.eth/', 'bzz:/nobody.eth/', 'bzz:/site.test/', 'bzz-immutable:/site.eth/a.txt']) {
      expect((await send(`${url}/${path}`)).status).toBe(404)
    }
    expect(await bzz.hash('site.eth')).toBe(first)
    expect((await bzz.list('site.eth')).entries).toHaveLength(1)
    expect(await bzz.remove('site.eth', 'absent')).toBe(first)
    expect(await bzz.uploadDirectory([{ path: 'a.txt', content: 'second' }], { manifest: 'site.eth' })).toBe(second)
    await bzz.pin('old.eth')
    expect(await bzz.pins()).toMatchObject([{ reference: first }])

    const signer = createSigner()
    await record(
      'site.eth',
      'Resolver',
      'setContenthash',
      `0xe40101fa011b20${await bzz.feeds.createManifest({ user: signer.address })}`,
    )
    await bzz.feeds.update('site.eth', Buffer.from(second, 'hex'), { signer })
    expect((await send(`${url}/bzz:/site.eth/a.txt`)).text).toBe('second')

    const noRegistry = createResolver([`${'12'.repeat(20)}@${chain}`])
    await expect(noRegistry('site.eth')).rejects.toMatchObject({ code: 'REMOTE_FAILED' })
  },
)

test('without an endpoint a name gets a clear error, and a failing endpoint is no 404', async () => {
  const plain = await start()
  expect(await send(`${plain.url}/bzz:/site.eth/`)).toMatchObject({
    status: 404,
    text: expect.stringContaining('--ens-api'),
  })
  const { url } = await start({ ens: [`${plain.url}/secret-key`] })
  expect(await send(`${url}/bzz:/site.eth/`)).toMatchObject({
    status: 502,
    text: expect.not.stringContaining('secret-key'),
  })
  await expect(start({ ens: ['geth.ipc'] })).rejects.toThrow('http')
})
