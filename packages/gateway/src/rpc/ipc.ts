import type { Duplex } from 'node:stream'
import type { Pss } from '@skep/pss'
import { pssMethods } from './pss.js'
import { LARGEST_REQUEST, Session } from './session.js'
import { splitJson } from './split.js'
import { type Mounter, swarmfsMethods } from './swarmfs.js'

/** What to serve on a local socket. */
export interface IpcOptions {
  pss: Pss
  /** Adds the `swarmfs` methods. */
  mounts?: Mounter
}

/**
 * Serves JSON-RPC on one connection to an IPC socket, until that ends. It asks for no token, so the socket must be one
 * that only its owner can reach.
 */
export function serveIpc(socket: Duplex, options: IpcOptions): void {
  const { pss, mounts } = options
  // A script may close its side as soon as it has asked, and still wants the answer.
  socket.allowHalfOpen = true
  socket.setEncoding('utf8').on('error', () => {})
  const channel = {
    requests: splitJson(socket.iterator({ destroyOnReturn: false }), LARGEST_REQUEST),
    send: (json: string) => void socket.write(`${json}\n`),
    backlog: () => socket.writableLength,
    destroy: () => void socket.destroy(),
  }
  const methods = { ...pssMethods(pss), ...(mounts && swarmfsMethods(mounts)) }
  void new Session(channel, methods).run().then(() => socket.end(channel.destroy))
}
