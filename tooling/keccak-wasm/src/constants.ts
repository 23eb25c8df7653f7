/** The constants of Keccak-f[1600], computed as FIPS 202 defines them. A lane's index is `x + 5y`. */

export const ROUNDS = 24

/** How far the ρ step rotates each lane. */
export function rotationOffsets(): number[] {
  const offsets = new Array<number>(25).fill(0)
  for (let t = 0, x = 1, y = 0; t < 24; t++, [x, y] = [y, (2 * x + 3 * y) % 5]) {
    offsets[x + 5 * y] = (((t + 1) * (t + 2)) / 2) % 64
  }
  return offsets
}

/** What the ι step adds in each round: seven bits from the shift register x⁸ + x⁶ + x⁵ + x⁴ + 1. */
export function roundConstants(): bigint[] {
  let register = 1
  return Array.from({ length: ROUNDS }, () => {
    let constant = 0n
    for (let j = 0; j < 7; j++) {
      constant |= BigInt(register & 1) << BigInt(2 ** j - 1)
      register = (register << 1) ^ (register & 0x80 ? 0x171 : 0)
    }
    return constant
  })
}
