import { invalidArgument } from '@skep/errors/internal'
import { listPins, pin, unpin } from '@skep/manifest'
import { isName, isReference } from '../ens/names.js'
import { requireToken } from '../http/guards.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { Services } from '../services.js'
import { answerWith, json } from './answers.js'
import { parseLocator } from './locator.js'

/** `bzz-pin`. A name pins what it stands for at that moment. */
export function pinRoutes({ store, resolve }: Services): Routes {
  function referenceOf(exchange: Exchange): Promise<string> {
    const { address } = parseLocator(exchange)
    if (!isReference(address) && !isName(address))
      throw invalidArgument('What to pin', 'a reference or a name', address)
    return resolve(address, exchange.req.raw.signal).catch(answerWith(400, 'NOT_FOUND'))
  }
  const done = (): Response => new Response('', { headers: { 'Content-Type': 'text/plain' } })

  return createRoutes()
    .get('/bzz-pin:/*', async (exchange) => {
      requireToken(exchange)
      const pins = await listPins(store)
      return json(
        pins.map(({ reference, raw, size, count }) => ({
          Address: reference,
          IsRaw: raw,
          FileSize: size,
          PinCounter: count,
        })),
      )
    })
    .post('/bzz-pin:/*', async (exchange) => {
      const raw = exchange.req.query('raw')?.toLowerCase() === 'true'
      await pin(store, await referenceOf(exchange), { raw, signal: exchange.req.raw.signal })
      return done()
    })
    .delete('/bzz-pin:/*', async (exchange) => {
      await unpin(store, await referenceOf(exchange)).catch(answerWith(500, 'NOT_FOUND'))
      return done()
    })
}
