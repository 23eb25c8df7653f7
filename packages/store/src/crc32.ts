import { CRC32, crcOf } from '@skep/internal/crc'

/** zlib's CRC-32, which browsers do not offer. */
export const crc32: (bytes: Uint8Array) => number = /* @__PURE__ */ crcOf(CRC32)
