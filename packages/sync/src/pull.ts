import { linkedController, onAbort } from '@skep/internal/async'
import { mergeCheckpoints } from '@skep/store/internal'
import { receiveChunks } from './chunks.js'
import type { Account, Terms } from './intake.js'
import { type Interval, Intervals } from './intervals.js'
import { checkReceipt, signStatement } from './receipts.js'
import type { Side } from './side.js'
import { malformed, violation } from './wire/fields.js'
import { fromBitVector, LAST_POSITION, type Message, toBitVector } from './wire/messages.js'

/** Where a peer's stream stands. */
export interface StreamInfo {
  /** The last position so far. */
  cursor: number
  /** Whether it will never grow. */
  bounded: boolean
}

/** How far `peer.pull` goes. */
export interface PullOptions {
  /**
   * Goes on with whatever is added, until the signal aborts or the connection ends. With `true`, that begins after the
   * history, so chunks become visible in the peer's order. With `alongside`, new chunks do not wait for old ones.
   */
  live?: boolean | 'alongside'
  signal?: AbortSignal
  /** Called when the history is in: all that the stream had at the start. After a loss here, it is called again. */
  onCaughtUp?(): void
}

/** Ranges of one stream that are under way at once, so that the next arrives while one is being stored. */
const RANGES_IN_FLIGHT = 4

/** Why a pull starts over. */
const LOST = /* @__PURE__ */ new Error('This store has let go of chunks that it had pulled.')

/** What a pull asks of the peer besides ranges. */
interface Source {
  describe(): Promise<StreamInfo>
  keeps(checkpoint: string): Promise<boolean>
}

/** Copies a stream, and starts over whenever this store lets go of what it has copied. */
export async function pull(side: Side, stream: string, source: Source, options: PullOptions): Promise<void> {
  for (;;) {
    const attempt = linkedController(options.signal)
    try {
      const info = await source.describe()
      const intervals = await resume(side, stream, source, info)
      const { signal } = attempt
      const job: Job = { side, stream, intervals, signal, fail: (error) => attempt.abort(error) }
      side.local.keeps(intervals.ours, { signal, untilLost: true }).then(
        () => job.fail(LOST),
        () => {},
      )
      return await copy(job, info, options)
    } catch (error) {
      if (attempt.signal.reason !== LOST) throw error
    } finally {
      attempt.abort()
    }
  }
}

/** What has been taken over before, unless either side has since been set back or has lost any of it. */
async function resume(side: Side, stream: string, source: Source, { cursor }: StreamInfo): Promise<Intervals> {
  const { store, peer, local, session } = side
  const intervals = new Intervals(store, `${peer.key} ${peer.storeId}`, stream)
  await intervals.load()
  const { end, theirs, ours } = intervals
  const isTheirsKept = async (): Promise<boolean> =>
    session.version === 1 || (theirs !== undefined && (await source.keeps(theirs)))
  if (end > cursor || !(await local.keeps(ours, {})) || !(await isTheirsKept())) intervals.clear()
  return intervals
}

async function copy(job: Job, info: StreamInfo, options: PullOptions): Promise<void> {
  const { intervals } = job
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
    stopListening = onAbort(signal, reject)
  })
  reached.then(stopListening, stopListening)
  return { reached, reach }
}

/** Takes over as much of an interval as the peer offers at once. It is stored only after the `previous` range is. */
function pullRange(
  { side, stream, intervals, signal, fail }: Job,
  [from, to]: Interval,
  { previous, onOffer, onStored }: { previous?: Promise<void>; onOffer(last: number): void; onStored(): void },
): Promise<void> {
  const { store, intake, hooks, peer } = side
  return side.session.ask({ type: 'getRange', stream, from, to }, signal, async (exchange) => {
    const { last, addresses, signature } = await exchange.receive('offeredHashes')
    if (last < from || last > to) throw violation(malformed('it offered a range that was not asked for'))
    const range = { store: peer.storeId, stream, from, to: last, addresses }
    side.onReceipt(checkReceipt({ kind: 'handover', ...range, signer: peer.key, signature }))
    const notes = side.session.version === 1 ? undefined : await exchange.receive('offerNotes')
    intervals.vouch(notes?.checkpoint)
    onOffer(last)

    const account: Account = { isCopy: true, onCheckpoint: (checkpoint) => intervals.ours.push(checkpoint) }
    const wanted = await intake.lacking(addresses, account, termsOf(side, addresses, notes))
    exchange.allowChunks(wanted.length)
    await exchange.send({ type: 'wantedHashes', bits: toBitVector(addresses, wanted) })
    const delivery = await receiveChunks(exchange, store, wanted)
    const verdicts = delivery.chunks.length > 0 ? await hooks.admit?.(delivery, peer) : undefined

    await previous
    await intake.keep(verdicts ? delivery.chunks.filter((_, i) => verdicts[i]) : delivery.chunks, account)
    const vouched = mergeCheckpoints([], intervals.ours)
    const checked = intervals.ours.length
    if (!(await side.local.keeps(vouched, {}))) fail(LOST)
    signal.throwIfAborted()
    // The latest vouches for the earlier ones, which have just been checked.
    if (intervals.ours.length === checked) intervals.ours.splice(0, checked - 1)
    await intervals.add([from, last])
    onStored()
    await store.flush()
    await exchange.send({
      type: 'receipt',
      signature: await signStatement({ kind: 'takeover', ...range }, side.signer),
    })
  })
}

/**
 * A mirror holds for its peer what it already has for a reason of its own, so that it stays when that reason goes. It
 * leaves out the peer's mere copies, or its own writes would come back to it and could never be dropped.
 */
function termsOf({ isMirror }: Side, addresses: readonly string[], notes?: Message<'offerNotes'>): Terms {
  if (notes === undefined) return { claims: () => false }
  const copies = new Set(fromBitVector(addresses, notes.copies))
  return {
    claims: (address) => isMirror && !copies.has(address),
    prints: new Map(notes.prints.map(({ at, print }) => [addresses[at] ?? '', print])),
  }
}
