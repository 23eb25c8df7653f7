import { createContentChunk } from '@skep/chunk'
import * as postage from '@skep/postage'
import { openStore } from '@skep/store'
import { pattern } from '@skep/testing/data'
import { mutate, mutateText } from '../mutate.js'
import { signer, type Target, tryAll } from '../target.js'
import { parseJson } from './primitives.js'

const chunk = createContentChunk(pattern(100))

async function buy() {
  const store = await openStore()
  const ledger = new postage.LocalLedger({ store })
  const batch = await ledger.buy({ owner: signer.address, amount: 500_000_000n, depth: 20 })
  const stamper = postage.createStamper({ issuer: new postage.StampIssuer({ store, batch }), signer })
  return { ledger, batch, stamp: (await stamper.stamp([chunk]))[0] as postage.Stamp }
}

export const stamps: Record<string, Target> = {
  stamp: async () => {
    const { batch, stamp } = await buy()
    return (random) => {
      const changed =
        random.int(2) === 0
          ? postage.decodeStamp(mutate(postage.encodeStamp(stamp), random), { old: true })
          : postage.stampFromJson(parseJson(mutateText(JSON.stringify(postage.stampToJson(stamp)), random)))
      postage.validateStamp(chunk.address, changed, batch)
    }
  },

  batch: async () => {
    const { batch, stamp } = await buy()
    return (random) => {
      const changed =
        random.int(2) === 0
          ? postage.decodeBatch(mutate(postage.encodeBatch(batch), random))
          : postage.batchFromJson(parseJson(mutateText(JSON.stringify(postage.batchToJson(batch)), random)))
      return tryAll(
        () => postage.encodeBatch(changed),
        () => postage.validateStamp(chunk.address, stamp, changed),
      )
    }
  },

  'batch-snapshot': async () => {
    const snapshot = await (await buy()).ledger.batches.snapshot()
    return async (random) => {
      const batches = new postage.BatchStore({ store: await openStore(), name: snapshot.chain })
      await batches.restore(parseJson(mutateText(JSON.stringify(snapshot), random)))
      return tryAll(
        () => batches.list(),
        () => batches.radius(),
        () => batches.snapshot(),
      )
    }
  },
}
