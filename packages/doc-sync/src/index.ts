export { Counter, type Doc, getConflicts, ImmutableString, splice, updateText } from '@automerge/automerge/slim'
export { loadAutomerge } from './crdt/automerge.js'
export type { DocChange, DocPath } from './crdt/history.js'
export type { DocHandle, DocHandleChange } from './handle.js'
export type {
  DocReaderParams,
  DocSerialized,
  DocSource,
  DocSubscriberParams,
  DocSynchronizerParams,
  DocSynchronizerSerialized,
  DocWriterParams,
  InSpace,
  OrInSpace,
  PullOptions,
} from './params.js'
export { DocReader } from './reader.js'
export { DocSubscriber } from './subscriber.js'
export { DocSynchronizer } from './synchronizer.js'
// Declares the error code TYPE_CONFLICT.
export type {} from './twins/view.js'
export { type DocChangeOptions, type DocStatus, DocWriter } from './writer.js'
