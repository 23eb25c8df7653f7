export { type Gateway, type GatewayOptions, startGateway } from './gateway.js'
export type { Limits } from './http/limits.js'
export type { Routes } from './http/routes.js'
export { acceptWebSocket } from './http/websocket.js'
