import type { Replica } from '../crdt/replica.js'
import { Change } from '../encoding/change.js'
import { Restorer } from './restorer.js'
import { revert } from './revert.js'

/** How an edit is undone: as a step of its own, together with the step before it, or not at all. */
export type UndoMode = 'step' | 'join' | 'skip'

const MOST_STEPS = 1000

/** The edits of one open document that can be undone and redone. A step is the hashes of its changes, oldest first. */
export class UndoStack {
  readonly undoable: string[][] = []
  readonly redoable: string[][] = []
  readonly #replica: Replica<unknown>
  readonly #restorer = new Restorer()
  #canJoin = false

  constructor(replica: Replica<unknown>) {
    this.#replica = replica
  }

  record({ hash }: Change, mode: UndoMode): void {
    if (mode === 'skip') return
    if (mode === 'join' && this.#canJoin) this.undoable.at(-1)?.push(hash)
    else if (this.undoable.push([hash]) > MOST_STEPS) this.undoable.shift()
    this.redoable.length = 0
    this.#canJoin = true
  }

  /**
   * Takes back the last step of `from` that others have left anything of. The change that does so becomes a step of `to`.
   * @param time - In seconds.
   */
  move(from: string[][], to: string[][], time: number): boolean {
    const replica = this.#replica
    const { engine } = replica
    this.#canJoin = false
    for (let hashes = from.pop(); hashes !== undefined; hashes = from.pop()) {
      // In a space, the changes of a key that lost its right may have been taken out.
      const found = hashes.reverse().map((hash) => engine.backend.getChangeByHash(hash))
      const changes = found.flatMap((bytes) => (bytes ? new Change(bytes) : []))
      const steps = changes.flatMap((change) => revert(engine, change, this.#restorer))
      const run = (): void => {
        for (const step of steps) step()
      }
      if (replica.change(run, { time }, ({ hash }) => to.push([hash]))) return true
    }
    return false
  }
}
