/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { Hive, type Placed } from './node/hive.js'
export { type Route, Router } from './node/router.js'
