/** Checks for values that come from callers and from JSON. */
import { invalidArgument } from '@skep/errors/internal'

export function fieldsOf(name: string, value: unknown): Record<string, unknown> {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>
  throw invalidArgument(name, 'an object', value)
}

/** The contract keeps amounts in 256 bits. */
export function checkAmount(name: string, value: unknown): bigint {
  if (typeof value === 'bigint' && BigInt.asUintN(256, value) === value) return value
  throw invalidArgument(name, 'a bigint from 0n up to 2n ** 256n', value)
}

/** Reads an amount in PLUR from decimal text, which is how JSON carries one. */
export function parseAmount(name: string, text: unknown): bigint {
  if (typeof text === 'string' && /^\d{1,77}$/.test(text)) return BigInt(text)
  throw invalidArgument(name, 'a whole number of PLUR in decimal digits', text)
}
