export interface Random {
  /** An integer from 0 to `bound - 1`. */
  int(bound: number): number
  pick<T>(items: readonly T[]): T
  bytes(length: number): Uint8Array
}

/** A repeatable generator: a Weyl sequence through MurmurHash3's finaliser. */
export function seededRandom(seed: number): Random {
  let state = Math.imul(seed, 0x2c1b3c6d)
  const next = (): number => {
    state = (state + 0x9e3779b9) | 0
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return (mixed ^ (mixed >>> 16)) >>> 0
  }
  const int = (bound: number): number => Math.floor((next() / 2 ** 32) * bound)
  return {
    int,
    pick: <T>(items: readonly T[]): T => items[int(items.length)] as T,
    bytes: (length) => new Uint8Array(new Uint32Array(Math.ceil(length / 4)).map(next).buffer, 0, length),
  }
}

/** `length` bytes where byte i is `i % modulus`. Bee's vectors use 255, and Swarm 0.5's use 251. */
export function pattern(length: number, modulus = 255): Uint8Array {
  const bytes = new Uint8Array(length)
  for (let i = 0; i < length; i++) bytes[i] = i % modulus
  return bytes
}

/** Makes `Math.random` and `crypto.getRandomValues` repeatable, until the function that it returns is called. */
export function seedRandomness(random: Random): () => void {
  const saved = { random: Math.random, values: crypto.getRandomValues }
  Math.random = () => random.int(2 ** 32) / 2 ** 32
  crypto.getRandomValues = (array) => {
    const { buffer, byteOffset, byteLength } = array as ArrayBufferView
    new Uint8Array(buffer, byteOffset, byteLength).set(random.bytes(byteLength))
    return array
  }
  return () => {
    Math.random = saved.random
    crypto.getRandomValues = saved.values
  }
}
