/** Runs tasks one at a time, in the order given. A task that fails does not stop those behind it. */
export class TaskQueue {
  #last: Promise<unknown> = Promise.resolve()

  run<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.#last.then(task)
    this.#last = result.then(ignore, ignore)
    return result
  }

  /** Resolves once every task given so far has settled. */
  async idle(): Promise<void> {
    await this.#last
  }
}

function ignore(): void {}
