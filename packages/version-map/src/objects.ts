/** Objects, their hashes and their IDs. None of this needs a store. */
import { sha256 } from '@noble/hashes/sha2.js'
import { SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeUtf8, encodeUtf8, type HexInput, normalizeHex, toHex } from '@skep/hex'
import { canonicalJson } from '@skep/structure'
import { isRecord } from '@skep/structure/internal'

/** JSON that names its type. Any value in it that is 64 lower-case hex digits refers to the object or ID with that hash. */
export interface TypedObject {
  type: string
}

/** An object that names its type as ONE does. */
export interface OneObject {
  $type$: string
}

/** What a map of `T` takes. Unless it has a type of its own, that is any object with a `type` or a `$type$`. */
export type ObjectInput<T> = T | (string extends keyof T ? OneObject & Record<string, unknown> : never)

/** What objects are unless a map is given a type of its own. */
export type AnyObject = TypedObject & Record<string, unknown>

/** For each versioned type, the properties that identify an object of it, as in `{ note: ['title'] }`. */
export type IdProperties = Readonly<Record<string, readonly string[]>>

/** The type of bytes that are not an object. */
export const BLOB = 'BLOB'
export const LARGEST_OBJECT: number = 16 << 20
const DEEPEST = 64
const LONGEST_TYPE = 128
const MOST_REFERENCES = 10_000
/** Keeps an ID hash apart from the hash of a version that has nothing but its ID properties. */
const ID_PREFIX = 'id:'

/** An object as it was when it was given, whatever becomes of the caller's. */
export interface EncodedObject {
  type: string
  hash: string
  bytes: Uint8Array
  references: string[]
}

/** The SHA-256 of the object's canonical JSON. */
export function calculateHash<T extends TypedObject | OneObject>(object: T): string {
  return encodeObject(object).hash
}

/** The hash that all versions of an object share. Properties other than its type and its ID properties are ignored. */
export function calculateIdHash<T extends TypedObject | OneObject>(object: T, types: IdProperties): string {
  const type = typeOf(object, types)
  const properties = Object.hasOwn(types, type) ? types[type] : undefined
  if (properties === undefined) {
    throw new SkepError('INVALID_ARGUMENT', `It is not known what identifies an object of the type "${type}".`, {
      fix: `Name its ID properties, as in types: { ${JSON.stringify(type)}: ['id'] }.`,
    })
  }
  const given = new Map(Object.entries(object))
  const id = properties.map((property) => {
    if (given.get(property) !== undefined) return [property, given.get(property)]
    throw new SkepError('INVALID_ARGUMENT', `The ${type} has no "${property}", which is one of its ID properties.`)
  })
  // Either spelling gives the same ID, unless `type` is a property like any other.
  const named = properties.includes('type') && given.get('type') !== type ? '$type$' : 'type'
  return hashOf(encodeUtf8(ID_PREFIX + canonicalJson(Object.fromEntries([[named, type], ...id]), type, DEEPEST)))
}

export function encodeObject(object: TypedObject | OneObject, types: IdProperties = {}): EncodedObject {
  const type = typeOf(object, types)
  const text = canonicalJson(object, type, DEEPEST)
  const bytes = encodeUtf8(text)
  checkLimit('size of an object in a version map', bytes.length, LARGEST_OBJECT)
  const references = [...new Set(referencesIn(JSON.parse(text)))]
  checkLimit('number of hashes that one object refers to', references.length, MOST_REFERENCES)
  return { type, hash: hashOf(bytes), bytes, references }
}

export function decodeObject(bytes: Uint8Array, hash: string): TypedObject {
  try {
    const object = JSON.parse(decodeUtf8(bytes))
    // Encoding applies the limits, and shows that no other text could have been meant by the hash.
    if (encodeObject(object).hash === hash) return object
  } catch {
    // Reported below, like any other bytes that are no object.
  }
  throw new SkepError('MALFORMED', `The object ${hash} is not canonical JSON with a type.`, { details: { hash } })
}

export function hashOf(bytes: Uint8Array): string {
  return toHex(sha256(bytes))
}

export function parseHash(hash: HexInput, name = 'The hash'): string {
  return normalizeHex(hash, { name, length: 32 })
}

export function checkTypes(types: IdProperties): IdProperties {
  const isNames = (value: unknown): boolean => Array.isArray(value) && value.every((name) => typeof name === 'string')
  if (isRecord(types) && Object.values(types).every(isNames)) return structuredClone(types)
  throw invalidArgument('types', "each type's ID properties, such as { note: ['title'] }", types)
}

export function checkType(type: unknown): string {
  if (typeof type !== 'string' || !/^[^\p{Cc}\p{Cs}]+$/u.test(type))
    throw invalidArgument("An object's type", 'a name such as "note"', type)
  checkLimit("length of an object's type", encodeUtf8(type).length, LONGEST_TYPE)
  return type
}

/** Of an object that has both, `type` counts, unless that is no name or only `$type$` is among the `types`. */
function typeOf(object: TypedObject | OneObject, types: IdProperties): string {
  if (!isRecord(object)) throw invalidArgument('The object', 'a plain object with a type', object)
  const { type, $type$ = type } = object as Record<string, unknown>
  const isKnown = (name: unknown): boolean => typeof name === 'string' && Object.hasOwn(types, name)
  const name = typeof type !== 'string' || (isKnown($type$) && !isKnown(type)) ? $type$ : type
  if (name === BLOB) throw invalidArgument("An object's type", 'other than that of blobs', BLOB)
  return checkType(name)
}

function referencesIn(value: unknown): string[] {
  if (typeof value === 'string') return /^[0-9a-f]{64}$/.test(value) ? [value] : []
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(referencesIn) : []
}
