/** Which values a document keeps, and as what. Left to itself, Automerge rounds, clamps or empties some without a word. */
import { isCounter, isImmutableString } from '@automerge/automerge/slim'
import { checkLimit } from '@skep/errors/internal'
import { equalBytes } from '@skep/hex'
import type { Backend } from './automerge.js'
import type { DocPath } from './history.js'

export type Datatype = NonNullable<Parameters<Backend['put']>[3]>
export type Scalar = Parameters<Backend['put']>[2]
export type Container = Record<string, unknown>
/** Throws for the value at `path`, which is relative to the value that is being checked. */
export type Refuse = (path: DocPath, what: string) => never

const HALF_CHARACTER = /\p{Surrogate}/u
/** Automerge's `Int`, `Uint` and `Float64`, by the symbols that mark them. */
const NUMBER_CLASSES = { _am_int: 'int', _am_uint: 'uint', _am_f64: 'f64' } as const

/** Automerge builds values by recursion, so endless nesting would make a document impossible to open. */
export function checkDepth(depth: number): void {
  checkLimit('nesting depth of a document', depth, 128)
}

export function isWellFormed(text: string): boolean {
  return !HALF_CHARACTER.test(text)
}

/** Whether a value becomes a map. */
export function isMap(value: unknown): value is Container {
  return Object.prototype.toString.call(value) === '[object Object]' && scalarOf(value) === undefined
}

/** How to store a value so that it comes back the same. `undefined` for a map, a list, a text and what cannot be kept. */
export function scalarOf(value: unknown): [Scalar, Datatype] | undefined {
  if (value === null) return [null, 'null']
  if (typeof value === 'boolean') return [value, 'boolean']
  // An `int` comes back as a bigint from 2^53 - 1 up, and as a number below. A `uint` always comes back as a bigint.
  if (typeof value === 'number') return [value, isSmallInteger(value) && !Object.is(value, -0) ? 'int' : 'f64']
  if (typeof value === 'bigint') return [value as unknown as Scalar, value < 0n ? 'int' : 'uint']
  if (typeof value !== 'object') return undefined
  if (value instanceof Uint8Array) return [value, 'bytes']
  if (value instanceof Date) return [value.getTime(), 'timestamp']
  if (isImmutableString(value)) return [value.toString(), 'str']
  if (isCounter(value)) return [value.value, 'counter']
  for (const [mark, datatype] of Object.entries(NUMBER_CLASSES))
    if (Symbol.for(mark) in value) return [Reflect.get(value, 'value'), datatype]
  return undefined
}

/** What is wrong with a scalar, if it would not come back as it is. */
export function faultOf(value: unknown, datatype: Datatype): string | undefined {
  if (typeof value === 'string') return isWellFormed(value) ? undefined : 'text with half of a character'
  if (datatype === 'timestamp') return Number.isNaN(value) ? 'an invalid Date' : undefined
  if (datatype === 'counter')
    return isSmallInteger(value) ? undefined : `a count of ${value}, which is too large or not whole`
  if (typeof value !== 'bigint') return undefined
  if (value >= 2n ** 64n || value < -(2n ** 63n)) return 'a bigint beyond 64 bits'
  return value < 0n && Number.isSafeInteger(Number(value))
    ? 'a negative bigint that would come back as a number'
    : undefined
}

/**
 * Refuses a value that has anything in it that cannot be kept.
 * @returns Whether Automerge can be given it whole. If not, it has numbers that must be stored one by one.
 */
export function checkValue(value: unknown, refuse: Refuse, path: DocPath = []): boolean {
  const scalar = typeof value === 'string' ? ([value, 'text'] as const) : scalarOf(value)
  if (scalar !== undefined) {
    const [stored, datatype] = scalar
    const fault = faultOf(stored, datatype)
    if (fault !== undefined) refuse(path, fault)
    if (typeof value === 'number') return datatype === 'int' || !Number.isInteger(value)
    return !['int', 'uint', 'f64'].includes(datatype)
  }
  if (!Array.isArray(value) && !isMap(value)) refuse(path, describe(value))
  checkDepth(path.length)
  let isWhole = true
  for (const [key, item] of entriesOf(value)) {
    if (typeof key === 'string' && !isWellFormed(key)) refuse([...path, key], 'under a key with half of a character')
    isWhole = checkValue(item, refuse, [...path, key]) && isWhole
  }
  return isWhole
}

export function entriesOf(value: unknown[] | Container): Iterable<[string | number, unknown]> {
  return Array.isArray(value) ? value.entries() : Object.entries(value)
}

export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  if (a instanceof Uint8Array && b instanceof Uint8Array) return equalBytes(a, b)
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => isSame(item, b[i]))
  if (isMap(a) && isMap(b)) {
    const keys = Object.keys(a)
    return keys.length === Object.keys(b).length && keys.every((key) => isSame(a[key], b[key]))
  }
  const [one, other] = [scalarOf(a), scalarOf(b)]
  return one !== undefined && one[1] === other?.[1] && Object.is(one[0], other[0])
}

export function emptyOf(type: string): string | Record<string, never> | never[] {
  if (type === 'text') return ''
  return type === 'list' ? [] : {}
}

function isSmallInteger(value: unknown): boolean {
  return Number.isInteger(value) && Math.abs(value as number) < Number.MAX_SAFE_INTEGER
}

function describe(value: unknown): string {
  if (value === undefined) return 'undefined'
  return typeof value === 'object' ? `a ${Object.prototype.toString.call(value).slice(8, -1)}` : `a ${typeof value}`
}
