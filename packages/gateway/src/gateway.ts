import type { AccessKey } from '@skep/access'
import { SkepError } from '@skep/errors'
import { checkInteger } from '@skep/errors/internal'
import { epochValidator } from '@skep/feeds/epoch'
import type { Pss } from '@skep/pss'
import { openStore, type Store } from '@skep/store'
import type { BeeApiOptions } from './bee/options.js'
import { Postage } from './bee/postage.js'
import { beeRoutes } from './bee/routes.js'
import { bzzRoutes } from './bzz/routes.js'
import { createResolver } from './ens/names.js'
import { HttpError } from './http/errors.js'
import { guards, hostOf, isLoopback } from './http/guards.js'
import { type GatewayLimits, toLimits } from './http/limits.js'
import { errorResponse } from './http/pages.js'
import { createRoutes } from './http/routes.js'
import { listen } from './http/server.js'
import { RecentTags } from './recent-tags.js'
import { rpcRoutes } from './rpc/websocket.js'
import type { Services } from './services.js'

/** What a gateway serves, where, and to whom. */
export interface GatewayOptions {
  /**
   * What to serve; it stays open when the gateway closes. `bzz-feed` needs `epochValidator` among its validators.
   * By default, a store in memory that closes with the gateway.
   */
  store?: Store
  /** Any free port by default. */
  port?: number
  /** The IP address to listen on, 127.0.0.1 by default. Any but loopback needs a `token`. */
  address?: string
  /** If given, every write and WebSocket needs it, as `Authorization: Bearer TOKEN` or `?token=TOKEN`. */
  token?: string
  /** Host names to answer to, besides those of loopback and the IP address that was called. */
  hosts?: readonly string[]
  /** Origins whose pages may read answers, write and open WebSockets, such as `https://app.example`; or `*` for all. */
  origins?: readonly string[]
  /** Ethereum nodes that resolve ENS names, each as `[TLD:][REGISTRY@]URL`. Without any, names are refused. */
  ens?: readonly string[]
  /** Opens, for callers on this machine, the protected content that was granted to it. A signer will do. */
  key?: AccessKey
  /** The account, the chain and the defaults behind Bee's routes. */
  bee?: BeeApiOptions
  limits?: Partial<GatewayLimits>
  /** Messaging, to serve as JSON-RPC on a WebSocket at `/rpc`. */
  pss?: Pss
  /** Gives the text of `GET /metrics`, in Prometheus's format. Without it, there is no such route. */
  metrics?(): string | Promise<string>
}

/** A gateway that is listening. */
export interface Gateway {
  /** Such as `http://127.0.0.1:8500`, with no slash at the end. */
  url: string
  store: Store
  /** Ends every connection. Uploads under way are dropped whole. */
  close(): Promise<void>
}

const METRICS_HEADERS = { 'Content-Type': 'text/plain; version=0.0.4; charset=utf-8', 'Cache-Control': 'no-store' }

/**
 * Serves a store over HTTP. `await startGateway()` is a whole node in memory, for a test.
 *
 * @example
 * ```ts
 * const gateway = await startGateway({ store, port: 8500 })
 * const response = await fetch(`${gateway.url}/bzz:/${root}/index.html`)
 * await gateway.close()
 * ```
 */
export async function startGateway(options: GatewayOptions = {}): Promise<Gateway> {
  const { address = '127.0.0.1', port = 0 } = options
  checkInteger('port', port, { max: 65_535 })
  if (!isLoopback(address) && options.token === undefined) {
    throw new SkepError('INVALID_ARGUMENT', `Listening on ${address} would let other machines write to the store.`, {
      fix: 'Give the gateway a token, or listen on 127.0.0.1.',
    })
  }
  const limits = toLimits(options.limits)
  const resolver = createResolver(options.ens)
  const app = createRoutes().use(guards(options)).onError(errorResponse)
  app.notFound((exchange) => errorResponse(new HttpError(404, `There is no route ${exchange.req.path}.`), exchange))

  const store = options.store ?? (await openStore({ validators: [epochValidator] }))
  const tasks: (() => unknown)[] = options.store ? [] : [() => store.close()]
  let closing: Promise<void> | undefined
  const close = (): Promise<void> => {
    closing ??= (async () => {
      for (const task of tasks.reverse()) await task()
    })()
    return closing
  }

  try {
    const resolve: Services['resolve'] = (text, signal) => resolver(text, { signal })
    const postage = await Postage.open(store, options.bee)
    const storeFor: Services['storeFor'] = (exchange) => postage.storeFor(exchange)
    const recentTags = await RecentTags.open(store, limits.tags)
    const services: Services = { store, storeFor, limits, recentTags, resolve, onClose: (task) => tasks.push(task) }
    const { metrics } = options
    if (metrics) app.get('/metrics', async () => new Response(await metrics(), { headers: METRICS_HEADERS }))
    if (options.pss) app.route('/', rpcRoutes(options.pss))
    app.route('/', bzzRoutes(services, options.key))
    app.route('/', beeRoutes(services, postage, options))

    const listener = await listen(app, address, port, limits.idleTime)
    tasks.push(listener.close)
    const host = address === '0.0.0.0' || address === '::' ? '127.0.0.1' : hostOf(address)
    return { url: `http://${host}:${listener.address.port}`, store, close }
  } catch (error) {
    await close()
    throw error
  }
}
