/** Milliseconds. Other tabs wait this long, and for the task that is then under way. */
const LONGEST = 50

/** A Web Lock that is kept from one task to the next while they follow without a pause, which saves asking for it. */
export class Lease {
  readonly #name: string
  #release: (() => void) | undefined
  #pauses: MessageChannel | undefined
  #until = 0
  #isInUse = false

  constructor(name: string) {
    this.#name = name
  }

  /** Whether no other tab can have the lock. It is never so for long without a task, even if the page does not pause. */
  get isHeld(): boolean {
    return this.#release !== undefined && (this.#isInUse || performance.now() < this.#until)
  }

  /**
   * Runs one task at a time, under the lock where there are Web Locks.
   * @param task - Is told whether the lock has been held since the task before it.
   */
  async run<T>(task: (isKept: boolean) => Promise<T>): Promise<T> {
    if (navigator.locks === undefined) return task(false)
    const isKept = this.isHeld
    if (!isKept) {
      this.close()
      this.#release = await new Promise<() => void>((resolve, reject) => {
        navigator.locks.request(this.#name, () => new Promise<void>(resolve)).catch(reject)
      })
      this.#until = performance.now() + LONGEST
    }
    this.#isInUse = true
    try {
      return await task(isKept)
    } finally {
      this.#isInUse = false
      this.#endAtPause()
    }
  }

  /** A timer would wait a second in a hidden tab, and so would the other tabs. */
  #endAtPause(): void {
    this.#pauses ??= new MessageChannel()
    this.#pauses.port1.onmessage = () => {
      if (!this.#isInUse) this.close()
    }
    this.#pauses.port2.postMessage(undefined)
  }

  /** Gives the lock up, until the next task. */
  close(): void {
    this.#pauses?.port1.close()
    this.#pauses = undefined
    this.#release?.()
    this.#release = undefined
  }
}
