import { Bee } from '@ethersphere/bee-js'
import { AccessList, unlock } from '@skep/access/bee'
import { getBlob, putBlob } from '@skep/blobs'
import { toHex } from '@skep/hex'
import { createSigner } from '@skep/secp256k1'
import { expect, test } from 'vitest'
import { send, start } from './http.js'

const [signer, friend] = [createSigner(), createSigner()]
const [publisher, friendsKey] = [signer, friend].map(({ publicKey }) => toHex(publicKey))

async function setup(options = {}) {
  const { url, store } = await start({ bee: { signer }, ...options })
  const bee = new Bee(url, { headers: options.token ? { authorization: `Bearer ${options.token}` } : {} })
  return { url, store, bee, batch: await bee.createPostageBatch('1000000000', 20, { waitForUsable: false }) }
}

test('bee-js protects a file for a list, reads it, and revokes', async () => {
  const { store, bee, batch } = await setup()
  const { ref, historyref } = await bee.createGrantees(batch, [friendsKey])
  const { reference } = await bee.uploadFile(batch, 'hush', 'a.txt', {
    act: true,
    actHistoryAddress: historyref,
    encrypt: true,
  })
  const read = (history, more = {}) =>
    bee.downloadFile(reference, '', { actPublisher: publisher, actHistoryAddress: history, ...more })
  expect((await read(historyref)).data.toUtf8()).toBe('hush')
  await expect(bee.downloadFile(reference)).rejects.toMatchObject({ status: 404 })
  expect(await unlock(store, reference.toHex(), { key: friend, publisher, history: historyref.toHex() })).toHaveLength(
    128,
  )

  const after = await bee.patchGrantees(batch, ref, historyref, { revoke: [friendsKey] })
  const lists = await Promise.all([ref, after.ref].map((each) => bee.getGrantees(each)))
  expect(lists.map(({ grantees }) => grantees.map((key) => key.toCompressedHex()))).toEqual([[friendsKey], []])
  await expect(read(after.historyref)).rejects.toMatchObject({ status: 404 })
  expect((await read(after.historyref, { actTimestamp: 1 })).data.toUtf8()).toBe('hush')
})

test('an upload with no history begins one, and a bad history is refused before anything is stored', async () => {
  const { store, bee, batch } = await setup()
  const { reference, historyAddress } = await bee.uploadData(batch, 'hush', { act: true })
  const real = await unlock(store, reference.toHex(), {
    key: signer,
    publisher,
    history: historyAddress.getOrThrow().toHex(),
  })
  expect(Buffer.from(await getBlob(store, real)).toString()).toBe('hush')

  const { history } = await AccessList.create({ store, publisher: friend })
  const { chunks } = await store.stats()
  await expect(bee.uploadData(batch, 'more', { act: true, actHistoryAddress: history })).rejects.toMatchObject({
    status: 404,
  })
  expect((await store.stats()).chunks).toBe(chunks)
})

test.each(['bytes', 'chunks'])("the node's key opens /%s only for its own machine or its token", async (route) => {
  const token = 'a token of some length'.replaceAll(' ', '-')
  const { url, store } = await setup({ token })
  const list = await AccessList.create({ store, publisher: friend, grantees: [publisher] })
  const reference = list.protect(await putBlob(store, 'hush'))
  const act = { 'swarm-act-publisher': friendsKey, 'swarm-act-history-address': list.history }
  const get = (headers) => send(`${url}/${route}/${reference}`, { headers: { ...act, ...headers } })
  const proxied = { via: '1.1 proxy' }
  expect(await get()).toMatchObject({ text: expect.stringMatching(/hush$/), headers: { 'cache-control': 'no-store' } })
  expect((await get(proxied)).status).toBe(403)
  expect((await get({ ...proxied, authorization: `Bearer ${token}` })).status).toBe(200)
  expect((await get({ 'swarm-act-publisher': '' })).status).toBe(400)
})

test('what a status screen asks of a full node is answered, and nothing is owed or staked', async () => {
  const { bee } = await setup()
  const amounts = [
    await bee.getStake(),
    await bee.getWithdrawableStake(),
    (await bee.getChequebookBalance()).totalBalance,
    (await bee.getRedistributionState()).reward,
    (await bee.getAllSettlements()).totalSent,
  ]
  expect(amounts.map((amount) => amount.toPLURString())).toEqual(['0', '0', '0', '0', '0'])
  await expect(bee.depositStake('100')).rejects.toMatchObject({ status: 501 })
})
