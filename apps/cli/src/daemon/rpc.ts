import type { Socket } from 'node:net'
import { type Mounter, serveIpc } from '@skep/gateway'
import type { SkepNode } from '@skep/network/node'
import { type Pss, startPss } from '@skep/pss'
import type { Mounts } from '../fuse/mounts.js'
import { listenLocally } from './local-socket.js'

const RPC_SOCKET = 'rpc.ipc'

interface Parts {
  datadir: string
  node: SkepNode
  mounts: Mounts
  /** Gives the reference for a hash or a name. */
  resolve(hashOrName: string, signal: AbortSignal): Promise<string>
}

/** Starts messaging, and serves it and the mounts as JSON-RPC on a socket that only the folder's owner can reach. */
export async function startRpc(parts: Parts): Promise<{ pss: Pss; close(): Promise<void> }> {
  const { datadir, node, mounts, resolve } = parts
  const pss = await startPss({ node })
  const mounter: Mounter = {
    mount: async (name, folder, signal) => mounts.mount(await resolve(name, signal), folder),
    unmount: (folder) => mounts.unmount(folder),
    list: () => mounts.list(),
  }
  const sockets = new Set<Socket>()
  const stopListening = await listenLocally(datadir, RPC_SOCKET, (socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)))
    serveIpc(socket, { pss, mounts: mounter })
  })
  const close = async (): Promise<void> => {
    await stopListening()
    for (const socket of sockets) socket.destroy()
    await pss.close()
  }
  return { pss, close }
}
