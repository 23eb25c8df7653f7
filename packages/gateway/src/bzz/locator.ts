import { type ErrorCode, isSkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { HttpError } from '../http/errors.js'
import type { Exchange } from '../http/routes.js'

/** The parts of `/<scheme>:/<address>/<path>`, each decoded once. */
export interface Locator {
  scheme: string
  /** A hash, a name, `encrypt` or nothing. */
  address: string
  path: string
  /** Whether a slash follows the address. */
  hasSlash: boolean
  /** What a download is called. */
  filename: string
}

export function parseLocator(exchange: Exchange): Locator {
  const { pathname } = new URL(exchange.req.url)
  const [, scheme = '', address = '', ...rest] = decode(pathname).split('/')
  const filename = rest.findLast(Boolean) ?? address
  return { scheme: scheme.slice(0, -1), address, path: rest.join('/'), hasSlash: rest.length > 0, filename }
}

export function toUrl(scheme: string, address: string, path: string): string {
  return `/${scheme}:/${[address, ...path.split('/')].map(encodeURIComponent).join('/')}`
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

function decode(pathname: string): string {
  try {
    return decodeURIComponent(pathname)
  } catch {
    throw invalidArgument('The path', 'percent-encoded UTF-8, with %25 for a percent sign', pathname)
  }
}
