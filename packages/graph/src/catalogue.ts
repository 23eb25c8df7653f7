/** The entries of a graph's signed map. docs/formats/graph.md describes the bytes. */
import { SkepError } from '@skep/errors'
import { concatBytes, encodeUtf8, fromHex, toHex } from '@skep/hex'
import type { ReadOptions } from '@skep/store'
import type { Entry } from '@skep/tree'
import type { Snapshot } from '@skep/tree/signed'
import { ID_SIZE, idFromBytes, idToBytes } from './id.js'
import type { Story } from './story.js'

/** Where a blob is. */
export interface Listing {
  id: string
  reference: string
  /** Names the hold that keeps it, in hex. */
  token: string
}

export const TOKEN_SIZE = 12
const NOTHING = /* @__PURE__ */ new Uint8Array(0)

/** The first byte of a key, after the signed map's own 0. The last three tables are the index, which follows from the blobs. */
const TABLES = { blobs: 1, removed: 2, sources: 3, targets: 4, types: 5 } as const

/** A key, or the prefix of some. */
export function keyOf(table: keyof typeof TABLES, ...ids: string[]): Uint8Array {
  return concatBytes([Uint8Array.of(TABLES[table]), ...ids.map(idToBytes)])
}

export function typePrefix(type: string): Uint8Array {
  return concatBytes([keyOf('types'), encodeUtf8(`${type}\0`)])
}

/** The ID that ends a key, after `prefix`. `undefined` for a key that has something else there. */
export function idAfter(prefix: Uint8Array, key: Uint8Array): string | undefined {
  return key.length === prefix.length + ID_SIZE ? idFromBytes(key.subarray(prefix.length)) : undefined
}

export function isListing({ key }: { key: Uint8Array }): boolean {
  return key[0] === TABLES.blobs
}

export function listingEntry({ id, token, reference }: Listing): Entry {
  return { key: keyOf('blobs', id), value: fromHex(token + reference) }
}

export function decodeListing({ key, value }: Entry): Listing {
  const id = idAfter(keyOf('blobs'), key)
  if (id === undefined || ![32, 64].includes(value.length - TOKEN_SIZE))
    throw new SkepError('MALFORMED', `The catalogue's entry for ${id ?? 'a blob'} does not decode.`)
  return { id, token: toHex(value.subarray(0, TOKEN_SIZE)), reference: toHex(value.subarray(TOKEN_SIZE)) }
}

export async function findListing(catalogue: Snapshot, id: string, options: ReadOptions): Promise<Listing | undefined> {
  const key = keyOf('blobs', id)
  const value = await catalogue.get(key, options)
  return value && decodeListing({ key, value })
}

/**
 * Keeps a blob that was removed from coming back by way of a follower.
 * @param tokens - In a space: those of the listings that count no more, in whichever catalogue they are.
 */
export function removalEntry(id: string, tokens: Iterable<string> = []): Entry {
  return { key: keyOf('removed', id), value: fromHex([...tokens].join('')) }
}

export function removedTokens(value: Uint8Array): string[] {
  const count = Math.floor(value.length / TOKEN_SIZE)
  return Array.from({ length: count }, (_, i) => toHex(value.subarray(i * TOKEN_SIZE, (i + 1) * TOKEN_SIZE)))
}

/** The part of a story that is indexed. */
export type Links = Pick<Story, 'type' | 'rel'>

/**
 * What the index has for a story. Its type is in the value of the entry that starts its targets, so that removing it
 * takes the index alone, and works when its bytes are lost.
 */
export function indexEntries(id: string, { type, rel }: Links): Entry[] {
  const keys = rel.flatMap((target) => [keyOf('sources', target, id), keyOf('targets', id, target)])
  keys.push(concatBytes([typePrefix(type), idToBytes(id)]))
  return [...keys.map((key) => ({ key, value: NOTHING })), { key: keyOf('targets', id), value: encodeUtf8(type) }]
}

/** What the index says of a blob, or `undefined` if it is not a story. */
export async function findLinks(catalogue: Snapshot, id: string, options: ReadOptions): Promise<Links | undefined> {
  const prefix = keyOf('targets', id)
  let links: Links | undefined
  for await (const { key, value } of catalogue.entries({ ...options, prefix })) {
    const target = idAfter(prefix, key)
    links ??= { type: new TextDecoder('utf-8', { ignoreBOM: true }).decode(value), rel: [] }
    if (target !== undefined) links.rel.push(target)
  }
  return links
}
