/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { attributesOf } from './read.node.js'
export { writeEntry } from './write.node.js'
