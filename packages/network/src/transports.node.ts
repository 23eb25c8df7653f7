/// <reference types="node" />
import { IncomingMessage } from 'node:http'
import { BroadcastChannel as NodeChannel } from 'node:worker_threads'
import { tcp } from '@libp2p/tcp'
import type { Libp2pOptions } from 'libp2p'
import { WebSocket } from 'ws'
import { webSocketTransport } from './web-sockets.js'

/**
 * The locks of libp2p's peer store open a `BroadcastChannel` for good, and `unref` it if they can. Deno's global one has no
 * such method, and would keep the program from ever exiting.
 */
function supplyUnref(): void {
  const { prototype } = globalThis.BroadcastChannel
  if ('unref' in prototype) return
  Object.defineProperty(prototype, 'unref', { value: NodeChannel.prototype.unref, writable: true, configurable: true })
}

/** Any web page may open a WebSocket to loopback, so one from an origin that is not admitted gets no upgrade. */
export function transports(admitsOrigin: (origin: string) => boolean = () => false): Libp2pOptions['transports'] {
  supplyUnref()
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
  return [tcp(), webSocketTransport((url) => new WebSocket(url), { http: { IncomingMessage: Request } })]
}
