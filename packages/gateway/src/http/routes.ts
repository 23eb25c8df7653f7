import type { HttpBindings } from '@hono/node-server'
import { type Context, Hono } from 'hono'
import { TrieRouter } from 'hono/router/trie-router'

/** What the guards found out about whoever sent a request. */
export interface Caller {
  /** On this machine, by a loopback name, and through no proxy. */
  local: boolean
  /** May write: has the token, or the gateway has none. */
  authorized: boolean
  /** Has sent the token, which the gateway therefore has. */
  hasToken: boolean
}

export interface Env {
  /** Node's own `incoming` and `outgoing`. */
  Bindings: HttpBindings
  Variables: { caller: Caller }
}

/** One request and its answer. `exchange.req.raw.signal` aborts when the client leaves or the gateway closes. */
export type Exchange = Context<Env>

/** A group of routes. Handlers throw `SkepError`s, or `HttpError`s for an exact status; `onError` changes their form. */
export type Routes = Hono<Env>

export function createRoutes(): Routes {
  // The default router compiles to regular expressions, in which the colon of `/bzz:/` would begin a parameter.
  return new Hono<Env>({ router: new TrieRouter() })
}
