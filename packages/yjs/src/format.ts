/** The bytes of records, parts and previews. docs/formats/yjs.md describes them. */
import { SkepError, unsupportedVersion } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { fromHex, toHex } from '@skep/hex'
import { encodeFields, FieldReader } from '@skep/internal/fields'
import * as Y from 'yjs'
import { advance, type Clocks } from './changes.js'

const VERSION = 1
/** Writers keep far below this, so that a reader can refuse a record before it decodes it. */
const LARGEST_UPDATE = 64 << 10
const MOST_PARTS = 64
export const LARGEST_PART: number = 256 << 20

/** A blob that has a Yjs update, compressed. */
export interface Part {
  reference: string
  /** The bytes of its content, before compression. */
  size: number
}

/** Names one batch of edits: the provider that made it, by a random number, and its place among that provider's. */
export interface Mark {
  session: number
  serial: number
}

/** A Yjs update, and for each of its clients the clock that it ends at. */
export interface Piece {
  update: Uint8Array
  clocks: Clocks
}

/** One entry of a writer's log. */
export interface YjsRecord extends Piece {
  /** How many of the records just before it a reader needs too. 0 marks a checkpoint, which stands for them all. */
  needs: number
  /** Only a checkpoint has any. They are applied in order, and before `update`. */
  parts: Part[]
  /** The last batch of edits that it has. */
  mark: Mark
}

/** A batch of edits, as it is shown to those who are listening before its record is written. */
export interface Preview extends Piece {
  mark: Mark
}

/** The update that changes nothing. */
export const NO_UPDATE: Uint8Array = /* @__PURE__ */ Uint8Array.of(0, 0)

export function encodeRecord({ needs, mark, parts, update }: Omit<YjsRecord, 'clocks'>): Uint8Array {
  const listed = parts.flatMap(({ reference, size }) => [fromHex(reference), size])
  return encodeFields([VERSION, needs, mark.session, mark.serial, parts.length, ...listed, update])
}

export function decodeRecord(bytes: Uint8Array): YjsRecord {
  const fields = open(bytes, 'Yjs record')
  const [needs, session, serial, count] = [fields.uint(), fields.uint(), fields.uint(), fields.uint()]
  checkLimit('number of parts of a Yjs checkpoint', count, MOST_PARTS)
  if (needs > 0 && count > 0) throw fields.malformed('has parts although it is no checkpoint')
  const parts = Array.from({ length: count }, (): Part => {
    const [reference, size] = [fields.bytes(), fields.uint()]
    if (reference.length !== 32 && reference.length !== 64) throw fields.malformed('has a reference of a wrong length')
    checkLimit('size of a part of a Yjs document', size, LARGEST_PART)
    return { reference: toHex(reference), size }
  })
  return { needs, mark: { session, serial }, parts, ...lastPiece(fields) }
}

export function encodePreview({ mark, update }: Omit<Preview, 'clocks'>): Uint8Array {
  return encodeFields([VERSION, mark.session, mark.serial, update])
}

export function decodePreview(bytes: Uint8Array): Preview {
  const fields = open(bytes, 'Yjs preview')
  return { mark: { session: fields.uint(), serial: fields.uint() }, ...lastPiece(fields) }
}

export function encodePart({ update }: Pick<Piece, 'update'>): Uint8Array {
  return encodeFields([VERSION, update])
}

export function decodePart(bytes: Uint8Array): Piece {
  const fields = open(bytes, 'part of a Yjs document')
  const update = fields.bytes()
  fields.finish()
  return checkUpdate(update)
}

/** One update that has all of `pieces`. */
export function joinPieces(pieces: readonly Piece[]): Piece {
  return {
    update: Y.mergeUpdates(pieces.map(({ update }) => update)),
    clocks: pieces.reduce((all, { clocks }) => advance(all, clocks), new Map()),
  }
}

export function badUpdate(cause: unknown): SkepError {
  return new SkepError('MALFORMED', 'It is not an update that Yjs can apply.', { cause })
}

function open(bytes: Uint8Array, format: string): FieldReader {
  const fields = new FieldReader(bytes, `The ${format}`)
  const version = fields.uint()
  if (version !== VERSION) throw unsupportedVersion(format, version, VERSION)
  return fields
}

function lastPiece(fields: FieldReader): Piece {
  const bytes = fields.bytes()
  fields.finish()
  checkLimit('size of an update in a Yjs record', bytes.length, LARGEST_UPDATE)
  return checkUpdate(bytes)
}

/** Yjs applies an update as it reads it, so one that it would fail in the middle of is refused first. */
function checkUpdate(bytes: Uint8Array): Piece {
  // Yjs reads past the end of a view, into whatever its buffer has there.
  const update = new Uint8Array(bytes)
  const clocks: Clocks = new Map()
  try {
    for (const struct of Y.decodeUpdate(update).structs) {
      const { client, clock } = struct.id
      const named = struct instanceof Y.Item ? [struct.origin, struct.rightOrigin, struct.parent] : []
      const isAhead = (id: unknown): boolean => id instanceof Y.ID && id.client === client && id.clock >= clock
      if (!(struct.length > 0) || named.some(isAhead)) throw new RangeError(`Operation ${clock} is impossible.`)
      clocks.set(client, clock + struct.length)
    }
  } catch (cause) {
    throw badUpdate(cause)
  }
  return { update, clocks }
}
