/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { resolveUpdate } from './content.js'
