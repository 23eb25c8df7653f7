import { crc32 as nativeCrc32 } from 'node:zlib'

export const crc32: (bytes: Uint8Array) => number = nativeCrc32
