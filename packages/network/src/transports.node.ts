/// <reference types="node" />
import { IncomingMessage } from 'node:http'
import { tcp } from '@libp2p/tcp'
import { webSockets } from '@libp2p/websockets'
import type { Libp2pOptions } from 'libp2p'
import { WebSocket } from 'ws'

/** In `ws` an error that nobody listens for ends the process, and nobody does once a dial has been given up. */
class StandardWebSocket extends WebSocket {
  constructor(...args: ConstructorParameters<typeof WebSocket>) {
    super(...args)
    this.on('error', () => {})
  }
}

/** Any web page may open a WebSocket to loopback, so one from an origin that is not admitted gets no upgrade. */
export function transports(admitsOrigin: (origin: string) => boolean = () => false): Libp2pOptions['transports'] {
  // The transport dials with the global, which Node 20 lacks.
  if (!('WebSocket' in globalThis)) Object.assign(globalThis, { WebSocket: StandardWebSocket })
  // The listener has no hook for this. Node's parser sets `upgrade`, and the server reads it once the headers are in.
  class Request extends IncomingMessage {
    declare asksForUpgrade: boolean

    get upgrade(): boolean {
      if (!this.asksForUpgrade) return false
      const at = this.rawHeaders.findIndex((text, i) => i % 2 === 0 && text.toLowerCase() === 'origin')
      return at < 0 || admitsOrigin(this.rawHeaders[at + 1] ?? '')
    }

    set upgrade(value: boolean) {
      this.asksForUpgrade = value
    }
  }
  return [tcp(), webSockets({ http: { IncomingMessage: Request } })]
}
