/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { allocateBytes, viewOf } from './bytes.js'
export { checkSize } from './check-size.js'
export { ByteReader } from './source.js'
