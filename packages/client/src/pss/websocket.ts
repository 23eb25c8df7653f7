export function openWebSocket(url: string): WebSocket {
  return new WebSocket(url)
}

export function dropWebSocket(socket: WebSocket): void {
  socket.close()
}
