/**
 * libp2p's WebSocket transport, made to let go of its sockets. As it comes, it resets a connection with a close code that
 * WebSockets refuse, and leaves a dial that was given up to go on. Each lost peer would leave a socket open for good.
 */
import type { CreateListenerOptions, DialTransportOptions, MultiaddrConnection, Upgrader } from '@libp2p/interface'
import { type WebSocketsInit, webSockets } from '@libp2p/websockets'
import { CODE_HTTP_PATH, type Multiaddr } from '@multiformats/multiaddr'
import { multiaddrToUri } from '@multiformats/multiaddr-to-uri'
import { onAbort } from '@skep/internal/async'

/** What is needed here of a browser's WebSocket, or of that of `ws`, which can also end without the peer's consent. */
interface Socket {
  binaryType: string
  addEventListener(type: 'open' | 'error', listener: (event: object) => void): void
  close(code?: number): void
  terminate?(): void
}

/** What the transport's connections have beyond their public type. */
interface Connection extends MultiaddrConnection {
  sendClose(): Promise<void>
  sendData(pieces: { subarray(): Uint8Array; consume(bytes: number): void; append(bytes: Uint8Array): void }): unknown
}

const RESET = 1006

/** @param open - Makes a socket that dials `url`. */
export function webSocketTransport(
  open: (url: string) => Socket,
  init?: WebSocketsInit,
): ReturnType<typeof webSockets> {
  return (components) => {
    const transport = webSockets(init)(components)
    const createListener = transport.createListener.bind(transport)
    const dial = transport.dial.bind(transport)
    return Object.assign(transport, {
      dial: (address: Multiaddr, options: DialTransportOptions) =>
        dial(address, { ...options, upgrader: mending(options.upgrader) }),
      _connect(address: Multiaddr, { signal }: DialTransportOptions): Promise<Socket> {
        signal.throwIfAborted()
        return whenOpen(open(multiaddrToUri(address)), signal)
      },
      // It would refuse an address with a path, such as that of a node behind an app's own web server.
      dialFilter: (addresses: Multiaddr[]) =>
        addresses.filter((address) => transport.listenFilter([address.decapsulateCode(CODE_HTTP_PATH)]).length > 0),
      createListener: (options: CreateListenerOptions) =>
        createListener({ ...options, upgrader: mending(options.upgrader) }),
    })
  }
}

function whenOpen(socket: Socket, signal: AbortSignal): Promise<Socket> {
  const close = socket.close.bind(socket)
  const drop = (): void => (socket.terminate ? socket.terminate() : close())
  socket.binaryType = 'arraybuffer'
  socket.close = (code) => (code === RESET ? drop() : close(code))
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, (reason) => {
      reject(reason)
      drop()
    })
    socket.addEventListener('open', () => {
      stopListening()
      resolve(socket)
    })
    // This stays, since in `ws` an error that nobody listens for ends the process. A browser's event gives no cause.
    socket.addEventListener('error', (event) => {
      stopListening()
      reject('error' in event ? event.error : event)
    })
  })
}

/** Mends each connection before it is used. */
function mending(upgrader: Upgrader): Upgrader {
  const upgradeInbound = (
    connection: Connection,
    options: Parameters<Upgrader['upgradeInbound']>[1],
  ): Promise<void> => {
    // An accepted socket is out of reach, so it is closed in the usual way, after which `ws` drops a silent one.
    Object.assign(connection, { sendReset: () => void connection.sendClose() })
    return upgrader.upgradeInbound(joining(connection), options)
  }
  const upgradeOutbound = (connection: Connection, options: Parameters<Upgrader['upgradeOutbound']>[1]) =>
    upgrader.upgradeOutbound(joining(connection), options)
  return Object.assign(Object.create(upgrader), { upgradeInbound, upgradeOutbound })
}

/** A frame's length and its body would each be a message, and every message costs a page a task. */
function joining(connection: Connection): Connection {
  const send = connection.sendData.bind(connection)
  connection.sendData = (pieces) => {
    const joined = pieces.subarray()
    pieces.consume(joined.length)
    pieces.append(joined)
    return send(pieces)
  }
  return connection
}
