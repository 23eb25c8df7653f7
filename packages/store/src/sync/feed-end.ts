/** Finding where a sequence feed ends: by probing its slots, or by having remotes do that on their side. */
import { isSkepError } from '@skep/errors'
import { withDeadline } from '@skep/internal/async'
import type { ReadOptions } from '../reads.js'
import type { Store } from '../store.js'
import { checkAnswer, remoteFailed, whileMoving } from './fetch.js'
import type { FeedSearch } from './remote.js'

/** Probes per request while the end is unknown, and while closing in on it. More would save round trips and cost reads. */
const OUTWARD_PROBES = 8
const INWARD_PROBES = 3

/** The most updates that come along with a feed's end. */
export const LONGEST_TAIL = 128

/** One call of `exist` if the feed has `known` updates, and logarithmic in how far that is off if it has more. */
export async function probeForEnd(
  known: number,
  exist: (indexes: readonly number[]) => Promise<boolean[]>,
): Promise<number> {
  // All updates before `low` exist, and the one at `high` does not.
  let [low, high] = [known, Infinity]
  for (let reach = 1, probes = [low]; low < high; ) {
    const last = (await exist(probes)).lastIndexOf(true)
    if (last >= 0) low = (probes[last] as number) + 1
    high = probes[last + 1] ?? high
    if (high === Infinity) {
      probes = Array.from({ length: OUTWARD_PROBES }, (_, i) => known + reach * 2 ** i).filter(Number.isSafeInteger)
      reach *= 2 ** OUTWARD_PROBES
      if (probes.length === 0) high = low
    } else {
      const step = (high - low) / (INWARD_PROBES + 1)
      probes = [...new Set(Array.from({ length: INWARD_PROBES }, (_, i) => low + Math.floor(step * (i + 1))))]
    }
  }
  return low
}

/**
 * Has each remote search for a feed's end, and stores the last updates that they send along. A length counts only with
 * the signed update that proves it.
 * @returns The greatest length, and how many remotes were within reach; or `undefined` unless all remotes can search.
 */
export async function askForEnd(
  store: Store,
  search: FeedSearch,
  addressOf: (index: number) => string,
  options: ReadOptions,
): Promise<{ length: number; answers: number } | undefined> {
  const { core, reads } = store.internals
  const connections = [...store.internals.connections]
  if (!connections.every(({ remote }) => remote.findEnd)) return undefined
  const { impatient, hold } = options
  const ask = (deadline: AbortSignal) =>
    connections.map(async (connection) => {
      const { result } = connection.call(deadline, async (remote, signal) => {
        let length: number | undefined
        const addresses: string[] = []
        const checked = await checkAnswer(core, addresses, async (onRivals) => {
          const end = await remote.findEnd?.(search, { signal, impatient, onRivals })
          if (end === undefined) return []
          length = end.length
          const count = Math.min(length - search.from, Math.max(search.tail, 1))
          addresses.push(...Array.from({ length: count }, (_, i) => addressOf(end.length - 1 - i)))
          return addresses.map((address) => end.chunks.find((chunk) => chunk.address === address))
        })
        const isProved = addresses.length === 0 || checked[0]?.chunk.address === addresses[0]
        return { length: isProved ? length : undefined, checked }
      })
      return result.catch((error) =>
        isSkepError(error, 'UNREACHABLE') ? undefined : Promise.reject(remoteFailed(error)),
      )
    })

  const limits = whileMoving(options, connections)
  const all = await withDeadline('a remote to find the end of a feed', limits, (signal) => Promise.all(ask(signal)))
  const answers = all.filter((answer) => answer !== undefined)
  await reads.accept(
    answers.flatMap(({ checked }) => checked),
    hold,
  )
  const lengths = answers.flatMap(({ length }) => length ?? [])
  if (lengths.length < answers.length) return undefined
  return { length: Math.max(search.from, ...lengths), answers: answers.length }
}

/** Whether a read may cost a round trip of a network, so that it is better to ask for too much than to ask twice. */
export function isDistant(store: Store): boolean {
  return [...store.internals.connections].some(({ remote }) => remote.findEnd)
}
