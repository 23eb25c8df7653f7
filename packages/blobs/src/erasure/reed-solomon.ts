/**
 * Reed-Solomon over GF(256). Bee's Vandermonde code makes each byte of shard `n` the value at `n` of the polynomial
 * through the data shards, so making parities and recovering data are both interpolation.
 */

export interface Shard {
  /** Data shards count from 0, and parities follow them. */
  index: number
  /** Bytes that it lacks at the end are zeros. */
  data: Uint8Array
}

const POLYNOMIAL = 0x11d
const ORDER = 255
/** One 32-bit word carries a byte of each of four results. */
const LANES = 4

const { powers, logarithms } = /* @__PURE__ */ fieldTables()

/** The shards at `wanted`, each of `size` bytes, from exactly as many others as there are data shards. */
export function interpolate(known: readonly Shard[], wanted: readonly number[], size: number): Uint8Array[] {
  /** The logarithm of the product of the distances from `point` to every other known one. */
  const spread = (point: number): number =>
    known.reduce((sum, { index }) => (index === point ? sum : sum + log(index ^ point)), 0) % ORDER
  const spreads = known.map(({ index }) => spread(index))
  const products = new Int32Array(256)
  const results: Uint8Array[] = []

  for (let first = 0; first < wanted.length; first += LANES) {
    const points = wanted.slice(first, first + LANES).map((point) => ({ point, spread: spread(point) }))
    const sums = new Int32Array(size)
    known.forEach(({ index, data }, i) => {
      const weights = points.map(
        ({ point, spread }) => spread + 2 * ORDER - log(point ^ index) - (spreads[i] as number),
      )
      fillProducts(products, weights)
      for (let at = 0; at < data.length; at++)
        sums[at] = (sums[at] as number) ^ (products[data[at] as number] as number)
    })
    for (let lane = 0; lane < points.length; lane++) {
      const shard = new Uint8Array(size)
      for (let at = 0; at < size; at++) shard[at] = (sums[at] as number) >> (8 * lane)
      results.push(shard)
    }
  }
  return results
}

/** Every byte times each of the weights, which are given as logarithms. Multiplying is linear, so eight bits tell all. */
function fillProducts(products: Int32Array, weights: readonly number[]): void {
  for (let bit = 0; bit < 8; bit++) {
    const word = weights.reduce(
      (sum, weight, lane) => sum | ((powers[(weight + bit) % ORDER] as number) << (8 * lane)),
      0,
    )
    for (let low = 0; low < 1 << bit; low++) products[(1 << bit) | low] = word ^ (products[low] as number)
  }
}

function log(value: number): number {
  return logarithms[value] as number
}

function fieldTables(): { powers: Uint8Array; logarithms: Uint8Array } {
  const tables = { powers: new Uint8Array(ORDER), logarithms: new Uint8Array(256) }
  for (let exponent = 0, value = 1; exponent < ORDER; exponent++) {
    tables.powers[exponent] = value
    tables.logarithms[value] = exponent
    value = (value << 1) ^ (value & 0x80 ? POLYNOMIAL : 0)
  }
  return tables
}
