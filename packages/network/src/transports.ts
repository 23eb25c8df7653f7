import { webSockets } from '@libp2p/websockets'
import type { Libp2pOptions } from 'libp2p'

export function transports(_admitsOrigin?: (origin: string) => boolean): Libp2pOptions['transports'] {
  return [webSockets()]
}
