/** For Skep's own tooling, which pins this version. Not for apps: any release may change it. */

export { decodePart, decodePreview, decodeRecord, encodePart, encodePreview, encodeRecord } from './format.js'
export { Replica } from './replica.js'
