import { type Multiaddr, multiaddr } from '@multiformats/multiaddr'
import { invalidArgument } from '@skep/errors/internal'

const SHAPE = /^(ip4|ip6|dns|dns4|dns6)\/tcp(\/ws|\/wss|\/tls\/ws)?(\/http-path)?(\/p2p)?$/

/** Reads a node's address: a multiaddr as `skep node` prints it, or a `ws:` or `wss:` URL. */
export function parseNodeAddress(input: string, name = "The node's address"): Multiaddr {
  try {
    const text = input.trim()
    const address = /^wss?:/i.test(text) ? fromUrl(new URL(text)) : multiaddr(text)
    const names = address.getComponents().map((component) => component.name)
    if (SHAPE.test(names.join('/'))) return address
  } catch {}
  throw invalidArgument(name, 'like /ip4/127.0.0.1/tcp/30399/p2p/16Uiu2… or ws://127.0.0.1:30400', input)
}

export function peerIdOf(address: Multiaddr): string | undefined {
  return address.getComponents().find(({ name }) => name === 'p2p')?.value
}

export function isWebSocket(address: Multiaddr): boolean {
  return address.getComponents().some(({ name }) => name === 'ws' || name === 'wss')
}

export function isLoopback(address: Multiaddr): boolean {
  return /^\/(ip4\/127\.[\d.]+|ip6\/::1)\//.test(address.toString())
}

function fromUrl({ protocol, hostname, port, pathname }: URL): Multiaddr {
  const isSecure = protocol === 'wss:'
  const family = hostname.startsWith('[') ? 'ip6' : /^[\d.]+$/.test(hostname) ? 'ip4' : 'dns'
  const host = `/${family}/${hostname.replace(/^\[|\]$/g, '')}/tcp/${port || (isSecure ? 443 : 80)}`
  const path = pathname === '/' ? '' : `/http-path/${encodeURIComponent(pathname.slice(1))}`
  return multiaddr(`${host}${isSecure ? '/tls' : ''}/ws${path}`)
}
