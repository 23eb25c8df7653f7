export { PssClient, type PssClientConfig, type PssMessage } from './client.js'
export type { ConnectionStatus } from './connection.js'
