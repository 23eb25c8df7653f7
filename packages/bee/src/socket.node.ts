/// <reference types="node" />
import { WebSocket as NodeWebSocket } from 'ws'

export const TAKES_HEADERS: boolean = true

export function openSocket(url: string, headers: Record<string, string>): WebSocket {
  // Bee answers with empty messages only.
  return new NodeWebSocket(url, { headers, perMessageDeflate: false, maxPayload: 1024 }) as unknown as WebSocket
}

/** With no closing handshake, for which a dead node would keep the process waiting. */
export function dropSocket(socket: WebSocket): void {
  ;(socket as unknown as NodeWebSocket).terminate()
}
