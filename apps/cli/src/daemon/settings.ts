import { isIP } from 'node:net'
import type { GatewayOptions } from '@skep/gateway'
import type { NodeOptions } from '@skep/network/node'
import { ENS_FLAGS } from '../api/flags.js'
import { POSTAGE_FLAGS, type PostageSettings, toPostageSettings } from '../bee/node-flags.js'
import { type FlagValues, parseInteger, parseSize, usageError } from '../command.js'

const OWN_FLAGS = {
  peer: { value: 'ADDRESS', multiple: true, help: 'A node to connect to, by one of the addresses that it prints' },
  mode: { value: 'MODE', help: 'mirror (the default): peers hold everything. overlay: each holds its neighbourhood' },
  light: { help: 'Only ask: listen for no peers, copy nothing, and work through the named ones' },
  port: { value: 'PORT', help: 'The TCP port for peers, or 0 for any. Default: 30399' },
  wsport: { value: 'PORT', help: 'The WebSocket port for peers and browsers. Default: the next after --port' },
  addr: { value: 'IP', help: 'Where to listen for peers. Default: 127.0.0.1. Elsewhere needs --allow or --open' },
  allow: { value: 'PEER_ID', multiple: true, help: 'Let only this peer connect, and those named with --peer' },
  open: { help: 'Let anybody connect, read the store and add to it. Needs --capacity' },
  capacity: { value: 'SIZE', help: 'The most to keep for peers, such as 500MB or 2GiB' },
  quota: { value: 'SIZE', help: 'The most to keep for each client. "skep quota set" makes exceptions' },
  'max-clients': { value: 'COUNT', help: 'How many apps may be connected at once. Default: 4096' },
  'no-listing': { help: 'Do not let clients list the store: they get only the addresses that they know' },
  origin: { value: 'URL', multiple: true, help: 'Let pages from this origin connect, besides those on localhost' },
  bzzport: { value: 'PORT', help: 'The HTTP port, or 0 for any. Default: 8500' },
  httpaddr: { value: 'IP', help: 'Where to listen for HTTP. Default: 127.0.0.1. Elsewhere needs --token' },
  token: { value: 'FILE', help: 'A file with a token that HTTP writes and WebSockets must then give' },
  corsdomain: {
    value: 'ORIGINS',
    multiple: true,
    help: 'Let pages from these origins use the HTTP port, or * for all',
  },
  vhost: { value: 'NAMES', multiple: true, help: 'Answer HTTP to these host names too, as behind a proxy' },
} as const

export const NODE_FLAGS: typeof OWN_FLAGS & typeof ENS_FLAGS & typeof POSTAGE_FLAGS = {
  ...OWN_FLAGS,
  ...ENS_FLAGS,
  ...POSTAGE_FLAGS,
}

export interface Settings {
  network: Omit<NodeOptions, 'store'>
  gateway: Pick<GatewayOptions, 'port' | 'address' | 'origins' | 'hosts' | 'ens'>
  postage: PostageSettings
  tokenFile: string | undefined
  keyName: string | undefined
}

const LAST_PORT = 65_535
const LOOPBACK = /^(127\.|::1$)/

/** Checks the flags, so that a mistake is reported in their terms and before the store is opened. */
export function toSettings(flags: FlagValues<typeof NODE_FLAGS>): Settings {
  const { mode = 'mirror', light, allow, open, origin: origins, peer: peers } = flags
  if (mode !== 'mirror' && mode !== 'overlay')
    throw mistake(`--mode is mirror or overlay, not ${JSON.stringify(mode)}.`)
  const addr = parseAddress('--addr', flags.addr)
  const capacity = parseSize('--capacity', flags.capacity)
  if (open && capacity === undefined) throw mistake('--open needs --capacity, or anybody could fill this disk.')
  if (!LOOPBACK.test(addr) && !open && !allow) {
    throw mistake(
      `Listening on ${addr} lets other machines in, so it needs --allow PEER_ID, or --open with --capacity.`,
    )
  }
  const port = parsePort('--port', flags.port) ?? 30_399
  const wsport = parsePort('--wsport', flags.wsport) ?? (port === 0 || port === LAST_PORT ? 0 : port + 1)
  const host = `/ip${isIP(addr)}/${addr}/tcp`
  const listen = [`${host}/${port}`, `${host}/${wsport}/ws`]
  return {
    network: { mode, light, listen, peers, allow, open, capacity, origins, ...clientSettings(flags) },
    gateway: gatewaySettings(flags),
    postage: toPostageSettings(flags),
    tokenFile: flags.token,
    keyName: flags.bzzaccount,
  }
}

function clientSettings(flags: FlagValues<typeof NODE_FLAGS>): Pick<NodeOptions, 'maxClients' | 'quota' | 'listing'> {
  const given = (['quota', 'no-listing', 'max-clients'] as const).filter((name) => flags[name] !== undefined)
  if (flags.light && given.length > 0) throw mistake(`A light node has no clients, so --${given[0]} does not apply.`)
  const maxClients = parseInteger('--max-clients', flags['max-clients'])
  if (flags.mode !== 'overlay') {
    // Without a limit it still counts, so that "skep quota" can say who uses what.
    return { maxClients, quota: parseSize('--quota', flags.quota) ?? Infinity, listing: !flags['no-listing'] }
  }
  const unfit = given.find((name) => name !== 'max-clients')
  if (unfit !== undefined) throw mistake(`--${unfit} is for mirror mode. In an overlay, use --allow and --capacity.`)
  return { maxClients }
}

function gatewaySettings(flags: FlagValues<typeof NODE_FLAGS>): Settings['gateway'] {
  const address = parseAddress('--httpaddr', flags.httpaddr)
  if (!LOOPBACK.test(address) && flags.token === undefined)
    throw mistake(`Serving HTTP on ${address} lets other machines write to the store, so it needs --token FILE.`)
  const split = (lists: string[] = []): string[] => lists.flatMap((list) => list.match(/[^\s,]+/g) ?? [])
  const port = parsePort('--bzzport', flags.bzzport) ?? 8500
  return { address, port, origins: split(flags.corsdomain), hosts: split(flags.vhost), ens: flags['ens-api'] }
}

function parseAddress(name: string, text = 'localhost'): string {
  if (text === 'localhost') return '127.0.0.1'
  if (isIP(text) > 0) return text
  throw mistake(`${name} must be an IP address, such as 0.0.0.0, but is ${JSON.stringify(text)}.`)
}

function parsePort(name: string, text: string | undefined): number | undefined {
  const port = parseInteger(name, text)
  if (port !== undefined && port > LAST_PORT) throw mistake(`${name} must be at most ${LAST_PORT}, but is ${port}.`)
  return port
}

function mistake(problem: string): Error {
  return usageError(problem, 'node')
}
