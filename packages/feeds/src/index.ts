export {
  type AppendOptions,
  type Draft,
  type FeedFork,
  type FeedParams,
  type FeedUpdate,
  type FollowOptions,
  feedTopic,
  type IterateOptions,
} from '@skep/structure'
export { getUpdateContent } from './content.js'
export { createFeedManifest, readFeedManifest } from './manifest.js'
export { FeedReader, type FeedReaderConfig } from './reader.js'
export { FeedWriter, type FeedWriterConfig } from './writer.js'
