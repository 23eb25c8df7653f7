import { isSkepError } from '@skep/errors'
import { backoff } from '@skep/internal/async'
import { isUnavailable } from '@skep/store'
import type { Subscription } from 'rxjs'
import type { Replica } from './crdt/replica.js'

/**
 * Pushes `interval` milliseconds after an edit, and again after a failure of the disk or the network. After any other,
 * above all a signature that its owner declined, it waits until a push that the app asks for has saved the edits.
 */
export function autosave<T>(replica: Replica<T>, push: () => Promise<unknown>, interval: number): Subscription {
  let timer: ReturnType<typeof setTimeout> | undefined
  let failures = 0
  /** An edit that could not be saved for such a reason. */
  let declined: string | undefined
  const run = async (): Promise<void> => {
    const [oldest] = replica.unsaved.keys()
    // The failure itself is told by the document's status.
    failures = await push().then(
      () => 0,
      (error) => {
        if (!isUnavailable(error) && !isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED')) declined = oldest
        return failures + 1
      },
    )
    timer = undefined
    if (!subscription.closed) schedule()
  }
  const schedule = (): void => {
    if (replica.unsaved.size === 0) failures = 0
    else if (!replica.unsaved.has(declined ?? ''))
      timer ??= setTimeout(run, Math.max(interval, failures && backoff(failures)))
  }
  const subscription = replica.changed.subscribe(schedule)
  schedule()
  subscription.add(() => clearTimeout(timer))
  return subscription
}
