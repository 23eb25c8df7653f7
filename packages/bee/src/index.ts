export { BeeChain } from './chain.js'
export type { BeeOptions } from './http.js'
export type { PaymentOptions } from './payment.js'
export {
  type CheckOptions,
  checkPublished,
  type PublishOptions,
  type PublishPlan,
  planPublish,
  publish,
  type Tally,
} from './publish.js'
export { BeeRemote, type BeeRemoteConfig, type Plan, type SendOptions } from './remote.js'
export type { BeeStamps } from './stamps.js'
