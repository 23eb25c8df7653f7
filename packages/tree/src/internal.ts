/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { type MapFormat, SignedMap } from './signed/map.js'
