/**
 * Keccak-256 of two short messages at once: each 128-bit vector holds the same lane of two states.
 *
 * The states stay in memory, and each round reads one copy and writes another. Twenty-five lanes do not fit in the
 * sixteen vector registers of x86-64, and going through memory a row at a time is faster than the compiler's spills.
 */
import {
  assemble,
  type Code,
  call,
  doWhile,
  I32,
  i32,
  i64,
  i64x2,
  type Local,
  type Procedure,
  Scope,
  V128,
  v128,
  when,
} from './assembler.js'
import { ROUNDS, rotationOffsets, roundConstants } from './constants.js'

const VECTOR = 16
const STATE_SIZE = 25 * VECTOR
/** Keccak-256 absorbs 17 lanes, or 136 bytes, at a time. */
const RATE_LANES = 17

// Memory: the round constants, the state, its other copy, then the caller's messages.
const STATE = ROUNDS * VECTOR
export const WORKSPACE: number = STATE + 2 * STATE_SIZE
const PAGES = 2

const PERMUTE = 0
const FIVE = [0, 1, 2, 3, 4]

export function generateKernel(): Uint8Array<ArrayBuffer> {
  const data = new DataView(new ArrayBuffer(ROUNDS * VECTOR))
  roundConstants().forEach((constant, round) => {
    data.setBigUint64(round * VECTOR, constant, true)
    data.setBigUint64(round * VECTOR + 8, constant, true)
  })
  return assemble({ procedures: [permute(), hash()], pages: PAGES, data: new Uint8Array(data.buffer) })
}

/**
 * Keccak-f[1600] on the state. The number of rounds is even, so the result ends in the copy where it began. The last round
 * makes only the four lanes of a digest.
 */
function permute(): Procedure {
  const scope = new Scope()
  const [from, to, round] = [scope.local(I32), scope.local(I32), scope.local(I32)]
  const result = scope.local(V128)
  const parity = row(scope)
  const theta = row(scope)
  const moved = row(scope)
  const offsets = rotationOffsets()
  const read = (x: number, y: number): Code => loadLane(from.get, x + 5 * y)

  const addToParity = (x: number, y: number, lane: Code): Code =>
    parity(x).set(y === 0 ? lane : v128.xor(parity(x).get, lane))

  // θ, ρ and π: lane x of the new row y comes from column x + 3y of the old row x.
  const move = (x: number, y: number): Code => {
    const column = (x + 3 * y) % 5
    return [
      moved(x).set(v128.xor(read(column, x), theta(column).get)),
      moved(x).set(rotateLeft(moved(x), offsets[column + 5 * x] as number)),
    ]
  }

  // χ and ι. The next round's parities are summed while the lanes are still in registers.
  const mix = (x: number, y: number): Code => {
    const lane = v128.xor(moved(x).get, v128.andNot(moved(x + 2).get, moved(x + 1).get))
    return [
      result.set(x === 0 && y === 0 ? v128.xor(lane, v128.load(round.get, 0)) : lane),
      addToParity(x, y, result.get),
      storeLane(to.get, x + 5 * y, result.get),
    ]
  }

  const begin = [
    to.set(i32.sub(i32.const(STATE_SIZE), from.get)),
    FIVE.map((x) => theta(x).set(v128.xor(parity(x + 4).get, rotateLeft(parity(x + 1), 1)))),
  ]
  const body = [
    FIVE.map((x) => FIVE.map((y) => addToParity(x, y, read(x, y)))),
    doWhile(
      [
        begin,
        FIVE.map((y) => [FIVE.map((x) => move(x, y)), FIVE.map((x) => mix(x, y))]),
        from.set(to.get),
        increase(round, i32.const(VECTOR)),
      ],
      i32.lessThan(round.get, i32.const((ROUNDS - 1) * VECTOR)),
    ),
    begin,
    FIVE.map((x) => move(x, 0)),
    range(4).map((x) => mix(x, 0)),
  ]
  return { scope, body }
}

/** `hash(input, count, length)` replaces messages by their digests, as `Kernel.hash` in @skep/keccak describes. */
function hash(): Procedure {
  const scope = new Scope()
  const input = scope.parameter(I32)
  const count = scope.parameter(I32)
  const length = scope.parameter(I32)
  const output = scope.local(I32)
  /** How many bytes of each message are in the state. */
  const absorbed = scope.local(I32)
  const first = i32.const(0)

  const wholeLanesRemain = i32.lessThan(absorbed.get, i32.and(length.get, i32.const(-8)))
  const source = i32.add(input.get, absorbed.get)
  const nextLanes = v128.loadHalves(source, i32.add(source, length.get))
  const target = i32.shl(absorbed.get, i32.const(1))
  // Padding is a one bit right after the message, and another at the end of the block.
  const firstBit = i64.shl(i64.const(1), i64.fromI32(i32.shl(length.get, i32.const(3))))
  const lastBit = i64.shl(i64.const(1), i64.const(63))
  const lastLanes = v128.and(nextLanes, i64x2.splat(i64.sub(firstBit, i64.const(1))))

  const absorb = [
    range(25).map((lane) => storeLane(first, lane, i64x2.splat(i64.const(0)))),
    absorbed.set(i32.const(0)),
    when(
      wholeLanesRemain,
      doWhile([storeLane(target, 0, nextLanes), increase(absorbed, i32.const(8))], wholeLanesRemain),
    ),
    storeLane(target, 0, v128.or(lastLanes, i64x2.splat(firstBit))),
    storeLane(first, RATE_LANES - 1, v128.or(loadLane(first, RATE_LANES - 1), i64x2.splat(lastBit))),
  ]

  // A digest is the first four lanes of one half of the vectors.
  const squeeze = [0, 1].map((half) => {
    const bytes = range(16).map((i) => 8 * half + (i < 8 ? i : i + 8))
    return [0, 2].map((lane) =>
      v128.store(
        output.get,
        32 * half + 8 * lane,
        v128.shuffle(loadLane(first, lane), loadLane(first, lane + 1), bytes),
      ),
    )
  })

  const advance = [
    increase(input, i32.add(length.get, length.get)),
    increase(output, i32.const(64)),
    increase(count, i32.const(-2)),
  ]
  const body = [
    output.set(input.get),
    doWhile([absorb, call(PERMUTE), squeeze, advance], i32.lessThan(i32.const(0), count.get)),
  ]
  return { scope, body, exportAs: 'hash' }
}

/** Five vector variables, indexed modulo 5. */
function row(scope: Scope): (x: number) => Local {
  const locals = FIVE.map(() => scope.local(V128))
  return (x) => locals[x % 5] as Local
}

/** WebAssembly has no vector rotation. An addition shifts by one, and processors have more adders than shifters. */
function rotateLeft({ get }: Local, bits: number): Code {
  if (bits === 0) return get
  return v128.or(bits === 1 ? i64x2.add(get, get) : i64x2.shl(get, bits), i64x2.shr(get, 64 - bits))
}

function loadLane(offset: Code, lane: number): Code {
  return v128.load(offset, STATE + lane * VECTOR)
}

function storeLane(offset: Code, lane: number, value: Code): Code {
  return v128.store(offset, STATE + lane * VECTOR, value)
}

function increase(variable: Local, amount: Code): Code {
  return variable.set(i32.add(variable.get, amount))
}

function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i)
}
