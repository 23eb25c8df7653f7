import { SkepError } from '@skep/errors'
import { checkLimit } from '@skep/errors/internal'
import { concatBytes, decodeUtf8, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { viewOf } from '@skep/internal/bytes'
import type { FieldReader } from '@skep/internal/fields'

/** How one kind of value is laid out. `write` appends its pieces, so that a frame is copied together only once. */
export interface Field<T> {
  write(value: T, pieces: Uint8Array[]): void
  read(from: FieldReader): T
}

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

/** Fields one after another, in the order given. */
export function record<T>(fields: { [Name in keyof T]: Field<T[Name]> }): Field<T> {
  const names = Object.keys(fields) as (keyof T)[]
  return {
    write(value, pieces) {
      for (const name of names) fields[name].write(value[name], pieces)
    },
    read(from) {
      const value = {} as T
      for (const name of names) value[name] = fields[name].read(from)
      return value
    },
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
