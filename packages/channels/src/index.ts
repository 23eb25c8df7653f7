export type { ChannelSource, SpaceChannelSource } from './directory.js'
export {
  differencesIteratorMostCurrent,
  type MergedObject,
  type MergeOptions,
  mergeIteratorMostCurrent,
  singleChannelObjectIterator,
} from './iterators.js'
export { ChannelManager, type ChannelManagerConfig, type SpaceChannelsConfig } from './manager.js'
export type {
  ChannelDifference,
  ChannelInfo,
  ChannelName,
  ChannelOptions,
  ChannelSelection,
  ChannelSettings,
  ChannelUpdate,
  ObjectData,
  ObjectFilter,
  PostOptions,
  QueryOptions,
  Time,
} from './types.js'
