import { parseReference } from '@skep/blobs'
import type { Store, Tag } from '@skep/store'
import { HttpError } from '../http/errors.js'
import { requireToken } from '../http/guards.js'
import { parseCount } from '../http/numbers.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { BeeContext } from './context.js'
import { done, json, readJson } from './protocol.js'

const PAGE_SIZE = 100

/** The tag that a header names. Bee takes 0 for none. */
export async function findTag(store: Store, text: string | undefined): Promise<Tag | undefined> {
  const uid = parseCount('The tag', text)
  return uid ? requireTag(store, uid) : undefined
}

/** `/tags`. */
export function tagRoutes({ store, recentTags, forwards }: BeeContext): Routes {
  const tagOf = (exchange: Exchange): Promise<Tag> =>
    requireTag(store, parseCount('The tag', exchange.req.param('uid')) ?? 0)

  function toJson({ uid, split, seen, stored, sent, synced, address = '', startedAt }: Tag): object {
    const progress = forwards ? { sent, synced } : { sent: stored - seen, synced: stored - seen }
    return { uid, split, seen, stored, ...progress, address, startedAt: new Date(startedAt).toISOString() }
  }

  return createRoutes()
    .post('/tags', async () => json(toJson(await store.tags.create()), 201))
    .get('/tags', async (exchange) => {
      requireToken(exchange)
      const offset = parseCount('offset', exchange.req.query('offset')) ?? 0
      const limit = parseCount('limit', exchange.req.query('limit')) ?? PAGE_SIZE
      return json({ tags: (await store.tags.list()).slice(offset, offset + limit).map(toJson) })
    })
    .get('/tags/:uid', async (exchange) => {
      requireToken(exchange)
      return json(toJson(await tagOf(exchange)))
    })
    .patch('/tags/:uid', async (exchange) => {
      const { uid } = await tagOf(exchange)
      // Bee reads the one, and bee-js sends the other.
      const { address, reference = address } = await readJson(exchange)
      if (!reference) return done()
      await store.tags.finish(uid, parseReference(reference as string))
      await recentTags.keep(uid)
      return done()
    })
    .delete('/tags/:uid', async (exchange) => {
      await store.tags.delete((await tagOf(exchange)).uid)
      return new Response(null, { status: 204 })
    })
}

async function requireTag(store: Store, uid: number): Promise<Tag> {
  const tag = uid < 2 ** 32 ? await store.tags.get(uid) : undefined
  if (tag === undefined) throw new HttpError(404, `There is no tag ${uid}. Make one with POST /tags.`)
  return tag
}
