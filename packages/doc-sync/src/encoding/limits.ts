/** What Automerge's compressed bytes may stand for. A writer is held to the same as a reader. */
import { checkLimit } from '@skep/errors/internal'

export const MOST_OPERATIONS: number = 2 ** 22

/** It holds for all the changes of one record together, too. */
export function checkChangeSize(operations: number): void {
  checkLimit('number of operations in a change', operations, MOST_OPERATIONS)
}

export function checkDocumentSize(rows: number): void {
  checkLimit('number of operations or changes in a document', rows, 2 ** 24)
}

export function checkExpandedSize(bytes: number): void {
  checkLimit('expanded size of a change or a document', bytes, 256 << 20)
}
