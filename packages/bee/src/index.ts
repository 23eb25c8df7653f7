export { BeeChain, type BeeChainConfig } from './chain.js'
export type { BeeRemoteConfig } from './config.js'
export {
  type CheckOptions,
  type CheckResult,
  checkPublished,
  type PublishOptions,
  type PublishPlan,
  planPublish,
  publish,
  type Tally,
} from './publish.js'
export { BeeRemote, type Plan, type SendOptions } from './remote.js'
export type { BeeStamps } from './stamps.js'
