/** For Skep's other packages, which pin this version. Not for apps: any release may change it. */

export { CONTENT_TYPE_RECORD, type TarMember, writeTar } from './tar.js'
