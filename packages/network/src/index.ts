export { type ConnectionStatus, type ConnectOptions, connect, type NodeConnection } from './connect.js'
