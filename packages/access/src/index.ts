export type { AccessKey } from './keys.js'
export { type Grant, type ProtectOptions, protect } from './protect.js'
export { type Credentials, followProtected, unlock } from './unlock.js'
