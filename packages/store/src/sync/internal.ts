/** The parts of syncing that the protocol and the feeds build on. */

export { mergeCheckpoints } from './checkpoints.js'
export { askForEnd, isDistant, LONGEST_TAIL, probeForEnd } from './feed-end.js'
export { LARGEST_MESSAGE, LONGEST_TOPIC, MESSAGE_HOPS, MESSAGES_PER_SECOND } from './messages.js'
export { checkpointOf, receiveInto, rivalsIn, type Standing, standingOf } from './peers.js'
export { Rate } from './rate.js'
