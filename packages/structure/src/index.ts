export { Broadcast, type Heard } from './broadcast.js'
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
export type { Cut, CutSource, Keyring, LogKey } from './keyring.js'
export { Log, type LogConfig } from './log.js'
export { type Authored, LogSet, type LogSetConfig, type SpaceConfig } from './log-set.js'
export type { Draft, FeedUpdate } from './payload.js'
export { Scope } from './scope.js'
export { type Peer, type Presence, type SpaceAccess, spaceOf } from './space.js'
export { Stash, type Stashed } from './stash.js'
export { type Foundation, Structure } from './structure.js'
export { nextTimestamp } from './time.js'
export { canonicalJson, parseJson, toJson } from './values.js'
export type { Writer, Writers } from './writers.js'
