/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { releaseExcept, withSizes } from './chunks.js'
export { referenceOf } from './follow.js'
export { encodeJsonNode, type JsonEntry, MANIFEST_TYPE, NO_TIME, toJsonEntry } from './json.js'
export { withLock } from './lock.js'
export { startManifest } from './open.js'
