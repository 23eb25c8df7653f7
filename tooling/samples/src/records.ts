/** What a store knows besides its chunks. */
import { type Chunk, createContentChunk, createSingleOwnerChunk } from '@skep/chunk'
import { decodeUtf8, encodeUtf8 } from '@skep/hex'
import { createStamper, LocalLedger, Reserve, StampIssuer } from '@skep/postage'
import { openStore, type Store } from '@skep/store'
import { type Sample, signer } from './sample.js'

const chunkOf = (text: string): Chunk => createContentChunk(encodeUtf8(text))
/** Time stands still, so that the batch never expires. */
const ledgerOf = (store: Store): LocalLedger => new LocalLedger({ store, now: () => 1_700_000_000_000 })

export const RECORDS: Record<string, Sample> = {
  'private space': {
    async write({ store }) {
      await store.private.put('app/setting', encodeUtf8('kept here'))
      return { content: 'kept here' }
    },
    read: async ({ store }) => decodeUtf8((await store.private.get('app/setting')) ?? new Uint8Array()),
  },

  fork: {
    async write({ store }) {
      const sign = (text: string): Promise<Chunk> =>
        createSingleOwnerChunk({ id: new Uint8Array(32), wrapped: chunkOf(text).data, signer })
      const [ours, theirs] = [await sign('left'), await sign('right')]
      await store.putMany([ours, theirs], { hold: 'forked', ifTaken: 'fork' })
      return { at: ours.address, content: 1 }
    },
    read: async ({ store }, address) => (await store.forks.get(address))?.rivals.length,
  },

  postage: {
    async write({ store }) {
      const [ledger, chunk] = [ledgerOf(store), chunkOf('stamped')]
      const batch = await ledger.buy({ owner: signer.address, amount: 500_000_000n, depth: 20, label: 'sample' })
      const [stamp] = await createStamper({ issuer: new StampIssuer({ store, batch }), signer }).stamp([chunk])
      await new Reserve({ store, batches: ledger.batches }).admit([{ chunk, stamp }])
      return { at: chunk.address, content: { label: 'sample', depth: 20, slotsUsed: 1 } }
    },
    async read({ store }, address) {
      const ledger = ledgerOf(store)
      const [stamps] = await new Reserve({ store, batches: ledger.batches }).stampsOf([address])
      const batch = await ledger.batches.require(stamps?.[0]?.batchId ?? '')
      const { label, depth } = await ledger.purchase(batch.id)
      return { label, depth, slotsUsed: await new StampIssuer({ store, batch }).utilization() }
    },
  },
}

/** These belong to one database, and are in no archive. */
export const LOCAL_RECORDS: Record<string, Sample> = {
  'upload tag': {
    async write({ store }) {
      const { uid } = await store.tags.create({ name: 'upload' })
      await store.put(chunkOf('tagged'), { tag: uid })
      return { at: String(uid), content: ['upload', 1] }
    },
    async read({ store }, uid) {
      const tag = await store.tags.get(Number(uid))
      return [tag?.name, tag?.stored]
    },
  },

  outbox: {
    async write({ store }) {
      const other = await openStore()
      const link = store.connect(other, { push: ['mail'] })
      await store.put(chunkOf('sent'), { hold: 'mail/sent' })
      await link.flushed()
      await Promise.all([link.close(), other.close()])
      await store.put(chunkOf('waiting'), { hold: 'mail/waiting' })
      return { content: [true, false] }
    },
    read: ({ store }) => Promise.all(['mail/sent', 'mail/waiting'].map((hold) => store.outbox.isSent(hold))),
  },
}
