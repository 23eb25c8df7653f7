export type { Chunk } from '@skep/chunk'
export { withPassword } from '@skep/shed'
export type { FileProblem } from '@skep/shed/internal'
export type {} from './errors.js'
export type { Fork, Forks } from './forks.js'
export type { HoldEntry, HoldInfo, Holds } from './holds.js'
export type { PushSelection } from './names.js'
export { observe } from './observe.js'
export { deleteStore, openStore, type StoreOptions, storeExists } from './open.js'
export { isUnavailable, untilAvailable } from './patience.js'
export type { PrivateSpace, PrivateTransaction } from './private-space.js'
export type { PullEntry, PullIndex, PullRange } from './pull-index.js'
export type { ReadOptions } from './reads.js'
export { type RepairOptions, type RepairReport, repairStore } from './repair/repair.js'
export type { Store, StoreStats } from './store.js'
export { type Debt, listDebts } from './sync/debts.js'
export type { ConnectOptions, Link, LinkStatus } from './sync/link.js'
export type { Messages } from './sync/messages.js'
export type { Outbox } from './sync/outbox.js'
export type {
  FeedEnd,
  FeedSearch,
  ForkNews,
  Remote,
  RemoteCallOptions,
  RemoteHost,
  TopicMessage,
} from './sync/remote.js'
export type { StoreRemote } from './sync/serve.js'
export type { Tag } from './tag.js'
export { type TagProgress, type TagStage, type Tags, tagProgress } from './tags.js'
export { type ExportOptions, exportArchive, type ImportResult, importArchive } from './transfer.js'
export { type VerifyOptions, type VerifyReport, verifyStore } from './verify.js'
export type { PutOptions, PutResult } from './write.js'
