/** One session of an app with its node. It is loaded late, so that an app can show what it has before this is in. */
import type { Multiaddr } from '@multiformats/multiaddr'
import { withDeadline } from '@skep/internal/async'
import type { Store } from '@skep/store'
import { type Peer, SyncHost, type SyncHostConfig } from '@skep/sync'
import { deviceSigner } from '@skep/sync/internal'
import { createTransport, dial, openSession, peerIdFor } from './libp2p.js'
import { DIAL_SILENCE } from './line.js'

export interface Dialled {
  peer: Peer
  /** Ends the session, and lets go of its socket without waiting for the node. */
  close(): Promise<void>
}

/** The signal ends the dialling, and has no effect on a session that has begun. */
export async function dialNode(
  config: Omit<SyncHostConfig, 'signer' | 'light'>,
  address: Multiaddr,
  options: { signal: AbortSignal; onProgress(isHeard: boolean): void },
): Promise<Dialled> {
  const signer = await deviceSigner(config.store)
  const host = new SyncHost({ ...config, signer, light: true })
  const libp2p = await createTransport(signer)
  const stop = async (): Promise<void> => {
    for (const connection of libp2p.getConnections()) connection.abort(new Error('The session is over.'))
    await libp2p.stop()
  }
  let movedAt = -Infinity
  const onProgress = (): void => {
    movedAt = performance.now()
    options.onProgress(true)
  }
  try {
    await libp2p.start()
    options.onProgress(false)
    const limits = { signal: options.signal, timeout: DIAL_SILENCE, movedAt: () => movedAt }
    const peer = await withDeadline(`${address} to answer`, limits, async (signal) =>
      openSession(host, await dial(libp2p, [address], { signal, onProgress }), { signal }),
    )
    const close = (): Promise<void> => {
      peer.close()
      return stop()
    }
    return { peer, close }
  } catch (error) {
    await stop()
    throw error
  }
}

export async function peerIdOfStore(store: Store): Promise<string> {
  return peerIdFor((await deviceSigner(store)).publicKey).toString()
}
