export { unsupportedVersion } from './checks.js'
export { type ErrorCode, type ErrorCodes, isSkepError, messageOf, SkepError, type SkepErrorOptions } from './error.js'
export type { WaitOptions } from './wait.js'
