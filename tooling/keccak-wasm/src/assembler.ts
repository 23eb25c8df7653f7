/**
 * Just enough of WebAssembly's binary format for the kernel. An instruction takes its operands as arguments, as in
 * the folded text format, so `i32.add(a.get, i32.const(8))` is `(i32.add (local.get $a) (i32.const 8))`.
 */

/** Bytes, nested as they were composed. */
export type Code = number | readonly Code[]

export const I32 = 0x7f
export const V128 = 0x7b

const END = 0x0b
const NO_RESULT = 0x40

export const i32 = {
  const: (value: number): Code => [0x41, signed(value)],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
  sub: (a: Code, b: Code): Code => [a, b, 0x6b],
  shl: (a: Code, b: Code): Code => [a, b, 0x74],
  and: (a: Code, b: Code): Code => [a, b, 0x71],
  lessThan: (a: Code, b: Code): Code => [a, b, 0x48],
}

export const i64 = {
  const: (value: number): Code => [0x42, signed(value)],
  fromI32: (a: Code): Code => [a, 0xad],
  /** The count is taken modulo 64. */
  shl: (a: Code, bits: Code): Code => [a, bits, 0x86],
  sub: (a: Code, b: Code): Code => [a, b, 0x7d],
}

export const v128 = {
  load: (address: Code, offset: number): Code => [address, simd(0x00), memoryAt(offset)],
  store: (address: Code, offset: number, value: Code): Code => [address, value, simd(0x0b), memoryAt(offset)],
  /** Eight bytes from each of two addresses. */
  loadHalves: (low: Code, high: Code): Code => [high, low, simd(0x5d), memoryAt(0), simd(0x57), memoryAt(0), 1],
  /** Picks 16 of the 32 bytes of `a ‖ b`. */
  shuffle: (a: Code, b: Code, bytes: readonly number[]): Code => [a, b, simd(0x0d), bytes],
  and: (a: Code, b: Code): Code => [a, b, simd(0x4e)],
  /** `a & ~b` */
  andNot: (a: Code, b: Code): Code => [a, b, simd(0x4f)],
  or: (a: Code, b: Code): Code => [a, b, simd(0x50)],
  xor: (a: Code, b: Code): Code => [a, b, simd(0x51)],
}

export const i64x2 = {
  splat: (a: Code): Code => [a, simd(0x12)],
  shl: (a: Code, bits: number): Code => [a, i32.const(bits), simd(0xcb)],
  shr: (a: Code, bits: number): Code => [a, i32.const(bits), simd(0xcd)],
  add: (a: Code, b: Code): Code => [a, b, simd(0xce)],
}

export function call(functionIndex: number): Code {
  return [0x10, unsigned(functionIndex)]
}

/** `do { body } while (condition)` */
export function doWhile(body: Code, condition: Code): Code {
  return [0x03, NO_RESULT, body, condition, 0x0d, 0, END]
}

/** `if (condition) { body }` */
export function when(condition: Code, body: Code): Code {
  return [condition, 0x04, NO_RESULT, body, END]
}

export interface Local {
  readonly get: Code
  set(value: Code): Code
}

/** The variables of one function. Declare its parameters first. */
export class Scope {
  readonly parameters: number[] = []
  readonly locals: number[] = []

  parameter(type: number): Local {
    return variable(this.parameters.push(type) - 1)
  }

  /** It starts as zero. */
  local(type: number): Local {
    return variable(this.parameters.length + this.locals.push(type) - 1)
  }
}

/** A function without a result. */
export interface Procedure {
  scope: Scope
  body: Code
  exportAs?: string
}

/** A module with no imports that exports its `memory`, which starts with `data` and cannot grow. */
export function assemble(module: {
  procedures: Procedure[]
  pages: number
  data: Uint8Array
}): Uint8Array<ArrayBuffer> {
  const { procedures, pages, data } = module
  const section = (id: number, entries: Code[]): Code => [id, sized(vector(entries))]
  const types = procedures.map(({ scope }) => [0x60, vector(scope.parameters), vector([])])
  const typeIndexes = procedures.map((_, index) => unsigned(index))
  const exports = procedures.flatMap(({ exportAs }, index) => (exportAs ? [[name(exportAs), 0x00, index]] : []))
  const bodies = procedures.map(({ scope, body }) => sized([vector(scope.locals.map((type) => [1, type])), body, END]))
  return Uint8Array.from(
    flatten([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // "\0asm", version 1
      section(1, types),
      section(3, typeIndexes),
      section(5, [[0x01, unsigned(pages), unsigned(pages)]]),
      section(7, [...exports, [name('memory'), 0x02, 0]]),
      section(10, bodies),
      section(11, [[0x00, i32.const(0), END, sized([...data])]]),
    ]),
  )
}

function variable(index: number): Local {
  return { get: [0x20, unsigned(index)], set: (value) => [value, 0x21, unsigned(index)] }
}

function simd(opcode: number): Code {
  return [0xfd, unsigned(opcode)]
}

/** No promise of alignment, and a constant offset. */
function memoryAt(offset: number): Code {
  return [0, unsigned(offset)]
}

function name(text: string): Code {
  return sized([...new TextEncoder().encode(text)])
}

function vector(items: readonly Code[]): Code {
  return [unsigned(items.length), items]
}

function sized(code: Code): Code {
  return vector(flatten(code))
}

function flatten(code: Code): number[] {
  return typeof code === 'number' ? [code] : code.flatMap(flatten)
}

/** LEB128 */
function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)]
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)]
}
