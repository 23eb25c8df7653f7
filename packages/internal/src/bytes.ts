import { invalidArgument } from '@skep/errors/internal'

/** Refuses all but a `Uint8Array` of `min` to `max` bytes (just `min` by default). Never quotes text, which may be a key. */
export function checkSize(name: string, bytes: Uint8Array, min: number, max: number = min): void {
  if (bytes instanceof Uint8Array && bytes.length >= min && bytes.length <= max) return
  const size = max === Number.POSITIVE_INFINITY ? '' : ` of ${min === max ? min : `${min} to ${max}`} bytes`
  throw invalidArgument(name, `a Uint8Array${size}`, typeof bytes === 'string' ? 'text' : bytes)
}

/** A `DataView` of exactly the range that `bytes` covers. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}

/** Orders text by its code units, whatever the locale. For hex in one case, that is the order of its bytes. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}

const POOL_SIZE = 64 << 10
let pool = /* @__PURE__ */ new ArrayBuffer(0)
let poolUsed = 0

/**
 * Zeros for short-lived use. A small array is a view of a shared buffer, which is several times quicker to make, so do
 * not keep it for long or hand its `buffer` to anyone.
 */
export function allocateBytes(length: number): Uint8Array<ArrayBuffer> {
  if (length > POOL_SIZE / 8) return new Uint8Array(length)
  if (poolUsed + length > pool.byteLength) [pool, poolUsed] = [new ArrayBuffer(POOL_SIZE), 0]
  poolUsed += length
  return new Uint8Array(pool, poolUsed - length, length)
}
