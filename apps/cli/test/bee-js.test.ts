import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  Bee,
  Duration,
  MerkleTree,
  NULL_IDENTIFIER,
  PrivateKey,
  Size,
  Stamper,
  Topic,
  Utils,
} from '@ethersphere/bee-js'
import { splitBlob } from '@skep/blobs'
import { erasureCoding } from '@skep/blobs/erasure'
import { seededRandom } from '@skep/testing'
import { expect, test } from 'vitest'
import { runNode } from './running-node.js'
import { jsonLines, workspace } from './skep.js'

const key = new PrivateKey('42'.repeat(32))
const topic = Topic.fromString('site')

test('bee-js buys storage and publishes on a node, which has it all after being killed', async () => {
  const space = workspace()
  const first = await runNode(space)
  let bee = new Bee(first.http)
  expect(await bee.isConnected()).toBe(true)
  const batch = await bee.buyStorage(Size.fromGigabytes(1), Duration.fromDays(30), { label: 'mine' })

  const content = seededRandom(1).bytes(300_000)
  const data = await bee.uploadData(batch, content, { encrypt: true, redundancyLevel: 2, pin: true })
  const { length } = splitBlob(content, { encrypt: true, redundancy: erasureCoding(2) }).chunks
  expect(await bee.retrieveTag(data.tagUid)).toMatchObject({ split: length, synced: length })
  const file = await bee.uploadFile(batch, 'Hello', 'hello.txt', { contentType: 'text/plain' })
  const folder = join(space.cwd, 'site')
  const deep = `${'long/'.repeat(10)}page.css`
  mkdirSync(join(folder, deep, '..'), { recursive: true })
  writeFileSync(join(folder, 'index.html'), '<h1>Home')
  writeFileSync(join(folder, deep), 'a {}')
  const site = await bee.uploadFilesFromDirectory(batch, folder, { indexDocument: 'index.html' })
  await bee.makeFeedWriter(topic, key).uploadReference(batch, file.reference)
  await bee.makeFeedWriter(topic, key).uploadReference(batch, site.reference)
  const address = await bee.createFeedManifest(batch, topic, key.publicKey().address())
  const before = await bee.getNodeAddresses()

  await first.stop('SIGKILL')
  bee = new Bee((await runNode(space)).http)
  expect(await bee.getNodeAddresses()).toMatchObject({ overlay: before.overlay, ethereum: before.ethereum })
  expect((await bee.downloadData(data.reference)).equals(content)).toBe(true)
  expect(await bee.downloadFile(file.reference)).toMatchObject({ name: 'hello.txt', contentType: 'text/plain' })
  expect((await bee.downloadFile(address)).data.toUtf8()).toBe('<h1>Home')
  expect((await bee.downloadFile(address, deep)).contentType).toMatch(/^text\/css/)
  expect(await bee.getAllPins()).toEqual([data.reference])
  await bee.reuploadPinnedData(batch, site.reference)
  expect(await bee.isReferenceRetrievable(site.reference)).toBe(true)

  await bee.extendStorageDuration(batch, Duration.fromDays(30))
  expect(Math.round((await bee.getPostageBatch(batch)).duration.toDays())).toBe(60)
  expect(jsonLines(await space.skep('stamps', 'list', '--json'))).toMatchObject([{ id: batch.toHex(), label: 'mine' }])
  expect(await space.skep('down', `bzz:/${site.reference}/index.html`, '-')).toBe('<h1>Home')
})

test('bee-js stamps chunks itself, or with envelopes', async () => {
  const space = workspace()
  await space.skep('key', 'import', space.file('key', key.toHex()), 'app')
  const own = await space.skep('stamps', 'buy', '--depth', '20', '--days', '2', '--bzzaccount', 'app')
  const bee = new Bee((await runNode(space, '--require-stamps')).http)

  const stamper = Stamper.fromBlank(key, own, 20)
  const tree = new MerkleTree(async (chunk) => void (await bee.uploadChunk(stamper.stamp(chunk), chunk.build())))
  const content = seededRandom(2).bytes(10_000)
  await tree.append(content)
  expect((await bee.downloadData((await tree.finalize()).hash())).equals(content)).toBe(true)

  const chunk = bee.makeContentAddressedChunk(new TextEncoder().encode('enveloped'))
  await bee.uploadChunk(await bee.createEnvelope(await bee.createPostageBatch('1000000000', 17), chunk.address), chunk)
  expect((await bee.downloadData(chunk.address)).toUtf8()).toBe('enveloped')
})

test('bee-js sends pss and GSOC messages from one node to another', async () => {
  const first = await runNode(workspace())
  const [receiver, sender] = [first, await runNode(workspace(), '--peer', first.addresses[0])].map(
    ({ http }) => new Bee(http),
  )
  const batch = await sender.createPostageBatch('1000000000', 20)
  const { overlay, pssPublicKey } = await receiver.getNodeAddresses()
  const heard = new Set()
  const handler = {
    onMessage: (message) => heard.add(message.toUtf8()),
    onError: (error) => heard.add(error),
    onClose() {},
  }
  const subscriptions = [
    receiver.gsocSubscribe(key.publicKey().address(), NULL_IDENTIFIER, handler),
    receiver.pssSubscribe(topic, handler),
  ]
  await expect.poll(() => sender.getPeers()).toMatchObject([{ address: overlay.toHex() }])

  // bee-js does not tell when a subscription is open, and a message is not kept for later.
  const sendBoth = async () => {
    await sender.pssSend(batch, topic, Utils.makeMaxTarget(overlay), 'to the topic')
    await sender.pssSend(batch, topic, Utils.makeMaxTarget(overlay), 'to the key', pssPublicKey)
    return heard
  }
  await expect.poll(sendBoth).toEqual(new Set(['to the topic', 'to the key']))
  await sender.gsocSend(batch, key, NULL_IDENTIFIER, 'graffiti')
  await expect.poll(() => heard).toContain('graffiti')
  const { tagUid } = await sender.uploadData(batch, 'direct', { deferred: false, tag: (await sender.createTag()).uid })
  expect(await sender.retrieveTag(tagUid)).toMatchObject({ split: 1, synced: 1 })
  for (const subscription of subscriptions) subscription.cancel()
})
