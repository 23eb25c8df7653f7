export { publicKeyToAddress, toChecksumAddress } from './address.js'
export { keccak256 } from './keccak.js'
export { type HashBackend, hashBackend, nativeBackend } from './kernel.js'
