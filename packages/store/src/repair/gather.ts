/** After rows have been lost, works out from those that are left which chunks a store has and who holds them. */
import {
  contentAddress,
  PAYLOAD_SIZE,
  readSingleOwnerChunk,
  recoverOwner,
  SPAN_SIZE,
  singleOwnerAddress,
} from '@skep/chunk'
import { DAMAGED, salvage } from '../db/checksum.js'
import { decodeData } from '../db/chunk-data.js'
import { readTotals } from '../db/ledger.js'
import { type ChunkRecord, type Claim, GROUP_SIZE, type LogEntry, type Tables, UNSENT } from '../db/tables.js'

/** The search for chunks beyond the last one that is known ends after this many positions without any. */
const LONGEST_GAP = 4096

export interface Gathered {
  /** The position is 0 where nothing says where the bytes were. */
  records: Map<string, ChunkRecord>
  /** With only the addresses of `records`, each of which has a claim for every entry that it is in. */
  log: Map<number, LogEntry>
  lastPosition: number
}

/** A chunk is named by its record, its place in the order of arrival, its log entries and its bytes. Any one will do. */
export async function gather(tables: Tables, signal: AbortSignal | undefined): Promise<Gathered> {
  const log = new Map(await tables.log.list())
  const positions = new Map<string, number>()
  for (const { addresses } of log.values()) for (const address of addresses) positions.set(address, 0)
  for await (const [, address] of tables.cache.entries()) positions.set(address, 0)
  for await (const [last, addresses] of tables.arrivals.entries()) {
    for (const [i, address] of addresses.entries()) if (address) positions.set(address, last - addresses.length + 1 + i)
  }

  const records = new Map<string, ChunkRecord>()
  const load = async (addresses: string[]): Promise<void> => {
    for (const [i, stored] of (await salvage(tables.records, addresses)).entries()) {
      const address = addresses[i] as string
      const blank = { position: positions.get(address) ?? 0, group: 0, size: 0, claims: [] }
      records.set(address, stored === undefined || stored === DAMAGED ? blank : stored)
    }
  }
  for (const all = [...positions.keys()]; all.length > 0; signal?.throwIfAborted()) await load(all.splice(-GROUP_SIZE))

  const byPosition = new Map([...records].map(([address, { position }]) => [position, address]))
  let lastPosition = (await readTotals(tables)).position
  for (const position of byPosition.keys()) lastPosition = Math.max(lastPosition, position)
  for (let first = 1; first <= lastPosition + LONGEST_GAP; first += GROUP_SIZE) {
    signal?.throwIfAborted()
    const page = Array.from({ length: GROUP_SIZE }, (_, i) => first + i)
    for (const [i, value] of (await salvage(tables.data, page)).entries()) {
      if (value === undefined || value === DAMAGED) continue
      const position = first + i
      lastPosition = Math.max(lastPosition, position)
      const address = byPosition.get(position) ?? identify(value)
      const data = address === undefined ? DAMAGED : decodeData(address, value)
      if (address === undefined || data === DAMAGED) continue
      if (!records.has(address)) await load([address])
      const record = records.get(address) as ChunkRecord
      // Other bytes have replaced these.
      if (record.position > position) continue
      if (record.size === 0 && !isContent(address, data)) record.signed = true
      Object.assign(record, { position, size: record.size || data.length })
    }
  }
  joinClaims(records, log)
  return { records, log, lastPosition }
}

/** The address that a stored value's checksum is for. */
function identify(value: Uint8Array): string | undefined {
  const data = value.subarray(0, -4)
  const candidates = [hasContentSize(data) ? contentAddress(data) : undefined, signedAddress(data)]
  return candidates.find((address) => address !== undefined && decodeData(address, value) !== DAMAGED)
}

function signedAddress(data: Uint8Array): string | undefined {
  try {
    return singleOwnerAddress(readSingleOwnerChunk({ data }).id, recoverOwner({ data }))
  } catch {
    return undefined
  }
}

function isContent(address: string, data: Uint8Array): boolean {
  return hasContentSize(data) && contentAddress(data) === address
}

function hasContentSize(data: Uint8Array): boolean {
  return data.length >= SPAN_SIZE && data.length <= SPAN_SIZE + PAYLOAD_SIZE
}

/** A claim counts if either the record or the log entry has it. Where they disagree, more is kept and never less. */
function joinClaims(records: Map<string, ChunkRecord>, log: Map<number, LogEntry>): void {
  for (const [key, entry] of log) {
    for (const address of entry.addresses.splice(0)) {
      const { claims } = records.get(address) as ChunkRecord
      const hold = entry.released?.addresses.includes(address) ? UNSENT : entry.hold
      const claim: Claim = [hold, key, entry.send ? 1 : 0]
      const at = claims.findIndex(([, other]) => other === key)
      claims[at < 0 ? claims.length : at] = claim
    }
    if (entry.released) entry.released.addresses = []
  }
  for (const [address, record] of [...records].sort(([, a], [, b]) => a.position - b.position)) {
    const holds = new Set<number>()
    record.claims = record.claims.toReversed().flatMap(([hold, key, send]): Claim[] => {
      const entry = log.get(key) ?? { hold, send: send === 1, addresses: [] }
      const isReleased = hold === UNSENT
      if (isReleased ? !entry.released : holds.has(entry.hold)) return []
      log.set(key, entry)
      entry.addresses.push(address)
      if (isReleased) entry.released?.addresses.push(address)
      else holds.add(entry.hold)
      return [[isReleased ? UNSENT : entry.hold, key, entry.send ? 1 : 0]]
    })
  }
}
