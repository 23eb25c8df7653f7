/** What few logs ever do. A page loads it, as one file, when one of them does. */
export { drop, reclaim, resume } from './dropping.js'
export { listForks } from './forks.js'
export { resolveForks } from './resolving.js'
