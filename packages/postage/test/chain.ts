import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { ContractListener } from '@skep/postage/contract'
import { openStore } from '@skep/store'
import { closing, startProgram } from '@skep/testing'
import solc from 'solc'
import { createTestClient, http, publicActions, walletActions } from 'viem'
import { foundry } from 'viem/chains'
import { expect } from 'vitest'

export const anvil = findAnvil()
export const [A, B] = ['aa'.repeat(32), 'bb'.repeat(32)]
let compiled

/** The program itself, and not its launcher, so that killing it leaves nothing behind. */
function findAnvil() {
  const launcher = createRequire(import.meta.url).resolve('@foundry-rs/anvil/package.json')
  const platform = `${process.platform}-${process.arch.replace('x64', 'amd64')}`
  try {
    return createRequire(launcher).resolve(`@foundry-rs/anvil-${platform}/bin/anvil`)
  } catch {
    return undefined
  }
}

function compile() {
  const sources = { main: { content: readFileSync(join(import.meta.dirname, 'Postage.sol'), 'utf8') } }
  const settings = { evmVersion: 'cancun', outputSelection: { main: { Postage: ['abi', 'evm.bytecode.object'] } } }
  compiled ??= JSON.parse(solc.compile(JSON.stringify({ language: 'Solidity', sources, settings }))).contracts.main
    .Postage
  return { abi: compiled.abi, bytecode: `0x${compiled.evm.bytecode.object}` }
}

/** A chain of its own with the contract, a price, two batches, a top-up and a dilution. */
export async function deploy() {
  const { lines } = startProgram(anvil, ['--host', '127.0.0.1', '--port', '0'])
  const listening = () => /Listening on (\S+)/.exec(lines.join('\n'))?.[1]
  await expect.poll(listening).toBeDefined()
  const client = createTestClient({ mode: 'anvil', chain: foundry, transport: http(`http://${listening()}`) })
    .extend(publicActions)
    .extend(walletActions)
  const [account] = await client.getAddresses()
  const { abi, bytecode } = compile()
  const mined = async (sending) => client.waitForTransactionReceipt({ hash: await sending, pollingInterval: 20 })
  const { contractAddress: address } = await mined(client.deployContract({ abi, bytecode, account }))
  const send = (functionName, ...args) => mined(client.writeContract({ abi, address, account, functionName, args }))
  const read = (functionName, ...args) => client.readContract({ abi, address, functionName, args })

  await send('setPrice', 10n)
  await send('buy', `0x${A}`, 1000n, 20)
  await send('buy', `0x${B}`, 300n, 17)
  await send('topUp', `0x${A}`, 3000n)
  await send('setPrice', 20n)
  await send('dilute', `0x${A}`, 21)
  const listen = async (options = {}) => {
    const store = options.store ?? closing(await openStore())
    return new ContractListener({
      store,
      client,
      chainId: foundry.id,
      address,
      startBlock: 1,
      confirmations: 0,
      ...options,
    })
  }
  return { client, account, address, send, read, listen }
}
