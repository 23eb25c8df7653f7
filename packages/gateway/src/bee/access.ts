/** Bee's access control: the `Swarm-Act` headers and `/grantee`. The node's account is the publisher and the reader. */
import { AccessList, type AccessListOptions, unlock } from '@skep/access/bee'
import { readGrantees } from '@skep/access/internal'
import { checkInteger } from '@skep/errors/internal'
import type { HexInput } from '@skep/hex'
import type { Store } from '@skep/store'
import { HttpError } from '../http/errors.js'
import { parseCount } from '../http/numbers.js'
import { createRoutes, type Exchange, type Routes } from '../http/routes.js'
import type { BeeContext } from './context.js'
import { answerWith, flagHeader, hexParameter, json, readJson } from './protocol.js'
import { findTag } from './tags.js'

const HISTORY = 'Swarm-Act-History-Address'
const PUBLISHER = 'Swarm-Act-Publisher'
/** Room for 20,000 public keys. */
const LARGEST_BODY = 3 << 20
/** Bee says 404 of a history that does not name the key. */
const AS_IN_BEE = { NOT_AUTHORIZED: 404 }

/** The reference to answer an upload with, and the headers that go with it. */
export type Protect = (
  reference: string,
  tag?: number,
) => Promise<{ reference: string; headers: Record<string, string> }>

/**
 * Reads what an upload asks for, and its history if it names one, so that a mistake is refused before anything is stored.
 * @param paid - Gives the store in which a new history is written.
 */
export async function beginProtection(
  context: BeeContext,
  exchange: Exchange,
  paid: () => Promise<Store>,
): Promise<Protect> {
  const history = exchange.req.header(HISTORY)
  if (!flagHeader(exchange, 'Swarm-Act')) {
    // To go on would publish what the client meant to protect.
    if (history) throw new HttpError(400, `${HISTORY} needs "Swarm-Act: true" on an upload.`)
    return async (reference) => ({ reference, headers: {} })
  }
  const store = await paid()
  const given = history ? await openList(context, exchange, store, history) : undefined
  return async (reference, tag) => {
    const { signal } = exchange.req.raw
    const list = given ?? (await AccessList.create({ store, publisher: context.postage.signer }, { tag, signal }))
    return { reference: list.protect(reference), headers: { [HISTORY]: list.history } }
  }
}

/** For a route that cannot protect what it is sent. */
export function refuseProtection(exchange: Exchange): void {
  if (flagHeader(exchange, 'Swarm-Act') || exchange.req.header(HISTORY))
    throw new HttpError(400, 'This route has no access control, so it does not take the Swarm-Act headers.')
}

/** What a download's reference stands for, if the request has a publisher and a history. */
export async function reveal(context: BeeContext, exchange: Exchange, reference: string): Promise<string | undefined> {
  const [publisher, history] = [exchange.req.header(PUBLISHER), exchange.req.header(HISTORY)]
  if (!publisher && !history) return undefined
  if (!publisher || !history) throw new HttpError(400, `Protected content needs both ${PUBLISHER} and ${HISTORY}.`)
  requireOwner(exchange)
  const given = parseCount('Swarm-Act-Timestamp', exchange.req.header('Swarm-Act-Timestamp'))
  const time = given === undefined ? undefined : checkInteger('Swarm-Act-Timestamp', given, { min: 1 })
  const credentials = { key: context.postage.signer, publisher, history, time: time ?? Number.POSITIVE_INFINITY }
  return unlock(context.store, reference, credentials, { signal: exchange.req.raw.signal }).catch(answerWith(AS_IN_BEE))
}

/** The same URL gives other callers nothing, so no cache may keep the answer. */
export const PRIVATE: Readonly<Record<string, string>> = { 'Cache-Control': 'no-store' }

/** `/grantee`. */
export function granteeRoutes(context: BeeContext): Routes {
  const { store, postage } = context

  async function change(
    exchange: Exchange,
    status: number,
    write: (
      paid: Store,
      body: Record<string, HexInput[] | undefined>,
      options: AccessListOptions,
    ) => Promise<AccessList>,
  ): Promise<Response> {
    const paid = postage.paidBy(await postage.batchOf(exchange))
    const tag = (await findTag(store, exchange.req.header('Swarm-Tag')))?.uid
    // Go writes an empty list as `null`. The library checks the rest.
    const fields = Object.entries(await readJson(exchange, LARGEST_BODY)).filter(([, value]) => value !== null)
    const list = await write(paid, Object.fromEntries(fields) as never, { tag, signal: exchange.req.raw.signal })
    await store.flush()
    return json({ ref: list.granteesReference, historyref: list.history }, status)
  }

  return createRoutes()
    .post('/grantee', (exchange) =>
      change(exchange, 201, async (paid, { grantees }, options) => {
        const history = exchange.req.header(HISTORY)
        if (!history) return AccessList.create({ store: paid, publisher: postage.signer, grantees }, options)
        return (await openList(context, exchange, paid, history)).update({ add: grantees }, options)
      }),
    )
    .patch('/grantee/:reference', (exchange) =>
      change(exchange, 200, async (paid, { add, revoke }, options) => {
        const [from, history] = [hexParameter(exchange, 'reference', 64), exchange.req.header(HISTORY)]
        if (!history) throw new HttpError(400, `This needs the header ${HISTORY}.`)
        return (await openList(context, exchange, paid, history)).update({ from, add, revoke }, options)
      }),
    )
    .get('/grantee/:reference', async (exchange) => {
      requireOwner(exchange)
      const { signal } = exchange.req.raw
      return json(await readGrantees(store, postage.signer, hexParameter(exchange, 'reference', 64), { signal }))
    })
}

/** Protecting with a history that exists shows its key stream to the caller, so it takes what reading does. */
async function openList(
  { postage }: BeeContext,
  exchange: Exchange,
  store: Store,
  history: string,
): Promise<AccessList> {
  requireOwner(exchange)
  const { signal } = exchange.req.raw
  return AccessList.open({ store, publisher: postage.signer, history }, { signal }).catch(answerWith(AS_IN_BEE))
}

/** Anybody may read from a gateway, but its key must open nothing for strangers. */
function requireOwner(exchange: Exchange): void {
  const { local, hasToken } = exchange.var.caller
  if (local || hasToken) return
  throw new HttpError(403, "The node's key is used only for callers on its machine, and for those who send its token.")
}
