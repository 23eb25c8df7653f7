/** The one check of values, so that whatever a structure accepts comes back as it went in. */
import { SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeUtf8 } from '@skep/hex'

const DEEPEST = 1000
const EXPECTED = 'JSON: text, a finite number, a boolean, null, an array or a plain object'

/**
 * The JSON text of a value. A `Date`, like anything else with a `toJSON`, becomes what that gives, and a member that is
 * `undefined` is left out.
 * @param name - What errors call the value.
 * @param deepest - How many levels it may have. 1,000 by default.
 * @throws {@link SkepError} `INVALID_ARGUMENT`, with `details.path`, for whatever else JSON would change: `NaN`,
 * `Infinity`, a `bigint`, a `Map`, a `Set`, bytes, a `Blob`, a function, or a hole in an array.
 */
export function toJson(value: unknown, name = 'value', deepest: number = DEEPEST): string {
  const found = findFault(value, 1, deepest)
  if (found === undefined) return JSON.stringify(value)
  const path = name + found.path
  const tag = typeof found.value === 'object' && found.value !== null && found.value.constructor?.name
  const { message } = invalidArgument(path, EXPECTED, found.value)
  throw new SkepError('INVALID_ARGUMENT', tag ? message.replace(/is [^,]*$/, `is of the class ${tag}.`) : message, {
    details: { path },
  })
}

/** {@link toJson} in the form of RFC 8785, which gives equal values equal text whatever the order of their keys. */
export function canonicalJson(value: unknown, name?: string, deepest?: number): string {
  return sorted(JSON.parse(toJson(value, name, deepest)))
}

/**
 * The value that a record's bytes are the JSON of.
 * @throws {@link SkepError} `MALFORMED`
 */
export function parseJson(bytes: Uint8Array, name = 'The record'): unknown {
  const text = decodeUtf8(bytes, name)
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw new SkepError('MALFORMED', `${name} is not JSON.`, { cause })
  }
}

/** Refuses text with half of a surrogate pair, such as a cut emoji, which UTF-8 cannot hold. JSON escapes it. */
export function checkText<T>(text: T, name: string): T {
  const offset = typeof text === 'string' ? text.search(/\p{Cs}/u) : -1
  if (offset < 0) return text
  throw new SkepError(
    'INVALID_ARGUMENT',
    `${name} has half of a character, such as a cut emoji, at offset ${offset}.`,
    {
      fix: 'Cut text between characters, or call toWellFormed() on it.',
      details: { offset },
    },
  )
}

/** Whether `value` is an object as JSON has them: not an array, and not one of the platform's classes. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

/** The path is put together only on the way back from a fault, so that a sound value costs no strings. */
function findFault(given: unknown, depth: number, deepest: number): { path: string; value: unknown } | undefined {
  const isOpaque = ArrayBuffer.isView(given) || (given instanceof Date && Number.isNaN(given.getTime()))
  const convert = typeof given === 'object' && !isOpaque && (given as { toJSON?: unknown } | null)?.toJSON
  const value: unknown = typeof convert === 'function' ? convert.call(given) : given
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return
  checkLimit('nesting of a JSON value', depth, deepest)
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length; i++) {
      const found = findFault(value[i], depth + 1, deepest)
      if (found) return { ...found, path: `[${i}]${found.path}` }
    }
    return
  }
  if (!isRecord(value)) return { path: '', value }
  const keys = Object.keys(value)
  // An instance with nothing to show keeps its state where JSON cannot see it.
  if (keys.length === 0 && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype))
    return { path: '', value }
  for (const key of keys) {
    const found = value[key] === undefined ? undefined : findFault(value[key], depth + 1, deepest)
    if (found) return { ...found, path: `.${key}${found.path}` }
  }
  return
}

function sorted(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(sorted)}]`
  if (!isRecord(value)) return JSON.stringify(value)
  const keys = Object.keys(value).sort()
  return `{${keys.map((key) => `${JSON.stringify(key)}:${sorted(value[key])}`)}}`
}
