/** Taken by every call that can wait. */
export interface WaitOptions {
  /** Ends the wait; the call then rejects with `signal.reason`. */
  signal?: AbortSignal
  /** Milliseconds until the call rejects with `TIMEOUT`. 30,000 by default; `Infinity` waits for good. */
  timeout?: number
}
