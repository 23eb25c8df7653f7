import { delay, onAbort } from '@skep/internal/async'
import { type ReadOptions, type Store, untilAvailable } from '@skep/store'
import { Alarm } from '@skep/structure/internal'

/** Swarm 0.5 cannot tell of a new update, so a follower asks this often. */
const POLL_INTERVAL = 1000
/** Any chunk that comes may be the next update, and this keeps a busy store from causing a search for each. */
const LOCAL_PAUSE = 20

/** A feed's length now, and then each greater one. What comes to the store is seen at once, and the remotes are polled. */
export async function* watchLength(
  store: Store,
  length: (options: ReadOptions) => Promise<number>,
  options: ReadOptions & { signal: AbortSignal },
): AsyncGenerator<number, never> {
  const { signal } = options
  const alarm = new Alarm(store, { signal })
  let isDue = true
  const additions = store.additions.subscribe(() => alarm.ring())
  const timer = setInterval(() => {
    isDue = true
    if (store.connected) alarm.ring()
  }, POLL_INTERVAL)
  onAbort(signal, () => {
    additions.unsubscribe()
    clearInterval(timer)
  })
  for (let known = -1; ; ) {
    const local = options.local || !isDue
    isDue = false
    const found = await untilAvailable(store, () => length({ ...options, local }), signal)
    if (found > known) yield found
    known = Math.max(known, found)
    await delay(LOCAL_PAUSE, signal)
    await alarm.wait()
  }
}
