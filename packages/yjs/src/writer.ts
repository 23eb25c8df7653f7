/**
 * Writes this device's log. The log stands alone: it has every insertion that its own were placed by, whoever made it.
 * So it can be read whatever becomes of the others' logs, and a removal needs nothing from those who stay.
 */
import { isSkepError } from '@skep/errors'
import { yieldToPage } from '@skep/internal/async'
import type { ReadOptions } from '@skep/store'
import type { AppendOptions, LogSet } from '@skep/structure'
import type { Access } from './access.js'
import { advance, Changes, type Clocks } from './changes.js'
import { encodeRecord, joinPieces, type Mark, NO_UPDATE, type Part, type Piece, type YjsRecord } from './format.js'
import type { Parts } from './parts.js'
import type { Replica } from './replica.js'

/** A reader checks at most this many signatures for each writer when it opens the document. */
export const CHECKPOINT_EVERY = 8
/** A larger update becomes a part, so that a record fits in one chunk. */
const LARGEST_INLINE = 1500

/** What the log has, up to `end`. */
interface Tail {
  user: string
  end: number
  /** The index of its last checkpoint. */
  start: number
  parts: Part[]
  /** Those that could not be read here. No snapshot has them, so every checkpoint goes on naming them. */
  unread: Part[]
  /** The updates of that checkpoint and of the records after it. */
  recent: Piece[]
  clocks: Clocks
}

export interface WriterConfig {
  logs: LogSet<YjsRecord>
  parts: Parts
  access: Access
  replica: Replica
  /** Another writer's parts, which the replica has. A new log begins with them, in place of a copy of the document. */
  foundation(): readonly Part[]
}

export class LogWriter {
  readonly #config: WriterConfig
  #tail: Tail | undefined
  #rebuilds = 0

  constructor(config: WriterConfig) {
    this.#config = config
  }

  /** Appends one record that has `changes`. */
  async write(changes: Changes, mark: Mark, options: AppendOptions): Promise<void> {
    const { logs, access, replica } = this.#config
    const rebuilds = this.#rebuilds
    let next: Tail | undefined
    await logs.append(async (index, isFirst) => {
      const [user, known] = [access.user as string, this.#tail]
      const isKnown = known?.user === user && known.end === index
      const tail = isFirst
        ? await this.#begin(user, index, options)
        : isKnown
          ? known
          : await this.#read(user, index, options)
      const piece = changes.encode(replica.doc, tail.clocks)
      const needs = index - tail.start
      const isPlain = needs > 0 && needs < CHECKPOINT_EVERY && piece.update.length <= LARGEST_INLINE
      next = {
        ...tail,
        end: index + 1,
        recent: [...tail.recent, piece],
        clocks: advance(new Map(tail.clocks), piece.clocks),
      }
      if (isPlain) return [{ payload: encodeRecord({ needs, mark, parts: [], update: piece.update }) }]
      next = { ...(await this.#compact(next, options)), start: index }
      const update = next.recent[0]?.update ?? NO_UPDATE
      return [{ payload: encodeRecord({ needs: 0, mark, parts: [...next.parts, ...next.unread], update }) }]
    }, options)
    if (next === undefined || rebuilds !== this.#rebuilds) return
    this.#tail = next
    // Else following this log would fetch a snapshot of the document, only to apply it to that document.
    replica.vouch(next.parts, next.clocks)
  }

  /** Has the next write read the log again. Call it when the replica or the log has changed behind this. */
  forget(): void {
    this.#tail = undefined
    this.#rebuilds++
  }

  /**
   * Joins the recent updates into one. Once that outgrows a record, it becomes a part, together with the parts before it
   * that are not much larger. Once those add up to half of the first, a snapshot replaces them all. So a log of n bytes
   * has about log n parts, and each byte is written about log n times.
   */
  async #compact(tail: Tail, options: ReadOptions): Promise<Tail> {
    const { parts: blobs, replica } = this.#config
    const pieces = [joinPieces(tail.recent)]
    let size = (pieces[0] as Piece).update.length
    if (size <= LARGEST_INLINE) return { ...tail, recent: pieces }

    const parts = [...tail.parts]
    if (parts.slice(1).reduce((sum, part) => sum + part.size, size) > (parts[0]?.size ?? Infinity) / 2) {
      await yieldToPage()
      const snapshot = Changes.of(replica.doc).encode(replica.doc, new Map())
      return { ...tail, parts: [await blobs.put(snapshot, tail.user, options)], recent: [], clocks: snapshot.clocks }
    }
    for (let last = parts.at(-1); last && parts.length > 1 && last.size <= 2 * size; last = parts.at(-1)) {
      pieces.unshift(await blobs.get(last, options))
      size += last.size
      parts.pop()
    }
    return { ...tail, parts: [...parts, await blobs.put(joinPieces(pieces), tail.user, options)], recent: [] }
  }

  async #begin(user: string, index: number, { signal }: ReadOptions): Promise<Tail> {
    const { parts: blobs, foundation } = this.#config
    const tail = emptyTail(user, index)
    const options = { signal, local: true }
    try {
      for (const part of foundation()) {
        const { clocks } = await blobs.get(part, options)
        await blobs.adopt(part, user, options)
        advance(tail.clocks, clocks)
        tail.parts.push(part)
      }
    } catch (error) {
      // The record then has the rest itself.
      if (!isSkepError(error, 'CHUNK_MISSING')) throw error
    }
    return tail
  }

  /** Another tab or an earlier page wrote it. The replica takes it in, since a snapshot of that will stand for it. */
  async #read(user: string, end: number, options: ReadOptions): Promise<Tail> {
    const { logs, parts: blobs, replica } = this.#config
    const tail = emptyTail(user, end)
    for await (const { index, value } of logs.logOf(user).tail({ ...options, to: end })) {
      const about = { user, index }
      tail.start = Math.min(tail.start, index)
      for (const part of value.parts) {
        // A part that has not come yet must not keep a device that is offline from saving.
        const excuse = (error: unknown) => logs.scope.excuse(error, { ...about, hasOthers: true }, options)
        const piece = await blobs.get(part, options).catch(excuse)
        ;(piece ? tail.parts : tail.unread).push(part)
        if (piece === undefined) continue
        // The next write needs it again, and may be offline.
        await blobs.keep(part, user, options)
        replica.take([{ ...piece, about, reference: part.reference }])
        advance(tail.clocks, piece.clocks)
      }
      replica.take([{ ...value, about }])
      tail.recent.push(value)
      advance(tail.clocks, value.clocks)
    }
    return tail
  }
}

function emptyTail(user: string, index: number): Tail {
  return { user, end: index, start: index, parts: [], unread: [], recent: [], clocks: new Map() }
}
