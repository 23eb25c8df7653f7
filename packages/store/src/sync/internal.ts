/** The parts of syncing that the protocol and the feeds build on. */

export { checkpoint, keeps, mergeCheckpoints, revokeCheckpoints, seriesOf } from './checkpoints.js'
export { LARGEST_MESSAGE, LONGEST_TOPIC, MESSAGE_HOPS, MESSAGES_PER_SECOND } from './messages.js'
export { Rate } from './rate.js'
export { rivalsOf } from './rivals.js'
export { type Consignment, receive } from './serve.js'
