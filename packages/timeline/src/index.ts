export { type Chapter, createChapter, type PartialChapter, signChapter, validateChapter } from './chapter.js'
export type { LiveOptions } from './live.js'
export { type PollOptions, TimelineReader, type TimelineReaderConfig, type TimeRangeOptions } from './reader.js'
export { type ChapterOptions, TimelineWriter, type TimelineWriterConfig } from './writer.js'
