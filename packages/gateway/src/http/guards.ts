import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import { invalidArgument } from '@skep/errors/internal'
import type { MiddlewareHandler } from 'hono'
import { HttpError } from './errors.js'
import type { Env, Exchange } from './routes.js'

const LOOPBACK_NAMES = ['localhost', '127.0.0.1', '[::1]']
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-real-ip', 'via']
const READS = ['GET', 'HEAD', 'OPTIONS']

interface GuardOptions {
  hosts?: readonly string[]
  origins?: readonly string[]
  token?: string
}

export function isLoopback(address: string): boolean {
  return /^(::1|(::ffff:)?127(\.\d+){3})$/.test(address)
}

/** An IP address as it is written in a URL. */
export function hostOf(address: string): string {
  const plain = address.replace(/^::ffff:(?=\d+\.)/, '')
  return plain.includes(':') ? `[${plain}]` : plain
}

/** Checks the Host, the Origin and the token of every request, WebSocket handshakes included, and speaks CORS. */
export function guards(options: GuardOptions): MiddlewareHandler<Env> {
  const hosts = [...LOOPBACK_NAMES, ...(options.hosts ?? []).map(checkHost)]
  const origins = (options.origins ?? []).map(checkOrigin)
  const token = options.token === undefined ? undefined : digest(checkToken(options.token))

  return async (exchange, next) => {
    const { incoming, outgoing } = exchange.env
    const { headers, socket, method = '' } = incoming
    const { origin } = headers

    // A page can point a name of its own at this machine, and would then be of the same origin as the gateway.
    const name = hostName(headers.host ?? '')
    const called = hostOf(socket.localAddress ?? '')
    if (name === undefined || !(hosts.includes(name) || name === called)) {
      throw new HttpError(403, `This node does not answer to the host ${JSON.stringify(headers.host)}. See --vhost.`)
    }

    const allowed = origin !== undefined && (origins.includes('*') || origins.includes(origin))
    if (origins.length > 0) outgoing.setHeader('Vary', 'Origin')
    if (allowed) {
      outgoing.setHeader('Access-Control-Allow-Origin', origin)
      outgoing.setHeader('Access-Control-Expose-Headers', '*')
    }
    const writes = !READS.includes(method) || isWebSocket(incoming)
    const foreign = origin !== undefined && origin.replace(/^https?:\/\//, '') !== headers.host?.toLowerCase()
    if ((writes || method === 'OPTIONS') && foreign && !allowed) {
      throw new HttpError(403, `Pages from ${origin} may not use this node. Allow them with --corsdomain.`)
    }
    if (method === 'OPTIONS') return preflight(incoming)

    const given = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? exchange.req.query('token') ?? ''
    const hasToken = token !== undefined && timingSafeEqual(token, digest(given))
    exchange.set('caller', {
      hasToken,
      authorized: token === undefined || hasToken,
      local:
        isLoopback(socket.remoteAddress ?? '') &&
        (LOOPBACK_NAMES.includes(name) || name === called) &&
        !PROXY_HEADERS.some((header) => header in headers),
    })
    if (writes) requireToken(exchange)
    return next()
  }
}

/** Writes are checked already. This is for reads that give away what the node holds, such as its list of pins. */
export function requireToken(exchange: Exchange): void {
  if (exchange.var.caller.authorized) return
  throw new HttpError(401, 'This needs the token of the node. Send it as "Authorization: Bearer TOKEN".', {
    'WWW-Authenticate': 'Bearer',
  })
}

export function isWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket'
}

function preflight({ headers }: IncomingMessage): Response {
  return new Response(null, {
    status: 200,
    headers: {
      'Access-Control-Allow-Methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
      'Access-Control-Allow-Headers': headers['access-control-request-headers'] ?? '',
      'Access-Control-Max-Age': '600',
    },
  })
}

/** The port is left out: tunnels and containers change it, and it plays no part in rebinding a name. */
function hostName(host: string): string | undefined {
  return /^([a-z\d._-]+|\[[a-f\d:.]+\])(:\d{1,5})?$/.exec(host.toLowerCase())?.[1]
}

function checkHost(host: string): string {
  const name = hostName(host)
  if (name === undefined) throw invalidArgument('A host', 'a name such as "swarm.example"', host)
  return name
}

function checkOrigin(text: string): string {
  if (text === '*') return text
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (url?.host && !url.host.includes('*') && url.pathname.length <= 1) return `${url.protocol}//${url.host}`
  throw invalidArgument('An origin', '"*" or like "https://app.example"', text)
}

function checkToken(token: string): string {
  if (/^[!-~]{16,}$/.test(token)) return token
  throw invalidArgument('The token', 'at least 16 ASCII characters with no spaces', Buffer.from(token))
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest()
}
