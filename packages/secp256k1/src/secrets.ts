import { SkepError } from '@skep/errors'
import { fromHex, type HexInput, type HexOptions } from '@skep/hex'

/** As `invalidArgument`, but names only the type of what was received. */
export function invalidSecret(name: string, expected: string, received: unknown): SkepError {
  const type = received === null ? 'null' : typeof received
  return new SkepError('INVALID_ARGUMENT', `${name} must be ${expected}, but has type ${type}.`)
}

/** As `fromHex`, which would print a key that was given as a number. */
export function parseSecret(secret: HexInput, options: HexOptions & { name: string }): Uint8Array {
  if (typeof secret === 'string' || secret instanceof Uint8Array) return fromHex(secret, options)
  throw invalidSecret(options.name, 'hex or bytes', secret)
}
