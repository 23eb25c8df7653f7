import { SkepError } from '@skep/errors'
import type { Change } from '../encoding/change.js'
import { ACTION, counterOf, HEAD, MADE, type ObjectType, type Operation, ROOT } from '../encoding/operations.js'
import type { SavedDocument } from '../encoding/saved.js'
import { checkDepth } from './values.js'

/** The two operations of a mark, whose order in their text can be checked only once they are in it. */
export interface MarkEnds {
  object: string
  begin: string
  end: string
}

const ACTIONS: readonly number[] = Object.values(ACTION)

/** The type and the depth of every object that a document has ever had, against which operations are judged. */
export class Objects {
  readonly #objects = new Map<string, { type: ObjectType; depth: number }>([[ROOT, { type: 'map', depth: 0 }]])

  /** @throws {@link SkepError} `LIMIT_EXCEEDED` or `MALFORMED` */
  constructor(saved?: SavedDocument) {
    for (const { id, type, parent } of saved?.objects() ?? []) this.#add(id, type, parent)
  }

  /**
   * Refuses a change with an operation that does not suit its object, and notes the objects that it makes.
   * @throws {@link SkepError} `LIMIT_EXCEEDED` or `MALFORMED`
   */
  inspect(change: Change): MarkEnds[] {
    const marks: MarkEnds[] = []
    let previous: Operation | undefined
    let counter = change.startOp
    for (const operation of change.operations()) {
      const { id, action, object, markName } = operation
      const isMarkEnd = action === ACTION.mark && markName === undefined
      const isPaired = !isMarkEnd || (previous?.markName !== undefined && previous.object === object)
      if (!isPaired || operation.latestReference >= counter++ || !suits(operation, this.#objects.get(object)?.type))
        throw new SkepError('MALFORMED', `Operation ${counterOf(id)} of change ${change.hash} is not a valid one.`)
      if (isMarkEnd) marks.push({ object, begin: (previous as Operation).id, end: id })
      const type = MADE[action]
      if (type !== undefined) this.#add(id, type, object)
      previous = operation
    }
    return marks
  }

  #add(id: string, type: ObjectType, parent: string): void {
    const depth = (this.#objects.get(parent)?.depth ?? Number.NaN) + 1
    if (Number.isNaN(depth)) throw new SkepError('MALFORMED', `Object ${id} is in one that does not exist.`)
    checkDepth(depth)
    this.#objects.set(id, { type, depth })
  }
}

function suits(
  { action, key, element, insert, predecessors, markName }: Operation,
  type: ObjectType | undefined,
): boolean {
  if (type === undefined || !ACTIONS.includes(action)) return false
  if (action === ACTION.mark ? type !== 'text' || !insert : markName !== undefined) return false
  if ((action === ACTION.delete || action === ACTION.increment) && predecessors.length === 0) return false
  if (type === 'map') return key !== undefined && element === undefined && !insert
  return key === undefined && element !== undefined && (insert ? predecessors.length === 0 : element !== HEAD)
}
