/** A whole document in Automerge's binary format, read as far as checking it needs. */
import { SkepError } from '@skep/errors'
import { toHex } from '@skep/hex'
import { bodyOf, HASH_SIZE } from './change.js'
import { Columns, readLayout } from './columns.js'
import { checkDocumentSize } from './limits.js'
import { ACTION, amountOf, COLUMN, MADE, type ObjectType, ROOT, valuesOf } from './operations.js'
import { Reader } from './reader.js'

const CHANGE_COLUMN = { actor: 1, seq: 3, maxOp: 19 }

export class SavedDocument {
  readonly heads: string[]
  readonly #actors: string[]
  readonly #changes: Columns
  readonly #operations: Columns

  /** @throws {@link SkepError} `MALFORMED` or `LIMIT_EXCEEDED` */
  constructor(bytes: Uint8Array) {
    const reader = new Reader(bodyOf(bytes, 'saved document'), 'The saved document')
    this.#actors = reader.list(() => toHex(reader.bytes()))
    this.heads = reader.list(() => toHex(reader.raw(HASH_SIZE)))
    const [changes, operations] = [readLayout(reader), readLayout(reader)]
    this.#changes = new Columns(reader, changes, checkDocumentSize)
    this.#operations = new Columns(reader, operations, checkDocumentSize)
  }

  /** The number of operations, with deletions, which are stored only as the successors of others. */
  get size(): number {
    return this.#operations.rows(COLUMN.action) + this.#operations.rows(COLUMN.successorCounter)
  }

  get changes(): number {
    return this.#changes.rows(CHANGE_COLUMN.actor)
  }

  get maxOp(): number {
    return this.#changes.numbers(CHANGE_COLUMN.maxOp).reduce((a, b) => Math.max(a, b), 0)
  }

  /** How many changes each actor has made. Refuses a sequence number that is skipped or used twice. */
  sequences(): Map<string, number> {
    const actors = this.#changes.numbers(CHANGE_COLUMN.actor)
    const numbers = this.#changes.numbers(CHANGE_COLUMN.seq, actors.length)
    const counts = new Map<string, number>()
    for (let row = 0; row < actors.length; row++) {
      const actor = this.#actors[actors[row] as number] ?? ''
      const seq = (counts.get(actor) ?? 0) + 1
      if (numbers[row] !== seq) throw new SkepError('MALFORMED', `The changes of actor ${actor} are out of sequence.`)
      counts.set(actor, seq)
    }
    return counts
  }

  /** Every map, list and text, deleted ones too, each after the one that it is in. */
  *objects(): Generator<{ id: string; type: ObjectType; parent: string }> {
    const actions = this.#operations.numbers(COLUMN.action)
    const idAt = this.#ids(COLUMN.actor, COLUMN.counter)
    const parentAt = this.#ids(COLUMN.objectActor, COLUMN.objectCounter)
    for (let row = 0; row < actions.length; row++) {
      const type = MADE[actions[row] as number]
      if (type !== undefined) yield { id: idAt(row), type, parent: parentAt(row) }
    }
  }

  /** The sum of the increments to these counters. One that was applied to several of them counts once. */
  increments(counters: readonly string[]): number {
    const actions = this.#operations.numbers(COLUMN.action)
    const counts = this.#operations.numbers(COLUMN.successors, actions.length)
    const idAt = this.#ids(COLUMN.actor, COLUMN.counter)
    const successorAt = this.#ids(COLUMN.successorActor, COLUMN.successorCounter)
    const nextValue = valuesOf(this.#operations, actions.length)
    const successors = new Set<string>()
    let sum = 0
    // An operation comes before its successors.
    for (let row = 0, first = 0; row < actions.length; first += counts[row++] as number) {
      const [count, value] = [counts[row] as number, nextValue()]
      if (count > 0 && counters.includes(idAt(row)))
        for (let i = 0; i < count; i++) successors.add(successorAt(first + i))
      if (actions[row] === ACTION.increment && successors.has(idAt(row))) sum += amountOf(value)
    }
    return sum
  }

  #ids(actorColumn: number, counterColumn: number): (row: number) => string {
    const [actors, counters] = [this.#operations.numbers(actorColumn), this.#operations.numbers(counterColumn)]
    return (row) => ((counters[row] ?? 0) > 0 ? `${counters[row]}@${this.#actors[actors[row] as number]}` : ROOT)
  }
}
