import { report } from '@skep/bench'
import { DocSynchronizer } from '@skep/doc-sync'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'

const ROUNDS = 3

export async function measureWriters(): Promise<void> {
  console.log('Writers who take turns to add an item')
  const [few, many] = [await bytesPerEdit(5), await bytesPerEdit(100)]
  report('stored for an edit with 5 writers', few, 'B')
  report('stored for an edit with 100 writers', many, 'B')
  report('  100 / 5', many / few, '×', { atMost: 2 })
}

/** In the last round, when each writer's edit builds on one by every other. */
async function bytesPerEdit(count: number): Promise<number> {
  const store = await openStore()
  const signers = Array.from({ length: count }, () => createSigner())
  const feeds = signers.map(({ address }) => ({ user: address, name: 'bench' }))
  const docs = signers.map((signer, i) => {
    const [feed, previous] = [feeds[i], feeds.at(i - 1)] as [(typeof feeds)[0], (typeof feeds)[0]]
    return new DocSynchronizer<{ items: number[] }>({ store, signer, feed, sources: [previous] })
  })
  let before = 0
  for (let round = 0; round < ROUNDS; round++) {
    before = (await store.stats()).bytes
    for (const doc of docs) {
      await doc.pullSources()
      doc.ensure(['items'], 'list')
      doc.change((d) => d.items.push(round))
      await doc.push()
    }
  }
  if (docs.at(-1)?.value.items.length !== ROUNDS * count) throw new Error('An edit is missing.')
  const { bytes } = await store.stats()
  await store.close()
  return (bytes - before) / count
}
