import { concatBytes, encodeUtf8 } from '@skep/hex'
import type { Random } from '@skep/testing/data'

type Mutation = (bytes: Uint8Array, at: number, random: Random) => Uint8Array

const EDGES = [0, 1, 2, 31, 32, 33, 64, 127, 128, 255, 256, 4095, 4096, 4097, 2 ** 16, 2 ** 31, 2 ** 32 - 1, 2 ** 53]
const WORDS = ['\0', '\r\n', '\ufeff', '"', ',', '/', '../', '%', '%ff', '-', '0x', 'é', '😀', ' '.repeat(3000)]
const DEEP = 20_000
/** JSON that is easy to mistake for something else. */
const VALUES = [
  ...['null', 'true', '""', '[]', '{}', '[null]', '[[]]', '-1', '0.5', '1e999', '1e18', '"-1"', '"zz"', '"\\ud800"'],
  ...[
    '"__proto__"',
    '"constructor"',
    '{"toString":1}',
    '[{"toString":1,"valueOf":1}]',
    '{"length":1e9}',
    '{"__proto__":1}',
  ],
  `"${'a'.repeat(2000)}"`,
]

const MUTATIONS: Mutation[] = [
  (bytes, at, random) => splice(bytes, at, 1, [(bytes[at] ?? 0) ^ (1 << random.int(8))]),
  (bytes, at, random) => splice(bytes, at, 1, [(bytes[at] ?? 0) + random.pick([-1, 1])]),
  (bytes, at, random) => splice(bytes, at, 1, [random.pick([0, 1, 2, 32, 64, 127, 128, 255])]),
  (bytes, at, random) => overwrite(bytes, at, integer(random)),
  (bytes, at, random) => overwrite(bytes, at, Array(1 + random.int(9)).fill(255)),
  (bytes, at, random) => splice(bytes, at, 1 + random.int(40), []),
  (bytes, at, random) => splice(bytes, at, 0, random.bytes(1 + random.int(40))),
  (bytes, at, random) => splice(bytes, at, 0, encodeUtf8(random.pick(WORDS))),
  (bytes, at, random) => splice(bytes, at, 0, slice(bytes, random)),
  (bytes, at, random) => overwrite(bytes, at, slice(bytes, random)),
  (bytes, at) => bytes.slice(0, at),
  (bytes, _, random) => replaceNumber(bytes, random),
]

/** A few changes to valid bytes. In JSON, most of them swap a value, so that what reads the fields is reached. */
export function mutate(valid: Uint8Array, random: Random): Uint8Array {
  let bytes = valid
  for (let count = random.pick([1, 1, 1, 2, 4]); count > 0; count--) {
    // Headers are at the start, and have most of the structure.
    const at = random.int(random.int(3) === 0 ? Math.min(bytes.length, 80) : bytes.length)
    bytes = (random.int(4) > 0 && replaceValue(bytes, random)) || random.pick(MUTATIONS)(bytes, at, random)
  }
  return bytes
}

export function mutateText(valid: string, random: Random): string {
  return new TextDecoder().decode(mutate(encodeUtf8(valid), random))
}

/** Replaces or removes one value, or gives `undefined` if `bytes` are not JSON. */
function replaceValue(bytes: Uint8Array, random: Random): Uint8Array | undefined {
  const hole = '\0hole'
  try {
    const [text, values] = [new TextDecoder().decode(bytes), [] as unknown[]]
    JSON.parse(text, (_, value) => values.push(value))
    const chosen = random.int(values.length)
    let seen = 0
    const marked = JSON.parse(text, (_, value) => (seen++ !== chosen ? value : random.int(8) > 0 ? hole : undefined))
    const value =
      random.int(16) === 0
        ? '['.repeat(DEEP) + ']'.repeat(DEEP)
        : random.pick(random.int(5) > 0 ? VALUES : EDGES.map(String))
    return encodeUtf8(JSON.stringify(marked ?? null).replace(JSON.stringify(hole), value))
  } catch {
    return undefined
  }
}

function replaceNumber(bytes: Uint8Array, random: Random): Uint8Array {
  const numbers = [...Buffer.from(bytes).toString('latin1').matchAll(/\d+/g)]
  const match = numbers[random.int(numbers.length)]
  const number = random.pick([...EDGES, -1, 1e21, '9'.repeat(40)])
  return match ? splice(bytes, match.index, match[0].length, encodeUtf8(String(number))) : bytes
}

function integer(random: Random): Uint8Array {
  const bytes = new Uint8Array(BigUint64Array.of(BigInt(random.pick(EDGES))).buffer, 0, random.pick([2, 4, 8]))
  return random.int(2) === 0 ? bytes : bytes.reverse()
}

function slice(bytes: Uint8Array, random: Random): Uint8Array {
  const from = random.int(bytes.length)
  return bytes.slice(from, from + 1 + random.int(100))
}

function overwrite(bytes: Uint8Array, at: number, piece: ArrayLike<number>): Uint8Array {
  return splice(bytes, at, piece.length, piece)
}

function splice(bytes: Uint8Array, at: number, removed: number, piece: ArrayLike<number>): Uint8Array {
  return concatBytes([bytes.subarray(0, at), Uint8Array.from(piece), bytes.subarray(at + removed)])
}
