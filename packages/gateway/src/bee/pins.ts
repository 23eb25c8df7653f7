import { blobHold, parseReference } from '@skep/blobs'
import { isSkepError } from '@skep/errors'
import { getPin, listChunks, listPins, pin, unpin } from '@skep/manifest'
import type { Chunk, Store } from '@skep/store'
import { chunkMissing } from '@skep/store/internal'
import { HttpError } from '../http/errors.js'
import { requireToken } from '../http/guards.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import { isSigned } from './chunks.js'
import type { BeeContext } from './context.js'
import { done, json } from './protocol.js'

const CHUNKS_PER_READ = 256

/** `/pins` and `/stewardship`, which work on all that is under a reference. */
export function pinRoutes({ store, postage, resolve }: BeeContext): Routes {
  const referenceOf = (exchange: Exchange): string => parseReference(exchange.req.param('reference') ?? '')
  const resolved = (exchange: Exchange): Promise<string> =>
    resolve(exchange.req.param('reference') ?? '', exchange.req.raw.signal)

  return createRoutes()
    .get('/pins', async (exchange) => {
      requireToken(exchange)
      return json({ references: (await listPins(store)).map(({ reference }) => reference) })
    })
    .get('/pins/:reference', async (exchange) => {
      requireToken(exchange)
      const reference = referenceOf(exchange)
      if (await getPin(store, reference)) return json({ reference })
      throw new HttpError(404, `${reference.slice(0, 64)} is not pinned.`)
    })
    .post('/pins/:reference', async (exchange) =>
      done((await pinOnce(store, referenceOf(exchange), { signal: exchange.req.raw.signal })) ? 201 : 200),
    )
    .delete('/pins/:reference', async (exchange) => {
      await unpin(store, referenceOf(exchange), { all: true })
      return done()
    })
    .get('/stewardship/:reference', async (exchange) => {
      const reference = await resolved(exchange)
      try {
        for await (const _ of readAll(store, reference, exchange.req.raw.signal));
        return json({ isRetrievable: true })
      } catch (error) {
        if (isSkepError(error, 'CHUNK_MISSING')) return json({ isRetrievable: false })
        throw error
      }
    })
    .put('/stewardship/:reference', async (exchange) => {
      const paid = postage.paidBy(await postage.batchOf(exchange))
      const reference = await resolved(exchange)
      await paid.holds.stage(blobHold(reference), async (hold) => {
        for await (const chunks of readAll(store, reference, exchange.req.raw.signal))
          await paid.putMany(chunks, { hold })
      })
      return done()
    })
}

/** Bee's pins are not counted. Resolves to whether this one is new. */
export async function pinOnce(
  store: Store,
  reference: string,
  options: { raw?: boolean; signal: AbortSignal },
): Promise<boolean> {
  if (await getPin(store, reference)) return false
  await pin(store, reference, options)
  return true
}

/** Every chunk under a reference, in groups. A signed chunk stands for itself alone. */
async function* readAll(store: Store, reference: string, signal: AbortSignal): AsyncGenerator<Chunk[]> {
  const read = async (addresses: string[]): Promise<Chunk[]> => {
    const chunks = await store.getMany(addresses, { signal })
    const missing = chunks.indexOf(undefined)
    if (missing >= 0) throw chunkMissing(addresses[missing] as string)
    return chunks as Chunk[]
  }
  const root = await read([reference.slice(0, 64)])
  if (root.some(isSigned)) return yield root
  const group: string[] = []
  for await (const address of listChunks(store, [reference], { signal })) {
    if (group.push(address) === CHUNKS_PER_READ) yield await read(group.splice(0))
  }
  yield await read(group)
}
