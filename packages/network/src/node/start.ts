import { messageOf, SkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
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
import { MOST_SESSIONS } from './sessions.js'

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
}

/** Handshakes are costly, so giving up early on a busy node would only make it busier. */
const PATIENCE = 30_000
const LOOPBACK = ['/ip4/127.0.0.1/tcp/0', '/ip4/127.0.0.1/tcp/0/ws']

/**
 * Puts a store on the network. It resolves once the node listens, and connects to its peers in the background.
 * @throws {@link SkepError} `INVALID_ARGUMENT` or `LISTEN_FAILED`
 */
export async function startNode(options: NodeOptions): Promise<SkepNode> {
  const { store, mode = 'mirror', light: isLight = false, capacity, providers, attach, admit } = options ?? {}
  if (typeof store?.connect !== 'function') throw invalidArgument('store', 'a store, as openStore gives', store)
  if (mode !== 'mirror' && mode !== 'overlay') throw invalidArgument('mode', '"mirror" or "overlay"', mode)
  const listen = (isLight ? [] : (options.listen ?? LOOPBACK)).map((at) =>
    parseNodeAddress(at, 'An address to listen on'),
  )
  const named = (options.peers ?? []).map((address) => parseNodeAddress(address, "A peer's address"))
  const policy = new Policy(options, listen, named)
  const signer = options.signer ?? (await deviceSigner(store))
  const host = new SyncHost({ store, signer, light: isLight, capacity, providers, attach, admit })

  // Only overlay mode pays for loading the DHT.
  const overlay = mode === 'overlay' && !isLight ? await import('./overlay.js') : undefined
  const isDenied = (id: { toString(): string }): boolean => !policy.allows(id.toString())
  const libp2p = await createTransport(signer, {
    addresses: { listen: listen.map(String) },
    transports: transports((origin) => policy.admitsOrigin(origin)),
    connectionGater: { denyInboundEncryptedConnection: isDenied, denyDialPeer: isDenied },
    // Many peers share one host when that is loopback or a proxy.
    connectionManager: {
      maxConnections: 2 * MOST_SESSIONS,
      inboundConnectionThreshold: MOST_SESSIONS,
      maxIncomingPendingConnections: 64,
      addressDialTimeout: PATIENCE,
      inboundUpgradeTimeout: PATIENCE,
      inboundStreamProtocolNegotiationTimeout: PATIENCE,
      outboundStreamProtocolNegotiationTimeout: PATIENCE,
    },
    services: overlay?.discoveryServices(),
  })

  const node = new SkepNode({ store, signer, libp2p, host, policy, isLight, Overlay: overlay?.Overlay })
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
