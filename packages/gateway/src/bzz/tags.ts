import { invalidArgument } from '@skep/errors/internal'
import type { Tag } from '@skep/store'
import { isName, isReference } from '../ens/names.js'
import { HttpError } from '../http/errors.js'
import { requireToken } from '../http/guards.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'
import { json } from './answers.js'
import { parseLocator } from './locator.js'

/** `bzz-tag`: how far an upload has got, by its reference or by the number of its tag. */
export function tagRoutes({ store, resolve }: Services): Routes {
  async function find(exchange: Exchange): Promise<Tag | undefined> {
    const { address } = parseLocator(exchange)
    if (isReference(address) || isName(address))
      return store.tags.getByAddress(await resolve(address, exchange.req.raw.signal))
    const id = exchange.req.query('Id') ?? ''
    if (address === '' && /^\d{1,10}$/.test(id)) return Number(id) < 2 ** 32 ? store.tags.get(Number(id)) : undefined
    throw invalidArgument('The URL', '/bzz-tag:/<reference> or /bzz-tag:/?Id=<number>', address || id)
  }

  return createRoutes().get('/bzz-tag:/*', async (exchange) => {
    // Numbers can be guessed, and a tag has the reference of its upload, key included.
    requireToken(exchange)
    const tag = await find(exchange)
    if (tag === undefined) throw new HttpError(404, 'There is no such tag.')
    const body = {
      Total: tag.total,
      Split: tag.split,
      Seen: tag.seen,
      Stored: tag.stored,
      Sent: tag.sent,
      Synced: tag.synced,
      Uid: tag.uid,
      Anonymous: false,
      Name: tag.name,
      Address: tag.address ?? '',
      StartedAt: new Date(tag.startedAt).toISOString(),
    }
    return json(body, { 'Cache-Control': 'no-cache, private, max-age=0' })
  })
}
