import { checkLimit, invalidArgument } from '@skep/errors/internal'

const DEEPEST = 64

/**
 * JSON in the form of RFC 8785, which gives equal values equal text whatever the order of their keys.
 *
 * Properties that are `undefined` are left out. Whatever else JSON would change, such as `NaN`, a `Date` or a `Map`,
 * is refused with its path, since the value that is read back would not be the one that was stored.
 * @param name - What the value is, for error messages.
 */
export function canonicalJson(value: unknown, name = 'value'): string {
  return write(value, name, 0)
}

/** Whether `value` is an object as JSON has them: not an array, and not of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  // Not a comparison with Object.prototype, which is another object in each frame.
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

function write(value: unknown, path: string, depth: number): string {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return JSON.stringify(value)
  checkLimit('nesting of a JSON value', depth + 1, DEEPEST)
  if (Array.isArray(value)) return `[${Array.from(value, (item, i) => write(item, `${path}[${i}]`, depth + 1))}]`
  if (!isPlainObject(value))
    throw invalidArgument(path, 'text, a finite number, a boolean, null, an array or a plain object', value)
  const keys = Object.keys(value).filter((key) => value[key] !== undefined)
  return `{${keys.sort().map((key) => `${JSON.stringify(key)}:${write(value[key], `${path}.${key}`, depth + 1)}`)}}`
}
