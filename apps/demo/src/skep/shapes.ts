/** A signature proves who wrote something, not that it has the shape that we expect. All that is read is checked. */

export const LONGEST_NAME = 60

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype
}

interface Kinds {
  string: string
  number: number
  boolean: boolean
}

/** Whether `value` is an object with these fields, as in `has(value, { text: 'string' })`. */
export function has<Shape extends Record<string, keyof Kinds>>(
  value: unknown,
  shape: Shape,
): value is { [Field in keyof Shape]: Kinds[Shape[Field]] } {
  return isRecord(value) && Object.entries(shape).every(([field, kind]) => typeof value[field] === kind)
}
