export { ChunkListReader, DataListReader, type ListEntry, type ListIterator, type ListReaderConfig } from './reader.js'
export { ChunkListWriter, DataListWriter, type ListWriterConfig } from './writer.js'
