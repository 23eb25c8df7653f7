import { SkepError } from './error.js'

/**
 * The error for a bad argument: "`name` must be `expected`, but is …".
 * Short strings are quoted in the message, so do not pass a secret as `received`.
 */
export function invalidArgument(name: string, expected: string, received: unknown): SkepError {
  return new SkepError('INVALID_ARGUMENT', `${name} must be ${expected}, but is ${describe(received)}.`)
}

/** Returns `value` if it is a safe integer from `min` (0 by default) to `max`. */
export function checkInteger(name: string, value: unknown, range: { min?: number; max?: number } = {}): number {
  const { min = 0, max } = range
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= min && value <= (max ?? value)) return value
  throw invalidArgument(
    name,
    max === undefined ? `an integer from ${min} up` : `an integer from ${min} to ${max}`,
    value,
  )
}

/** Refuses `actual` above `limit`. `name` is the limit as `docs/limits.md` lists it, such as "hold name length". */
export function checkLimit(name: string, actual: number | bigint, limit: number): void {
  if (actual <= limit) return
  throw new SkepError('LIMIT_EXCEEDED', `The ${name} is ${actual}, above the limit of ${limit}.`, {
    details: { name, actual, limit },
  })
}

/**
 * Refuses options that another library has and that would have no effect here. One that is off, or left out, is fine.
 * @param fix - What to do in their place, as a sentence.
 */
export function refuseOptions(options: object | undefined, names: readonly string[], fix: string): void {
  const name = names.find((one) => (options as Record<string, unknown> | undefined)?.[one])
  if (name === undefined) return
  throw new SkepError('INVALID_ARGUMENT', `The option "${name}" would have no effect here.`, { fix, details: { name } })
}

/** The error for data in a version of `format` that this release cannot read. */
export function unsupportedVersion(format: string, found: unknown, supported: number | string): SkepError {
  return new SkepError('UNSUPPORTED_VERSION', `The ${format} has version ${describe(found)}, not ${supported}.`, {
    fix: 'Use a newer release of Skep to read it.',
    details: { format, version: found },
  })
}

function describe(value: unknown): string {
  if (typeof value === 'string')
    return value.length > 140 ? `text of ${value.length} characters` : JSON.stringify(value)
  if (value instanceof Uint8Array) return `${value.length} bytes`
  if (Array.isArray(value)) return 'an array'
  if (typeof value === 'function') return 'a function'
  return typeof value === 'object' && value !== null ? 'an object' : String(value)
}
