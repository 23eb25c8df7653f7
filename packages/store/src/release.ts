/** The ways in which a chunk leaves a hold. */
import type { Ledger } from './db/ledger.js'
import { type ChunkRecord, type Claim, type HoldRecord, type LogEntry, type RemoteRecord, UNSENT } from './db/tables.js'
import { selects } from './names.js'

/** The addresses of an entry that its hold still has. */
export function heldAddresses({ addresses, released }: LogEntry): string[] {
  return released ? addresses.filter((address) => !released.addresses.includes(address)) : addresses
}

/** Takes a chunk out of `hold`. If one of `remotes` is still owed it, it stays until it has been sent. */
export async function release(
  ledger: Ledger,
  address: string,
  hold: HoldRecord,
  remotes: readonly RemoteRecord[],
): Promise<void> {
  const record = await ledger.records.get(address)
  const claim = record?.claims.find(([id]) => id === hold.id)
  if (record === undefined || claim === undefined) return
  const [, key] = claim
  const entry = await ledger.log.get(key)
  if (!entry?.send || !isOwed(remotes, key, hold.name)) return ledger.unclaim(address, record, claim)

  await ledger.transfer(address, record, claim, UNSENT)
  if (entry.released === undefined) ledger.tables.holdEntries.put([UNSENT, key], null, ledger.batch)
  entry.released ??= { from: hold.name, addresses: [] }
  entry.released.addresses.push(address)
  ledger.log.set(key, entry)
}

/** Takes one whole log entry out of `hold`. With `erase`, signed chunks that exist only here are deleted. */
export async function releaseEntry(
  ledger: Ledger,
  key: number,
  hold: HoldRecord,
  remotes: readonly RemoteRecord[],
  erase = false,
): Promise<void> {
  const isErased = erase && !remotes.some(({ push }) => selects(push, hold.name))
  for (const { address, record, claim } of await claimsOf(ledger, key, hold.id)) {
    await release(ledger, address, hold, remotes)
    const [, , wasWrittenHere] = claim
    if (isErased && wasWrittenHere && record.signed && record.claims.length === 0) await ledger.remove(address, record)
  }
  ledger.tables.holdEntries.delete([hold.id, key], ledger.batch)
}

/** Hands one log entry to another hold. Of two claims on one chunk, the one that is sent, or else the earlier, stays. */
export async function moveEntry(ledger: Ledger, key: number, from: HoldRecord, to: HoldRecord): Promise<void> {
  for (const { address, record, claim } of await claimsOf(ledger, key, from.id)) {
    const other = record.claims.find(([id]) => id === to.id)
    if (other !== undefined && (other[2] > claim[2] || (other[2] === claim[2] && other[1] < key))) {
      await ledger.unclaim(address, record, claim)
      continue
    }
    if (other !== undefined) await ledger.unclaim(address, record, other)
    await ledger.transfer(address, record, claim, to)
  }
  ledger.tables.holdEntries.delete([from.id, key], ledger.batch)
  const entry = await ledger.log.get(key)
  if (entry === undefined) return
  ledger.log.set(key, Object.assign(entry, { hold: to.id }))
  ledger.tables.holdEntries.put([to.id, key], null, ledger.batch)
  if (entry.send) to.lastToSend = Math.max(to.lastToSend, key)
  ledger.holds.set(to.id, to)
}

/** Lets go of an entry's released chunks, unless one of `remotes` is still owed them. */
export async function sweepEntry(ledger: Ledger, key: number, remotes: readonly RemoteRecord[]): Promise<void> {
  const entry = await ledger.log.get(key)
  if (entry?.released && isOwed(remotes, key, entry.released.from)) return
  for (const { address, record, claim } of await claimsOf(ledger, key, UNSENT))
    await ledger.unclaim(address, record, claim)
  ledger.tables.holdEntries.delete([UNSENT, key], ledger.batch)
  if (entry?.addresses.length) ledger.log.set(key, Object.assign(entry, { released: undefined }))
}

function isOwed(remotes: readonly RemoteRecord[], key: number, hold: string): boolean {
  return remotes.some(({ cursor, push }) => cursor < key && selects(push, hold))
}

/** The claims that `hold` has through one log entry. Addresses whose records were lost are struck from it. */
async function claimsOf(
  ledger: Ledger,
  key: number,
  hold: number,
): Promise<{ address: string; record: ChunkRecord; claim: Claim }[]> {
  const addresses = (await ledger.log.get(key))?.addresses ?? []
  await ledger.records.load(addresses)
  const claims = []
  for (const address of addresses) {
    const record = ledger.records.peek(address)
    const claim = record?.claims.find(([, entry]) => entry === key)
    if (record === undefined || claim === undefined) await ledger.strike(key, address)
    else if (claim[0] === hold) claims.push({ address, record, claim })
  }
  return claims
}
