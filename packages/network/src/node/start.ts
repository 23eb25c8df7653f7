import { messageOf, SkepError } from '@skep/errors'
import { checkInteger, invalidArgument } from '@skep/errors/internal'
import type { KeySigner } from '@skep/secp256k1'
import type { Store } from '@skep/store'
import { type StreamProvider, type SyncHooks, SyncHost } from '@skep/sync'
import { deviceSigner } from '@skep/sync/internal'
import { transports } from '#transports'
import { parseNodeAddress } from '../address.js'
import { createTransport } from '../libp2p.js'
import type { Mode } from './contact.js'
import { SkepNode } from './node.js'
import { type AccessOptions, Policy } from './policy.js'
import { MOST_CLIENTS } from './seats.js'

/** Where a node listens, whom it connects to, and what it allows. */
export interface NodeOptions extends AccessOptions, SyncHooks {
  store: Store
  /** The node's own key. By default one is made, and kept in the store's private space. */
  signer?: KeySigner
  /** Multiaddrs to listen on. By default, a free TCP port and a free WebSocket port on loopback. */
  listen?: readonly string[]
  /** The nodes to connect to, and to reconnect to for good. There are no others built in. */
  peers?: readonly string[]
  /** In `mirror` mode, the default, connected nodes hold everything. In `overlay` mode each holds its neighbourhood. */
  mode?: Mode
  /** Only asks: it listens nowhere and copies nothing, and reads and writes through its `peers`, in whatever mode. */
  light?: boolean
  /** Streams to serve besides bins and holds. */
  providers?: readonly StreamProvider[]
  /** How many clients it serves at once. 4,096 by default. Named peers and mirrors always have room. */
  maxClients?: number
  /**
   * The most bytes to keep for each client that `setQuota` has given no other. With it, even as `Infinity`, each client's
   * data is in the hold `received/PEER_ID`, which `listUsage` reports. For mirror mode only.
   */
  quota?: number
  /** With `false`, clients cannot list the store, and so get only the chunks whose addresses they know. */
  listing?: boolean
  /** @internal The highest version of the protocol to speak. */
  version?: 1 | 2
}

/** Connections besides those of clients: for members, and for telling others that the node is full. */
const SPARE_CONNECTIONS = 1024
const LOOPBACK = ['/ip4/127.0.0.1/tcp/0', '/ip4/127.0.0.1/tcp/0/ws']

/**
 * Puts a store on the network. It resolves once the node listens, and connects to its peers in the background.
 * @throws {@link SkepError} `INVALID_ARGUMENT` or `LISTEN_FAILED`
 *
 * @example
 * ```ts
 * const node = await startNode({ store, open: true, capacity: 20e9, quota: 100e6, listing: false })
 * console.log(node.addresses)
 * ```
 */
export async function startNode(options: NodeOptions): Promise<SkepNode> {
  const { store, mode = 'mirror', light: isLight = false, capacity, providers, attach, admit } = options ?? {}
  if (typeof store?.connect !== 'function') throw invalidArgument('store', 'a store, as openStore gives', store)
  if (mode !== 'mirror' && mode !== 'overlay') throw invalidArgument('mode', '"mirror" or "overlay"', mode)
  const { quota, listing, version } = options
  const maxClients = checkInteger('maxClients', options.maxClients ?? MOST_CLIENTS)
  if (listing !== undefined && typeof listing !== 'boolean') throw invalidArgument('listing', 'true or false', listing)
  if (mode === 'overlay' && (quota !== undefined || listing === false)) {
    throw new SkepError('INVALID_ARGUMENT', `${quota === undefined ? 'listing' : 'quota'} is for mirror mode.`, {
      fix: 'In an overlay any node may join, and copies its neighbourhood. Use allow and capacity.',
    })
  }
  const listen = (isLight ? [] : (options.listen ?? LOOPBACK)).map((at) =>
    parseNodeAddress(at, 'An address to listen on'),
  )
  const named = (options.peers ?? []).map((address) => parseNodeAddress(address, "A peer's address"))
  const policy = new Policy(options, listen, named)
  const signer = options.signer ?? (await deviceSigner(store))
  const host = new SyncHost({
    store,
    signer,
    light: isLight,
    capacity,
    quota,
    listing,
    version,
    providers,
    attach,
    admit,
  })

  // Only overlay mode pays for loading the DHT.
  const overlay = mode === 'overlay' && !isLight ? await import('./overlay.js') : undefined
  const isDenied = (id: { toString(): string }): boolean => !policy.allows(id.toString())
  const libp2p = await createTransport(signer, {
    addresses: { listen: listen.map(String) },
    transports: transports((origin) => policy.admitsOrigin(origin)),
    connectionGater: { denyInboundEncryptedConnection: isDenied, denyDialPeer: isDenied },
    // Many peers share one host when that is loopback or a proxy.
    connectionManager: {
      maxConnections: maxClients + SPARE_CONNECTIONS,
      inboundConnectionThreshold: SPARE_CONNECTIONS,
      maxIncomingPendingConnections: 256,
    },
    services: overlay?.discoveryServices(),
  })

  const node = new SkepNode({ store, signer, libp2p, host, policy, isLight, maxClients, Overlay: overlay?.Overlay })
  try {
    await node.start(named)
    return node
  } catch (cause) {
    await node.close()
    const why = /listen (E[A-Z]+: .*)/.exec(messageOf(cause))?.[1] ?? messageOf(cause)
    throw new SkepError('LISTEN_FAILED', `The node could not listen (${why}).`, {
      fix: 'Choose another port, or stop the program that has it.',
      cause,
    })
  }
}
