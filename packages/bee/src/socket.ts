/** A browser cannot put headers in a WebSocket's handshake. */
export const TAKES_HEADERS: boolean = false

export function openSocket(url: string, _headers: Record<string, string>): WebSocket {
  return new WebSocket(url)
}

export function dropSocket(socket: WebSocket): void {
  socket.close()
}
