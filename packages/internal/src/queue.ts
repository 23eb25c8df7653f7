import type { WaitOptions } from '@skep/errors'
import { withDeadline } from './deadline.js'

/** Runs tasks one at a time, in the order given. A task that fails does not stop those behind it. */
export class TaskQueue {
  #last: Promise<unknown> = Promise.resolve()

  /** @param wait - Ends the wait for the task's turn, and the task is then never run. There is no default timeout. */
  run<T>(task: () => T | Promise<T>, { signal, timeout = Infinity }: WaitOptions = {}): Promise<T> {
    const before = this.#last
    const isPatient = signal === undefined && timeout === Infinity
    const turn = isPatient ? before : withDeadline('an earlier call to finish', { signal, timeout }, () => before)
    const result = turn.then(task)
    this.#last = result.then(ignore, () => before)
    return result
  }

  /** Resolves once every task given so far has settled. */
  async idle(): Promise<void> {
    await this.#last
  }
}

function ignore(): void {}
