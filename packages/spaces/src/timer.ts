import { onAbort } from '@skep/internal/async'

/** Timers fire at once when given more than this. */
const LONGEST = 2 ** 31 - 1

/** A timer for work in the background. Since that may go on for ever, it does not keep a process from ending. */
export class Timer {
  readonly #signal: AbortSignal
  readonly #fire: () => void
  readonly #isBrief: boolean
  #handle: ReturnType<typeof setTimeout> | undefined

  /**
   * @param signal - Ends it for good.
   * @param isBrief - Has the process wait for it, since its work soon comes to an end.
   */
  constructor(signal: AbortSignal, fire: () => void, isBrief = false) {
    this.#isBrief = isBrief
    this.#signal = signal
    this.#fire = fire
    onAbort(signal, () => this.clear())
  }

  get isSet(): boolean {
    return this.#handle !== undefined
  }

  /** Does nothing if it is set already. */
  setOnce(milliseconds: number): void {
    if (this.isSet || this.#signal.aborted) return
    this.#handle = setTimeout(
      () => {
        this.#handle = undefined
        this.#fire()
      },
      Math.min(milliseconds, LONGEST),
    )
    if (!this.#isBrief) (this.#handle as { unref?(): void }).unref?.()
  }

  clear(): void {
    clearTimeout(this.#handle)
    this.#handle = undefined
  }
}
