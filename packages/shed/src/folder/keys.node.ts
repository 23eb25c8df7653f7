/** The rows that a folder keeps about itself. They begin with 255, which is no collection's id. */
import { unsupportedVersion } from '@skep/errors'
import { concatBytes } from '@skep/hex'
import type { Change, KeyRange } from '../backend.js'
import { json, uint } from '../codecs.js'

/** The version of the files, which the schema also has so that 0.1.0 refuses them. */
export const FORMAT = 2

/** In a folder of 0.1.0, the number of the last write from its JOURNAL that LevelDB has. */
export const OLD_APPLIED: Uint8Array = /* @__PURE__ */ Uint8Array.of(255)
/** How far into the journal the index has got. This is the one row that the journal does not have. */
export const APPLIED: Uint8Array = /* @__PURE__ */ Uint8Array.of(255, 0)
export const JOURNAL_INFO: Uint8Array = /* @__PURE__ */ Uint8Array.of(255, 1)
/** Before a pack's number: how many of its bytes are in use. */
export const USED: Uint8Array = /* @__PURE__ */ Uint8Array.of(255, 2)
/** Before a key: where its value is, and those of the keys that follow it. */
export const PLACES: Uint8Array = /* @__PURE__ */ Uint8Array.of(255, 3)

/** The end of a write in the journal. */
export interface Position {
  number: number
  file: number
  offset: number
}

export const START: Position = { number: 0, file: 1, offset: 0 }

export interface JournalInfo {
  /** The oldest file that is needed. */
  first: number
  /** Its size after it was last rewritten. */
  size: number
  /** While an upgrade is unfinished, the key in hex from which rows may be in the index alone. */
  resumeAt?: string
}

export function appliedRow(position: Position): Change {
  return { key: APPLIED, value: json().encode({ version: FORMAT, ...position }) }
}

export function decodeApplied(value: Uint8Array): Position {
  const { version, ...position } = json<Position & { version: number }>().decode(value)
  if (version !== FORMAT) throw unsupportedVersion('database folder', version, FORMAT)
  return position
}

export function infoRow(info: JournalInfo): Change {
  return { key: JOURNAL_INFO, value: json().encode(info) }
}

export function decodeInfo(value: Uint8Array | undefined): JournalInfo {
  return value ? json<JournalInfo>().decode(value) : { first: 1, size: 0, resumeAt: '00' }
}

export function usedKey(pack: number): Uint8Array {
  return concatBytes([USED, uint.encode(pack)])
}

/** The keys that begin with `prefix`, whose last byte is not 255. */
export function below(prefix: Uint8Array): KeyRange {
  return { gte: prefix, lt: prefix.map((byte, i) => (i === prefix.length - 1 ? byte + 1 : byte)) }
}
