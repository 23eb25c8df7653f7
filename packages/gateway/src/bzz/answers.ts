/** The forms of answer that Swarm 0.5's routes share. */
import { type ErrorCode, isSkepError } from '@skep/errors'
import { HttpError } from '../http/errors.js'
import type { Exchange } from '../http/routes.js'

/** With the final newline that Swarm 0.5 sends. */
export function json(value: unknown, headers: Record<string, string> = {}): Response {
  return new Response(`${JSON.stringify(value)}\n`, { headers: { 'Content-Type': 'application/json', ...headers } })
}

/** Redirects to the same URL with its path changed, and with its query. */
export function redirect(exchange: Exchange, change: (pathname: string) => string, status = 301): Response {
  const { pathname, search } = new URL(exchange.req.url)
  const headers = { Location: change(pathname) + search, ...(status !== 301 && { 'Cache-Control': 'no-cache' }) }
  return new Response(null, { status, headers })
}

/** For `catch`: gives errors with these codes the status that Swarm 0.5 has for them on this route. */
export function answerWith(status: number, ...codes: ErrorCode[]): (error: unknown) => never {
  return (error) => {
    throw isSkepError(error, ...codes) ? new HttpError(status, error.message, { 'Skep-Error': error.code }) : error
  }
}

/** Swarm 0.5 says 404 for an unknown manifest only when a file of it is asked for. */
export const manifestNeeded: (error: unknown) => never = /* @__PURE__ */ answerWith(
  500,
  'CHUNK_MISSING',
  'NOT_A_MANIFEST',
)
