/** The package has no types for its server. */
declare module 'y-websocket-server/bin/utils' {
  export const docs: Map<string, import('yjs').Doc>
  export function setupWSConnection(socket: import('ws').WebSocket, request: import('node:http').IncomingMessage): void
}
