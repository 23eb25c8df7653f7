import { receiveChunks } from './chunks.js'
import { type Interval, Intervals } from './intervals.js'
import { checkReceipt, signStatement } from './receipts.js'
import type { Side } from './side.js'
import { onAbort } from './wire/abort.js'
import { violation } from './wire/exchange.js'
import { malformed } from './wire/fields.js'
import { LAST_POSITION, toBitVector } from './wire/messages.js'

export interface StreamInfo {
  /** The last position so far. */
  cursor: number
  /** Whether it will never grow. */
  bounded: boolean
}

export interface PullOptions {
  /**
   * Goes on with whatever is added, until the signal aborts or the connection ends. With `true`, that begins after the
   * history, so chunks become visible in the peer's order. With `alongside`, new chunks do not wait for old ones.
   */
  live?: boolean | 'alongside'
  signal?: AbortSignal
  /** Called when the history is in: all that the stream had at the start. */
  onCaughtUp?(): void
}

/** Ranges of one stream that are under way at once, so that the next arrives while one is being stored. */
const RANGES_IN_FLIGHT = 4

export async function pull(side: Side, stream: string, info: StreamInfo, options: PullOptions): Promise<void> {
  const { store, peer } = side
  const intervals = new Intervals(store, `${peer.key} ${peer.storeId}`, stream)
  await intervals.load(info.cursor)

  const failure = new AbortController()
  const signal = options.signal ? AbortSignal.any([options.signal, failure.signal]) : failure.signal
  const job: Job = { side, stream, intervals, signal, fail: (error) => failure.abort(error) }
  const history = async (): Promise<void> => {
    for (const gap of intervals.gaps(info.cursor)) await pullInterval(job, gap)
    options.onCaughtUp?.()
  }
  const live = async (): Promise<void> => {
    if (options.live && !info.bounded) await pullInterval(job, [info.cursor + 1, LAST_POSITION])
  }
  await Promise.all(options.live === 'alongside' ? [history(), live()] : [history().then(live)])
}

interface Job {
  side: Side
  stream: string
  intervals: Intervals
  signal: AbortSignal
  /** Aborts the signal, and so all other ranges. */
  fail(error: unknown): void
}

async function pullInterval(job: Job, [start, end]: Interval): Promise<void> {
  const ranges: Promise<void>[] = []
  try {
    let previous: Promise<void> | undefined
    for (let from = start; from <= end; ) {
      if (ranges.length === RANGES_IN_FLIGHT) await ranges.shift()
      const [offered, stored] = [milestone<number>(job.signal), milestone<void>(job.signal)]
      const range = pullRange(job, [from, end], { previous, onOffer: offered.reach, onStored: stored.reach })
      range.catch(job.fail)
      ranges.push(range)
      previous = stored.reached
      from = (await offered.reached) + 1
    }
    await Promise.all(ranges)
  } finally {
    await Promise.allSettled(ranges)
  }
}

/** A point in a range's progress that the next one waits for, or fails to when `signal` aborts. */
function milestone<T>(signal: AbortSignal): { reached: Promise<T>; reach(value: T): void } {
  let reach = (_: T): void => {}
  let stopListening = (): void => {}
  const reached = new Promise<T>((resolve, reject) => {
    reach = resolve
    stopListening = onAbort(signal, () => reject(signal.reason))
  })
  reached.then(stopListening, stopListening)
  return { reached, reach }
}

/** Takes over as much of an interval as the peer offers at once. It is stored only after the `previous` range is. */
function pullRange(
  { side, stream, intervals, signal }: Job,
  [from, to]: Interval,
  { previous, onOffer, onStored }: { previous?: Promise<void>; onOffer(last: number): void; onStored(): void },
): Promise<void> {
  const { store, intake, hooks, peer } = side
  return side.session.ask({ type: 'getRange', stream, from, to }, signal, async (exchange) => {
    const { last, addresses, signature } = await exchange.receive('offeredHashes')
    if (last < from || last > to) throw violation(malformed('it offered a range that was not asked for'))
    const range = { store: peer.storeId, stream, from, to: last, addresses }
    side.onReceipt(checkReceipt({ kind: 'handover', ...range, signer: peer.key, signature }))
    onOffer(last)

    const wanted = await intake.lacking(addresses)
    exchange.allowChunks(wanted.length)
    await exchange.send({ type: 'wantedHashes', bits: toBitVector(addresses, wanted) })
    const delivery = await receiveChunks(exchange, store, wanted)
    const verdicts = delivery.chunks.length > 0 ? await hooks.admit?.(delivery, peer) : undefined

    await previous
    await intake.keep(verdicts ? delivery.chunks.filter((_, i) => verdicts[i]) : delivery.chunks)
    await intervals.add([from, last])
    onStored()
    await store.flush()
    await exchange.send({
      type: 'receipt',
      signature: await signStatement({ kind: 'takeover', ...range }, side.signer),
    })
  })
}
