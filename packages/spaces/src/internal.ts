/** For Skep's tests and tools, which pin this version. Not for apps: any release may change it. */

export { readRecord } from './account/record.js'
export { rootOf } from './account/root.js'
export { Keychain } from './control/keychain.js'
export { Replica } from './control/replica.js'
export { decodeGreeting, encodeGreeting } from './format/greeting.js'
export { decodeAnswer, decodeRequest, encodeAnswer, encodeRequest, encodeTicket, parseTicket } from './format/invite.js'
export { decodeNotes, encodeNotes } from './format/notes.js'
export { decodeOperation, NOTHING, OperationFormat, signOperation } from './format/operation.js'
export {
  decodeEnvelope,
  decodeTable,
  encodeEnvelope,
  encodeTable,
  openUpdate,
  tagOf,
  tagOfUpdate,
} from './format/update.js'
export { identityOf } from './identity.js'
export { Lobby } from './invites/lobby.js'
