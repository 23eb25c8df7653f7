/** The grid of epochs. Times pass 2^32, so none of this can use the bitwise operators on numbers. */
import { checkInteger, invalidArgument } from '@skep/errors/internal'

/** The `2^level` seconds around `time`, which is in Unix seconds. Each has room for one update. */
export interface Epoch {
  time: number
  /** From 0 to 31. */
  level: number
}

const TOP_LEVEL = 31
/** In the year 4147. A lookup costs a read for every 68 years, and a time in milliseconds is beyond this. */
export const LAST_TIME: number = 2 ** 36 - 1

/** Where the update that follows `last` goes if it is made at `time`. Without `last`, where the first goes. */
export function nextEpoch(last: Epoch | undefined, time: number): Epoch {
  checkInteger('time', time)
  if (last === undefined) return { time, level: TOP_LEVEL }
  const highestDifference = (BigInt(baseOf(checkEpoch(last))) ^ BigInt(time)).toString(2).length - 1
  return { time, level: Math.min(Math.max(highestDifference, last.level - 1), TOP_LEVEL) }
}

/** The first second of an epoch. */
export function baseOf({ time, level }: Epoch): number {
  return time - (time % 2 ** level)
}

/** The epochs that may have an update made after `last` and by `time`, latest first. */
export function epochsAfter(last: Epoch | undefined, time: number): Epoch[] {
  const floor = last === undefined ? 0 : baseOf(last)
  const epochs: Epoch[] = []
  for (let at = time; at >= floor; ) {
    const epoch = nextEpoch(last, at)
    // An epoch of one second has none below it: this is `last` itself.
    if (last?.level === 0 && at === floor) break
    epochs.push(epoch)
    at = baseOf(epoch) - 1
  }
  return epochs
}

export function checkEpoch(epoch: Epoch): Epoch {
  if (typeof epoch !== 'object' || epoch === null) throw invalidArgument('The epoch', '{ time, level }', epoch)
  return {
    time: checkInteger("The epoch's time", epoch.time),
    level: checkInteger("The epoch's level", epoch.level, { max: TOP_LEVEL }),
  }
}

export function checkTime(time: number): number {
  return checkInteger('The time, in Unix seconds,', time, { max: LAST_TIME })
}

export function now(): number {
  return Math.floor(Date.now() / 1000)
}
