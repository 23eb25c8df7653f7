/** The operations of a change or of a saved document, read column by column. */
import type { Columns } from './columns.js'

export const ACTION = { makeMap: 0, set: 1, makeList: 2, delete: 3, makeText: 4, increment: 5, mark: 7 } as const

export const COLUMN = {
  objectActor: 1,
  objectCounter: 2,
  elementActor: 17,
  elementCounter: 19,
  key: 21,
  actor: 33,
  counter: 35,
  insert: 52,
  action: 66,
  valueType: 86,
  value: 87,
  predecessors: 112,
  predecessorActor: 113,
  predecessorCounter: 115,
  successors: 128,
  successorActor: 129,
  successorCounter: 131,
  markName: 165,
} as const

export const ROOT = '_root'
export const HEAD = '_head'

export type ObjectType = 'map' | 'list' | 'text'

export const MADE: Readonly<Record<number, ObjectType>> = {
  [ACTION.makeMap]: 'map',
  [ACTION.makeList]: 'list',
  [ACTION.makeText]: 'text',
}

/** Ids are written as Automerge writes them: `counter@actor`. */
export interface Operation {
  id: string
  action: number
  object: string
  /** In a map. */
  key: string | undefined
  /** In a list or a text: the element that it changes, or that it is inserted after. */
  element: string | undefined
  insert: boolean
  /** The operations that it overwrites, deletes or adds to. */
  predecessors: string[]
  /** The highest counter among the ids that it refers to. */
  latestReference: number
  /** Set where a mark begins. */
  markName: string | undefined
  /** As it is stored. */
  value: Uint8Array
}

export function counterOf(id: string): number {
  return Number.parseInt(id, 10)
}

export function actorOf(id: string): string {
  return id.slice(id.indexOf('@') + 1)
}

/** Orders ids as Automerge does. Of values that conflict, the last one shows. */
export function compareIds(a: string, b: string): number {
  return counterOf(a) - counterOf(b) || (a < b ? -1 : Number(a > b))
}

/** What an increment adds. It is a signed LEB128 integer of up to 64 bits. */
export function amountOf(value: Uint8Array): number {
  return Number(
    BigInt.asIntN(
      7 * value.length,
      value.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 127), 0n),
    ),
  )
}

/** Gives the value of each row in turn. */
export function valuesOf(columns: Columns, length: number): () => Uint8Array {
  const [types, bytes] = [columns.numbers(COLUMN.valueType, length), columns.raw(COLUMN.value)]
  let [row, offset] = [0, 0]
  return () => {
    const size = Math.floor(Math.max(types[row++] as number, 0) / 16)
    offset += size
    return bytes.subarray(offset - size, offset)
  }
}

/** @param actors - The change's own actor, and then the others that it names. */
export function* readOperations(columns: Columns, actors: readonly string[], startOp: number): Generator<Operation> {
  const length = columns.rows(COLUMN.action)
  const read = (column: number, rows = length): ((row: number) => number) => {
    const values = columns.numbers(column, rows)
    return (row) => values[row] ?? -1
  }
  const [action, insert, count] = [read(COLUMN.action), read(COLUMN.insert), read(COLUMN.predecessors)]
  const [objectActor, objectCounter] = [read(COLUMN.objectActor), read(COLUMN.objectCounter)]
  const [elementActor, elementCounter] = [read(COLUMN.elementActor), read(COLUMN.elementCounter)]
  const total = columns.rows(COLUMN.predecessorCounter)
  const [olderActor, olderCounter] = [read(COLUMN.predecessorActor, total), read(COLUMN.predecessorCounter, total)]
  const [keys, names] = [columns.strings(COLUMN.key, length), columns.strings(COLUMN.markName, length)]
  const nextValue = valuesOf(columns, length)

  let object = ROOT
  for (let row = 0, older = 0; row < length; row++) {
    if (row === 0 || objectCounter(row) !== objectCounter(row - 1) || objectActor(row) !== objectActor(row - 1))
      object = objectCounter(row) > 0 ? `${objectCounter(row)}@${actors[objectActor(row)]}` : ROOT
    const element = elementCounter(row) > 0 ? `${elementCounter(row)}@${actors[elementActor(row)]}` : HEAD
    const predecessors: string[] = []
    let latestReference = Math.max(objectCounter(row), elementCounter(row))
    for (; predecessors.length < count(row); older++) {
      predecessors.push(`${olderCounter(older)}@${actors[olderActor(older)]}`)
      latestReference = Math.max(latestReference, olderCounter(older))
    }
    yield {
      id: `${startOp + row}@${actors[0]}`,
      action: action(row),
      object,
      key: keys[row],
      element: elementCounter(row) < 0 ? undefined : element,
      insert: insert(row) === 1,
      predecessors,
      latestReference,
      markName: names[row],
      value: nextValue(),
    }
  }
}
