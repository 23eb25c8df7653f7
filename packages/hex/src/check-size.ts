import { invalidArgument } from '@skep/errors/internal'

/** Refuses all but a `Uint8Array` of `min` to `max` bytes (just `min` by default). Never quotes text, which may be a key. */
export function checkSize(name: string, bytes: Uint8Array, min: number, max: number = min): void {
  if (bytes instanceof Uint8Array && bytes.length >= min && bytes.length <= max) return
  const size = max === Number.POSITIVE_INFINITY ? '' : ` of ${min === max ? min : `${min} to ${max}`} bytes`
  throw invalidArgument(name, `a Uint8Array${size}`, typeof bytes === 'string' ? 'text' : bytes)
}
