/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { deviceSigner } from './host.js'
export { HOP_LIMIT } from './limits.js'
