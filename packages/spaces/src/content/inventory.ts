/** Each key lists the logs and chunks that it writes in a space, so that others can pin or keep them without opening any. */
import { SkepError } from '@skep/errors'
import { concatBytes, fromHex } from '@skep/hex'
import { type Draft, feedTopic } from '@skep/structure'
import { addressesOf } from '../format/update.js'

/** One record of an inventory. */
export interface Item {
  kind: 'logs' | 'chunks'
  /** Topics as they were named, or addresses. */
  hashes: readonly string[]
}

const KINDS = ['logs', 'chunks'] as const

export const INVENTORY: string = /* @__PURE__ */ feedTopic({ name: 'skep/inventory' })

export function draftOf({ kind, hashes }: Item): Draft {
  return { payload: concatBytes([Uint8Array.of(KINDS.indexOf(kind)), fromHex(hashes.join(''))]) }
}

export function decodeItem(payload: Uint8Array): Item {
  const kind = KINDS[payload[0] as number]
  if (kind === undefined) throw new SkepError('MALFORMED', 'It lists something of an unknown kind.')
  return { kind, hashes: addressesOf(payload.subarray(1)) }
}
