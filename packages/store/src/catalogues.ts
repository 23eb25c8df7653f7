import { covers } from './names.js'

/**
 * Keys; what ties this store to its peers, which is of no use to another; and profiles, which may have been read from
 * private channels and are noted again when those are read.
 */
const KEPT_BACK = ['skep/secret', 'skep/gateway/key', 'skep/sync', 'skep/sender-profiles']
/** Notes that name a reference. An encrypted one is twice as long, and its second half is the key. */
const WITH_REFERENCES = ['skep/pin', 'skep/mount']

/** Whether an entry of the private space says what the store has, such as a pin or a channel, and is no secret. */
export function isCatalogue(key: string, value: Uint8Array): boolean {
  const isBelow = (parents: string[]): boolean => parents.some((parent) => covers(parent, key))
  if (!covers('skep', key) || isBelow(KEPT_BACK)) return false
  return !isBelow(WITH_REFERENCES) || !/[0-9a-f]{128}/i.test(new TextDecoder().decode(value))
}
