import { invalidArgument } from '@skep/errors/internal'

type Query = Record<string, string | number | undefined>

/** `address` is a reference or a name, and may go on with a path. Every part is escaped. */
export function toPath(scheme: string, address: string, path = '', query: Query = {}): string {
  const [root = '', ...inner] = address.split('/')
  const segments = [inner.join('/').replace(/\/$/, path ? '' : '/'), path.replace(/^\//, '')]
    .filter(Boolean)
    .join('/')
    .split('/')
  // A URL would resolve these, and so lead somewhere else.
  if ([root, ...segments].some((segment) => segment === '.' || segment === '..')) {
    throw invalidArgument('The path', 'one without "." and ".."', `${address}/${path}`)
  }
  const pairs = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]))
  const place =
    root === '' ? '' : [root.replace(/^0x(?=[\da-f]{64,}$)/i, ''), ...segments].map(encodeURIComponent).join('/')
  return `/${scheme}:/${place}${pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : ''}`
}

export function checkAddress(address: string): string {
  if (typeof address === 'string' && /^[^/]/.test(address)) return address
  throw invalidArgument('The address', 'a reference or an ENS name', address)
}
