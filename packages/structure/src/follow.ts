/** The one loop that follows a feed, and the two ways to use it: record by record, or as a state to read again. */
import { isSkepError, type SkepError } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import { isUnavailable, type ReadOptions } from '@skep/store'
import { Alarm } from './alarm.js'
import type { Recorded } from './format.js'
import { Given } from './given.js'
import { digestOf, type Ruling } from './ruling.js'
import { readOptions, unlessUnavailable } from './scope.js'
import { searchEnd } from './search.js'
import type { Slot, Slots } from './slots.js'

/** What the loop knows when it wakes. */
interface Turn {
  length: number
  ruling: Ruling
  alarm: Alarm
  options: ReadOptions
}

/** How long to wait for the remotes where there is something to go on with without them. */
export const LOOKUP_TIMEOUT = 2000

/** Gives what `read` makes of the log, at once and again whenever that may have changed. */
export function track<S>(
  source: Slots<unknown>,
  read: (length: number, options: ReadOptions) => Promise<S>,
  options: ReadOptions,
): AsyncGenerator<S, never> {
  const { scope, identity } = source
  return watchFeed(source, 0, options, async function* ({ length, alarm, options }) {
    const isGone = await isAway(source, length, alarm, options)
    const reported = scope.problems.subscribe((problem) => {
      if (problem.details.user === identity.user) alarm.awaitMissing(problem)
    })
    const reading = read(isGone ? 0 : length, options).then(
      (state) => [state],
      async (error) => (await scope.excuse(error, identity, options)) ?? [],
    )
    yield* await reading.finally(() => reported.unsubscribe())
  })
}

/** Gives each record once, in order. One whose data came late, or that won a fork, is given when that happens. */
export function followRecords<T>(
  source: Slots<T>,
  from: number,
  options: ReadOptions,
  startOf?: (length: number, options: ReadOptions) => Promise<number>,
): AsyncGenerator<Recorded<T>, never> {
  const given = new Given()
  const late = new Set<number>()
  let next = from
  let before: Ruling | undefined
  let settled: { from: number; to: number } | undefined
  return watchFeed(source, from, options, async function* ({ length, ruling, alarm, options }) {
    for (const [index, { winner, sides, until }] of before?.id === ruling.id ? [] : ruling.slots) {
      const known = before?.slots.get(index)
      if (before && index >= from && index < next && winner?.digest !== known?.winner?.digest) late.add(index)
      if (until > from && (until !== known?.until || sides.length !== known.sides.length))
        settled = { from: Math.min(index, settled?.from ?? index), to: Math.max(until, settled?.to ?? 0) }
    }
    before = ruling
    if (next < length && (await isAway(source, length, alarm, options))) return
    if (startOf && length > next + 1) next = Math.max(next, await startOf(length, options))

    let asking: Promise<unknown> | undefined
    async function take(slot: Slot): Promise<Recorded<T> | undefined> {
      const { index } = slot
      const wrapped = await source.open(slot, options)
      if (wrapped === undefined) return undefined
      const digest = digestOf(wrapped)
      if (given.hasLike(digest)) {
        // It may be a copy that has overtaken its ruling.
        asking ??= source.rulings.ask({ ...options, impatient: true }).catch(unlessUnavailable)
        await asking
        const rulings = [await source.ruling(options), ...(await source.rulings.rivals(options))]
        if (rulings.some((ruling) => given.has(index, digest, ruling))) return undefined
      }
      const value = await source.decode(index, wrapped, options)
      given.add(index, digest, slot.ruling)
      return { index, value }
    }
    const earlier = late.size > 0 ? await source.fetch([...late], options) : []
    for (const slots of [earlier, source.range({ ...options, from: next, to: length })]) {
      for await (const slot of slots) {
        const { index } = slot
        const record = await take(slot).catch(async (error) => {
          await source.scope.excuse(error, { user: source.identity.user, index }, options)
          alarm.awaitMissing(error, String(index), () => late.add(index))
        })
        late.delete(index)
        next = Math.max(next, index + 1)
        if (record) yield record
      }
    }
    next = Math.max(next, length)
    if (settled === undefined || settled.to > next) return
    const value = await source.format
      .recap?.(settled, options)
      .catch((error) => source.scope.excuse(error, source.identity, options))
    settled = undefined
    if (value !== undefined) yield { index: next - 1, value }
  })
}

/** A log that was dropped here is empty until a remote that has it is connected. The alarm then rings. */
async function isAway(source: Slots<unknown>, length: number, alarm: Alarm, options: ReadOptions): Promise<boolean> {
  await source.head.known()
  const isGone = await source.isGone(length, options)
  if (isGone && length > 0) alarm.watch('dropped', source.identity.address(length - 1))
  return isGone
}

/** Resolves to `undefined` if the remotes fail, or take longer than it is worth waiting when there is a way without. */
export function briefly<R>(options: ReadOptions, read: (options: ReadOptions) => Promise<R>): Promise<R | undefined> {
  const limit = { signal: options.signal, timeout: LOOKUP_TIMEOUT }
  return withDeadline('the remotes', limit, (signal) => read({ ...options, signal })).catch(unlessUnavailable)
}

/** Runs `step` now and after each change of the feed, and again with back-off if an outage, a full disk or a late key fails it. */
async function* watchFeed<R>(
  source: Slots<unknown>,
  from: number,
  given: ReadOptions,
  step: (turn: Turn) => AsyncGenerator<R>,
): AsyncGenerator<R, never> {
  const { scope, store, identity, head } = source
  const life = scope.link(given.signal)
  const options = { ...readOptions(given), signal: life.signal }
  const alarm = new Alarm(store, options)
  const forks = store.forks.detected.subscribe(() => alarm.ring())
  const keys = identity.key?.changes?.subscribe({ next: () => alarm.ring(), error: (error) => alarm.fail(error) })
  let length = 0
  const raise = (found: number): void => {
    if (found > length) alarm.ring()
    length = Math.max(length, found)
  }
  // A search runs beside the watch, so that a backlog is read in batches and a single update is not held up.
  let search: Promise<unknown> | undefined
  let searched = -1
  try {
    life.signal.throwIfAborted()
    length = await head.find({ local: true })
    for (let failures = 0; ; await alarm.wait()) {
      try {
        const ruling = await source.ruling(options)
        if (ruling.read) {
          yield* step({ length: ruling.end, ruling, alarm, options })
          continue
        }
        length = Math.max(length, ruling.end)
        const [next, { rulings }] = [Math.max(length, from), source]
        const count = await rulings.head.known()
        alarm.watch('update', identity.address(next), () => {
          length = Math.max(length, next + 1)
          head.hear(length)
        })
        alarm.watch('ruling', rulings.identity.address(count), async () => {
          await source.rulings.head.raise(count + 1).catch(() => {})
          source.rulings.forget()
        })
        if (search === undefined && searched !== length) {
          searched = length
          const finding = head.raise(length).then(async () => raise((await searchEnd(source, options)).length))
          search = Promise.allSettled([finding]).then(() => {
            search = undefined
          })
        }
        yield* step({ length, ruling, alarm, options })
        failures = 0
      } catch (error) {
        const isHere = isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED', 'KEY_MISSING')
        if (life.signal.aborted || (!isHere && !isUnavailable(error))) throw life.signal.reason ?? error
        if (isHere && failures === 0) scope.report(error as SkepError)
        alarm.retry(++failures)
      }
    }
  } finally {
    forks.unsubscribe()
    keys?.unsubscribe()
    life.abort()
  }
}
