/** The fields that the formats of spaces are made of. docs/formats/spaces.md describes them. */
import { unsupportedVersion } from '@skep/errors'
import { concatBytes, decodeUtf8, encodeUtf8, fromHex, toHex } from '@skep/hex'
import { encodeFields, type Field, FieldReader } from '@skep/internal/fields'

export { type Field, struct } from '@skep/internal/fields'

const VERSION = 1

export const uint: Field<number> = {
  write: (value, parts) => void parts.push(encodeFields([value])),
  read: (reader) => reader.uint(),
}

export const bytes: Field<Uint8Array> = {
  write: (value, parts) => void parts.push(encodeFields([value.length]), value),
  read: (reader) => reader.bytes(),
}

export const text: Field<string> = mapped(bytes, encodeUtf8, (value) => decodeUtf8(value))
export const flag: Field<boolean> = oneOf([false, true])
/** 32 bytes, as hex. */
export const hash: Field<string> = mapped(fixed(32), fromHex, toHex)
/** 20 bytes, as `0x` and hex. */
export const address: Field<string> = mapped(fixed(20), fromHex, (value) => `0x${toHex(value)}`)
/** That of an encrypted blob. */
export const reference: Field<string> = mapped(fixed(64), fromHex, toHex)

export function fixed(length: number): Field<Uint8Array> {
  return { write: (value, parts) => void parts.push(value), read: (reader) => reader.raw(length) }
}

export function mapped<S, T>(field: Field<S>, to: (value: T) => S, from: (value: S) => T): Field<T> {
  return { write: (value, parts) => field.write(to(value), parts), read: (reader) => from(field.read(reader)) }
}

/** The place of a value among its choices. */
export function oneOf<const T>(choices: readonly T[]): Field<T> {
  return {
    write: (value, parts) => uint.write(choices.indexOf(value), parts),
    read(reader) {
      const choice = choices[reader.uint()]
      if (choice === undefined) throw reader.malformed('has an unknown choice')
      return choice
    },
  }
}

export function optional<T>(field: Field<T>): Field<T | undefined> {
  return {
    write(value, parts) {
      flag.write(value !== undefined, parts)
      if (value !== undefined) field.write(value, parts)
    },
    read: (reader) => (flag.read(reader) ? field.read(reader) : undefined),
  }
}

/** No item is empty, so a count that is too high runs into the end of the bytes. */
export function list<T>(field: Field<T>): Field<readonly T[]> {
  return {
    write(values, parts) {
      uint.write(values.length, parts)
      for (const value of values) field.write(value, parts)
    },
    read(reader) {
      const values: T[] = []
      for (let left = reader.uint(); left > 0; left--) values.push(field.read(reader))
      return values
    },
  }
}

/** A value after the version of its format. */
export function encode<T>(field: Field<T>, value: T): Uint8Array {
  const parts = [Uint8Array.of(VERSION)]
  field.write(value, parts)
  return concatBytes(parts)
}

/** @param what - What errors call it, without an article. */
export function decode<T>(field: Field<T>, source: Uint8Array, what: string): T {
  const reader = new FieldReader(source, `The ${what}`)
  const version = reader.uint()
  if (version !== VERSION) throw unsupportedVersion(what, version, VERSION)
  const value = field.read(reader)
  reader.finish()
  return value
}
