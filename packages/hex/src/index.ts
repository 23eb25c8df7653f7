export { compareBytes, concatBytes, equalBytes, randomBytes } from './bytes.js'
export { fromHex, type HexInput, type HexOptions, isHex, normalizeHex, toHex } from './hex.js'
export type { ByteSource } from './source.js'
export { decodeTextFile, decodeUtf8, encodeUtf8 } from './text.js'
