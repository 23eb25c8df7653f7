/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { chunkMissing, unreachable } from './errors.js'
export { isBadRecord, isOutage } from './patience.js'
export { LAST_BIN } from './pull-index.js'
export { hasAbsentRemote } from './sync/absent.js'
export * from './sync/internal.js'
