import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes, decodeUtf8, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import type { Field } from '@skep/internal/fields'

export function malformed(problem: string): SkepError {
  return new SkepError('MALFORMED', `The peer broke the sync protocol: ${problem}.`)
}

/** An unsigned big-endian integer. */
export function uint(size: number): Field<number> {
  return {
    write(value, pieces) {
      const bytes = new Uint8Array(size)
      for (let i = size - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / 256)) bytes[i] = rest % 256
      pieces.push(bytes)
    },
    read: (from) => from.raw(size).reduce((value, byte) => value * 256 + byte, 0),
  }
}

export function flag(): Field<boolean> {
  return {
    write: (value, pieces) => void pieces.push(Uint8Array.of(value ? 1 : 0)),
    read(from) {
      const [byte] = from.raw(1)
      if (byte !== 0 && byte !== 1) throw malformed('a flag is neither 0 nor 1')
      return byte === 1
    },
  }
}

export function hex(size: number): Field<string> {
  return { write: (value, pieces) => void pieces.push(fromHex(value)), read: (from) => toHex(from.raw(size)) }
}

/** Bytes behind their length. `name` is that of the limit. */
export function bytes(name: string, limit: number): Field<Uint8Array> {
  const length = count(name, limit)
  return {
    write(value, pieces) {
      length.write(value.length, pieces)
      pieces.push(value)
    },
    read: (from) => from.raw(length.read(from)),
  }
}

export function text(name: string, limit: number): Field<string> {
  const raw = bytes(name, limit)
  return {
    write: (value, pieces) => raw.write(encodeUtf8(value), pieces),
    read: (from) => decodeUtf8(raw.read(from), 'Text from the peer'),
  }
}

export function list<T>(name: string, limit: number, item: Field<T>): Field<readonly T[]> {
  const length = count(name, limit)
  return {
    write(values, pieces) {
      length.write(values.length, pieces)
      for (const value of values) item.write(value, pieces)
    },
    read: (from) => Array.from({ length: length.read(from) }, () => item.read(from)),
  }
}

/** Two bytes that may not exceed `limit`. */
export function count(name: string, limit: number): Field<number> {
  const number = uint(2)
  return {
    write(value, pieces) {
      checkLimit(name, value, limit)
      number.write(value, pieces)
    },
    read(from) {
      const value = number.read(from)
      checkLimit(name, value, limit)
      return value
    },
  }
}

export const LENGTH_SIZE = 4

/** Joins `pieces` behind their total length. */
export function toFrame(pieces: readonly Uint8Array[]): Uint8Array {
  const frame = concatBytes([new Uint8Array(LENGTH_SIZE), ...pieces])
  viewOf(frame).setUint32(0, frame.length - LENGTH_SIZE)
  return frame
}

const violations = /* @__PURE__ */ new WeakSet<object>()

/** Marks an error as this peer's own fault. Thrown within an exchange, it ends the whole connection. */
export function violation<E extends Error>(error: E): E {
  violations.add(error)
  return error
}

/** True once for each mark, so that the error can travel on without being held against anyone else. */
export function takeViolation(error: unknown): boolean {
  return violations.delete(error as object)
}
