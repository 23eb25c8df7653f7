/** What few timelines need. A page loads it, as one file, when one of them does. */
export { mergeTimeline } from './merge.js'
export { SpaceSource } from './space-source.js'
