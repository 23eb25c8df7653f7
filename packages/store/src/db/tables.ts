/** The database format. docs/formats/store.md explains it; any change needs a new version and a migration. */
import { unsupportedVersion } from '@skep/errors'
import { concatBytes, decodeUtf8, encodeUtf8, fromHex, randomBytes, toHex } from '@skep/hex'
import { type Codec, codecs, type Field, type Index, type Shed } from '@skep/shed'
import type { PushSelection } from '../names.js'
import type { Tag } from '../tag.js'
import { checkedJson } from './checksum.js'

const VERSION = 1

/** The most addresses in one log entry or one group of arrivals. */
export const GROUP_SIZE = 256

/** The hold id under which released chunks wait until they have been sent. */
export const UNSENT = 0

export interface Totals {
  /** The last position given to a chunk. */
  position: number
  /** The last number given to a hold, a log entry or a use of the cache. */
  serial: number
  /** The last log entry that is to be sent. */
  lastToSend: number
  /** The number of the fork that last gained a rival. */
  lastFork?: number
  chunks: number
  bytes: number
  cachedChunks: number
  cachedBytes: number
}

/** Why a chunk is kept: this hold has it, through this log entry, which is or is not to be sent. */
export type Claim = [hold: number, entry: number, send: 0 | 1]

export interface ChunkRecord {
  /** Its key in `data`, and its place in the order of arrival. */
  position: number
  /** Its key in `arrivals`. */
  group: number
  size: number
  claims: Claim[]
  /** Its key in `cache`, while it has no claims. */
  used?: number
  signed?: true
  /** How many rivals it has in `forks`. */
  rivals?: number
  /** The checksums of rivals that it was chosen over. They are not taken back when a peer sends them. */
  beaten?: number[]
}

/** Chunks that joined one hold together. In key order, these are the outbox. */
export interface LogEntry {
  hold: number
  send: boolean
  addresses: string[]
  /** Those of `addresses` that the hold has let go of, and its name at the time. */
  released?: { from: string; addresses: string[] }
  /** An upload tag, and how many of its chunks were new here. */
  tag?: [uid: number, count: number]
  /** They came from a mirror. */
  copied?: true
}

export interface HoldRecord {
  id: number
  name: string
  chunks: number
  bytes: number
  pins: number
  /** Its last log entry that is to be sent. */
  lastToSend: number
  /** How many chunks have left it since a checkpoint first vouched for it. */
  losses?: number
}

export interface ForkRecord {
  address: string
  rivals: string[]
  /** Rises with each rival that any fork gains. */
  serial?: number
}

export interface RemoteRecord {
  id: string
  push: PushSelection
  /** The remote has every selected log entry up to this one. */
  cursor: number
  /** The remote's word for that, by which it can be asked whether it still does. */
  checkpoints?: string[]
  /** How often the cursor has been set back. */
  rewinds?: number
  /** The number of the last fork that it has been sent. */
  forks?: number
  /** Where it was reached. */
  place?: string
}

export interface TagRecord extends Tag {
  /** The last log entries counted as sent and synced, so that a second remote does not count them again. */
  counted: { sent: number; synced: number }
}

export interface Tables {
  shed: Shed
  id: string
  totals: Field<Totals>
  records: Index<string, ChunkRecord>
  /** The addresses at consecutive positions, under the last of them. An evicted chunk leaves an empty string. */
  arrivals: Index<number, string[]>
  cache: Index<number, string>
  log: Index<number, LogEntry>
  holds: Index<number, HoldRecord>
  holdIds: Index<string, number>
  holdEntries: Index<[hold: number, entry: number], null>
  /** Holds of unfinished work, and when it began. */
  staged: Index<number, number>
  forks: Index<string, ForkRecord>
  remotes: Index<string, RemoteRecord>
  tags: Index<number, TagRecord>
  private: Index<string, Uint8Array>
  /** How many checkpoints each opening of the store has given, by its random number. */
  epochs: Index<number, number>
  /** Keyed by position, so that chunks which came together lie together. A folder keeps these in its packs. */
  data: Index<number, Uint8Array>
}

export async function openTables(shed: Shed): Promise<Tables> {
  const { uint, bytes, none, tuple } = codecs
  const address = hiddenKey('address', (hex) => shed.blind(fromHex(hex)))
  const path: Codec<string> = shed.encrypted
    ? hiddenKey('path', (name) => concatBytes(name.split('/').map((segment) => shed.blind(encodeUtf8(segment)))))
    : { name: 'path', encode: (name) => encodeUtf8(`${name}/`), decode: (key) => decodeUtf8(key).slice(0, -1) }
  const json = <K, V>(name: string, key: Codec<K>): Promise<Index<K, V>> =>
    shed.index(name, { key, value: checkedJson<V>() })

  return {
    shed,
    id: await checkHeader(shed),
    // The order gives each table its id, so a repair finds them again if the schema is lost.
    data: await shed.index('data', { key: uint, value: bytes }),
    totals: await shed.field('totals', checkedJson<Totals>()),
    records: await json('records', address),
    arrivals: await json('arrivals', uint),
    cache: await json('cache', uint),
    log: await json('log', uint),
    holds: await json('holds', uint),
    holdIds: await json('hold-ids', path),
    holdEntries: await shed.index('hold-entries', { key: tuple<[number, number]>(uint, uint), value: none }),
    staged: await json('staged', uint),
    forks: await json('forks', address),
    remotes: await json(
      'remotes',
      hiddenKey('id', (id) => shed.blind(encodeUtf8(id))),
    ),
    tags: await json('tags', uint),
    private: await shed.index('private', { key: path, value: bytes }),
    epochs: await json('epochs', uint),
  }
}

/** Resolves to the store's id, which is made with the store. */
async function checkHeader(shed: Shed): Promise<string> {
  const field = await shed.field('store', codecs.json<{ version: number; id: string }>())
  return shed.transaction(async (batch) => {
    const stored = await field.get()
    const header = stored ?? { version: VERSION, id: toHex(randomBytes(32)) }
    if (header.version !== VERSION) throw unsupportedVersion('store', header.version, VERSION)
    if (stored === undefined) field.put(header, batch)
    return header.id
  })
}

/** A key that an encrypted store hashes, so it cannot be read back: values repeat it where it is needed. */
function hiddenKey(name: string, encode: (key: string) => Uint8Array): Codec<string> {
  return { name, encode, decode: () => '' }
}
