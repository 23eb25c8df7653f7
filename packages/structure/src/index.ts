export type {
  AppendOptions,
  Divergence,
  FeedFork,
  FollowOptions,
  Format,
  IterateOptions,
  Merged,
  Recorded,
} from './format.js'
export { type FeedParams, feedTopic } from './identity.js'
export { Log, type LogConfig } from './log.js'
export { type Authored, LogSet, type LogSetConfig } from './log-set.js'
export type { Draft, FeedUpdate } from './payload.js'
export { Scope } from './scope.js'
export { type Foundation, Structure } from './structure.js'
export { nextTimestamp } from './time.js'
export { canonicalJson, parseJson, toJson } from './values.js'
export type { Writer, Writers } from './writers.js'
