import { onAbort } from '@skep/internal/async'

/** Runs a task at once when it is first asked for, and then at most once in each `pause`, if it is asked for again. */
export function throttle(pause: number, signal: AbortSignal, task: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined
  let isWanted = false
  const run = (): void => {
    timer = undefined
    if (!isWanted || signal.aborted) return
    isWanted = false
    timer = setTimeout(run, pause)
    task()
  }
  onAbort(signal, () => clearTimeout(timer))
  return () => {
    isWanted = true
    if (timer === undefined) run()
  }
}
