/// <reference types="node" />
import { WebSocket as NodeWebSocket } from 'ws'

/** Node 20 has no WebSocket, and the one in later releases does not say why a handshake was refused. */
export function openWebSocket(url: string): WebSocket {
  return new NodeWebSocket(url) as unknown as WebSocket
}

/** With no closing handshake, for which a dead node would keep the process waiting. */
export function dropWebSocket(socket: WebSocket): void {
  ;(socket as unknown as NodeWebSocket).terminate()
}
