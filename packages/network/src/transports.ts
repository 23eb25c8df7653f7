import type { Libp2pOptions } from 'libp2p'
import { webSocketTransport } from './web-sockets.js'

export function transports(_admitsOrigin?: (origin: string) => boolean): Libp2pOptions['transports'] {
  return [webSocketTransport((url) => new WebSocket(url))]
}
