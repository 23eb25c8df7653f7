import { invalidArgument } from '@skep/errors/internal'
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

function decode(pathname: string): string {
  try {
    return decodeURIComponent(pathname)
  } catch {
    throw invalidArgument('The path', 'percent-encoded UTF-8, with %25 for a percent sign', pathname)
  }
}
