import { AsyncLocalStorage } from 'node:async_hooks'
import { setImmediate } from 'node:timers/promises'
import { install } from '@sinonjs/fake-timers'
import { loadAll } from '@skep/structure/internal'
import { type Random, seedRandomness } from '@skep/testing/data'
import { tameBackground } from './background.js'

const START = Date.UTC(2030, 0, 1)
const LONGEST_RUN = 24 * 60 * 60 * 1000

const clockError = new AsyncLocalStorage<number>()

/**
 * Runs `task` with virtual timers and seeded randomness, so that a timeout costs nothing and a seed repeats exactly.
 * Time moves only when every promise has gone as far as it can. A rejection that nobody handles fails the run.
 */
export async function inVirtualTime<T>(random: Random, task: () => Promise<T>): Promise<T> {
  // Loading code takes real time.
  await loadAll()
  const clock = install({
    now: START,
    toFake: ['Date', 'performance', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'],
  })
  Date.now = () => clock.now + (clockError.getStore() ?? 0)
  const restore = seedRandomness(random)
  const background = tameBackground()
  // Hashing threads would answer in real time.
  process.env.SKEP_THREADS = '1'
  let outcome: PromiseSettledResult<T> | undefined
  const onRejection = (cause: unknown): void => {
    outcome = { status: 'rejected', reason: new Error('A rejection was not handled.', { cause }) }
  }
  process.on('unhandledRejection', onRejection)
  try {
    void Promise.allSettled([task()]).then(([result]) => {
      outcome ??= result
    })
    for (await setImmediate(); outcome === undefined; await setImmediate()) {
      if (await background.finishOne()) continue
      if (clock.countTimers() === 0 || clock.now - START > LONGEST_RUN) throw new Error('The run is stuck.')
      clock.next()
    }
    if (outcome.status === 'rejected') throw outcome.reason
    return outcome.value
  } finally {
    process.off('unhandledRejection', onRejection)
    restore()
    background.restore()
    clock.uninstall()
    clockError.disable()
  }
}

/** Runs `work` as on a device whose clock is wrong by so many milliseconds. */
export function withClockError<T>(error: number, work: () => T): T {
  return error === 0 ? work() : clockError.run(error, work)
}

/** For work that a dead process or a lost message leaves waiting. */
export function never(): Promise<never> {
  return new Promise(() => {})
}
