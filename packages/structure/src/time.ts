/** The one source of default timestamps. */

/** How far ahead of this device's clock another's may be, and still be followed: a day, which covers any time zone. */
const MOST_SKEW = 24 * 60 * 60 * 1000

/** A time beyond this one comes from a clock that is wrong, or else this device's is. */
export function horizon(): number {
  return Date.now() + MOST_SKEW
}

/**
 * The timestamp for a write that names none: now, or the latest of the times that it follows if that is later, so that an
 * answer comes after its question. Times more than a day ahead are not followed, so one wrong clock moves no other.
 */
export function nextTimestamp(...seen: (number | undefined)[]): number {
  const now = Date.now()
  return seen.reduce<number>((time, one = now) => (one > time && one <= now + MOST_SKEW ? one : time), now)
}
