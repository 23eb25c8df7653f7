export { checkInteger, checkLimit, invalidArgument, unsupportedVersion } from './checks.js'
export { backoff, delay, type WaitOptions, withDeadline } from './deadline.js'
export { type ErrorCode, type ErrorCodes, isSkepError, messageOf, SkepError, type SkepErrorOptions } from './error.js'
export { TaskQueue } from './queue.js'
