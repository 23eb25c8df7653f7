/** The fields that the formats of spaces are made of. docs/formats/spaces.md describes them. */
import { unsupportedVersion } from '@skep/errors'
import { concatBytes, decodeUtf8, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { encodeFields, FieldReader } from '@skep/internal/fields'

/** Writes one kind of value, and reads it back. */
export interface Codec<T> {
  write(value: T, parts: Uint8Array[]): void
  read(reader: FieldReader): T
}

const VERSION = 1

export const uint: Codec<number> = {
  write: (value, parts) => void parts.push(encodeFields([value])),
  read: (reader) => reader.uint(),
}

export const bytes: Codec<Uint8Array> = {
  write: (value, parts) => void parts.push(encodeFields([value.length]), value),
  read: (reader) => reader.bytes(),
}

export const text: Codec<string> = mapped(bytes, encodeUtf8, (value) => decodeUtf8(value))
export const flag: Codec<boolean> = oneOf([false, true])
/** 32 bytes, as hex. */
export const hash: Codec<string> = mapped(fixed(32), fromHex, toHex)
/** 20 bytes, as `0x` and hex. */
export const address: Codec<string> = mapped(fixed(20), fromHex, (value) => `0x${toHex(value)}`)
/** That of an encrypted blob. */
export const reference: Codec<string> = mapped(fixed(64), fromHex, toHex)

export function fixed(length: number): Codec<Uint8Array> {
  return { write: (value, parts) => void parts.push(value), read: (reader) => reader.raw(length) }
}

export function mapped<S, T>(codec: Codec<S>, to: (value: T) => S, from: (value: S) => T): Codec<T> {
  return { write: (value, parts) => codec.write(to(value), parts), read: (reader) => from(codec.read(reader)) }
}

/** The place of a value among its choices. */
export function oneOf<const T>(choices: readonly T[]): Codec<T> {
  return {
    write: (value, parts) => uint.write(choices.indexOf(value), parts),
    read(reader) {
      const choice = choices[reader.uint()]
      if (choice === undefined) throw reader.malformed('has an unknown choice')
      return choice
    },
  }
}

export function optional<T>(codec: Codec<T>): Codec<T | undefined> {
  return {
    write(value, parts) {
      flag.write(value !== undefined, parts)
      if (value !== undefined) codec.write(value, parts)
    },
    read: (reader) => (flag.read(reader) ? codec.read(reader) : undefined),
  }
}

/** No item is empty, so a count that is too high runs into the end of the bytes. */
export function list<T>(codec: Codec<T>): Codec<readonly T[]> {
  return {
    write(values, parts) {
      uint.write(values.length, parts)
      for (const value of values) codec.write(value, parts)
    },
    read(reader) {
      const values: T[] = []
      for (let left = reader.uint(); left > 0; left--) values.push(codec.read(reader))
      return values
    },
  }
}

/** The fields in the order in which they are given here. */
export function struct<T>(fields: { [K in keyof Required<T>]: Codec<T[K]> }): Codec<T> {
  const keys = Object.keys(fields) as (keyof T)[]
  return {
    write(value, parts) {
      for (const key of keys) fields[key].write(value[key], parts)
    },
    read(reader) {
      const value = {} as T
      for (const key of keys) value[key] = fields[key].read(reader)
      return value
    },
  }
}

/** A value after the version of its format. */
export function encode<T>(codec: Codec<T>, value: T): Uint8Array {
  const parts = [Uint8Array.of(VERSION)]
  codec.write(value, parts)
  return concatBytes(parts)
}

/** @param what - What errors call it, without an article. */
export function decode<T>(codec: Codec<T>, source: Uint8Array, what: string): T {
  const reader = new FieldReader(source, `The ${what}`)
  const version = reader.uint()
  if (version !== VERSION) throw unsupportedVersion(what, version, VERSION)
  const value = codec.read(reader)
  reader.finish()
  return value
}
