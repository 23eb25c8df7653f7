/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { getRecord } from './get.js'
export {
  decodeMantarayNode,
  encodeMantarayNode,
  isMantarayNode,
  type MantarayFork,
  type MantarayNode,
  stringifyLikeGo,
} from './mantaray.js'
export { currentSecret } from './secret.js'
