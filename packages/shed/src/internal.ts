/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { repairFiles } from '#persistent'
export type { FileProblem, FileRepair } from './backend.js'
export { putJoined } from './collection.js'
export { markFreeing } from './engine.js'
export { filesOf, KEYRING, openPackedShed } from './shed.js'
