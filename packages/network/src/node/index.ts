export { type Contact, type Mode, nodeId, overlayAddress } from './contact.js'
export type { NodeStatus, PeerStatus, SkepNode } from './node.js'
export type { AccessOptions } from './policy.js'
export { type NodeOptions, startNode } from './start.js'
