import { startModule, tempFolder } from '@skep/testing'
import { expect, test } from 'vitest'

const PROGRAM = `
  import { getBlob, hashBlob, putBlob } from '@skep/blobs'
  import { ChannelManager } from '@skep/channels'
  import { DocReader, DocSynchronizer } from '@skep/doc-sync'
  import { createSigner } from '@skep/secp256k1'
  import { openStore } from '@skep/store'
  import { TimelineReader, TimelineWriter } from '@skep/timeline'

  const [store, other] = [await openStore({ name: process.argv[1] }), await openStore()]
  const signer = createSigner()

  const bytes = new TextEncoder().encode('a blob')
  const reference = await putBlob(store, bytes)
  console.log(reference === (await hashBlob(bytes)), new TextDecoder().decode(await getBlob(store, reference)))

  const feed = { user: signer.address, name: 'news' }
  await new TimelineWriter({ store, feed, signer }).addChapter({ content: { hello: 'world' } })

  const otherFeed = { user: createSigner().address, name: 'news' }
  const doc = await DocSynchronizer.init({ store, signer, feed, doc: { todos: [] }, sources: [otherFeed] })
  doc.change((d) => d.todos.push('milk'))
  await doc.push()
  await doc.pullSources()
  console.log(doc.value.todos.join())

  const channels = new ChannelManager({ store, signer })
  await channels.createChannel('chat')
  await channels.postToChannel('chat', { type: 'note', text: 'hi' }, { timestamp: 1234 })

  const link = store.connect(other)
  await link.flushed()
  await link.close()

  for (const place of [store, other]) {
    for await (const { content } of new TimelineReader({ store: place, feed }).createIterator()) console.log(content.hello)
    console.log((await DocReader.load({ store: place, feed })).value.todos.join())
    const query = { channelId: 'chat', owner: signer.address, count: 50 }
    for (const { data, author, timestamp } of await new ChannelManager({ store: place }).getObjects(query))
      console.log(data.text, author === signer.address, timestamp)
    await place.close()
  }`

test('a blob, a timeline, a document and a channel share one store and one link, and the program then ends', async () => {
  const { code, stdout, stderr } = await startModule(PROGRAM, import.meta.dirname, [tempFolder()]).ended

  const read = ['world', 'milk', 'hi true 1234']
  expect([code, stderr]).toEqual([0, ''])
  expect(stdout.trim().split('\n')).toEqual(['true a blob', 'milk', ...read, ...read])
})
