import { isSkepError } from '@skep/errors'
import { backoff } from '@skep/internal/async'
import { isUnavailable } from '@skep/store'
import type { Subscription } from 'rxjs'
import type { Replica } from './crdt/replica.js'
import type { Publisher } from './feed/publisher.js'

/**
 * Pushes `interval` milliseconds after an edit, and again after a failure of the disk or the network. After any other,
 * above all a signature that its owner declined, it waits until a push that the app asks for has saved the edits.
 */
export function autosave<T>(replica: Replica<T>, publisher: Publisher<T>, interval: number): Subscription {
  let timer: ReturnType<typeof setTimeout> | undefined
  let failures = 0
  /** An edit that could not be saved for such a reason. */
  let declined = ''
  const isWanted = (): boolean => !subscription.closed && replica.unsaved.size > 0 && !replica.unsaved.has(declined)
  const run = async (): Promise<void> => {
    // A push of the app's may be waiting at a wallet's prompt, whose answer holds for this one too.
    await publisher.idle()
    // The failure itself is told by the document's status.
    if (isWanted()) await publisher.push({}).catch(() => failures++)
    if (publisher.failure.value === undefined) failures = 0
    timer = undefined
    schedule()
  }
  const schedule = (): void => {
    if (isWanted()) timer ??= setTimeout(run, Math.max(interval, failures && backoff(failures)))
  }
  const subscription = replica.changed.subscribe(schedule)
  subscription.add(
    publisher.failure.subscribe((error) => {
      if (error && !isUnavailable(error) && !isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED', 'KEY_MISSING'))
        [declined = ''] = replica.unsaved.keys()
    }),
  )
  subscription.add(() => clearTimeout(timer))
  schedule()
  return subscription
}
