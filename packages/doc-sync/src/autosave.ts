import { backoff } from '@skep/internal/async'
import type { Replica } from './replica.js'

/** Pushes `interval` milliseconds after an edit, and again after a failure. Returns the way to stop. */
export function autosave<T>(replica: Replica<T>, push: () => Promise<unknown>, interval: number): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined
  let failures = 0
  const run = async (): Promise<void> => {
    // The failure itself is told by the document's status.
    failures = await push().then(
      () => 0,
      () => failures + 1,
    )
    timer = undefined
    if (!subscription.closed) schedule()
  }
  const schedule = (): void => {
    if (replica.unsaved.size > 0) timer ??= setTimeout(run, Math.max(interval, failures && backoff(failures)))
  }
  const subscription = replica.changed.subscribe(schedule)
  schedule()
  subscription.add(() => clearTimeout(timer))
  return () => subscription.unsubscribe()
}
