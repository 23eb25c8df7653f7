import { type Chunk, parseAddress } from '@skep/chunk'
import { classifyChunksInParallel } from '@skep/chunk/internal'
import { invalidArgument } from '@skep/errors/internal'
import type { Checked } from './checked.js'
import type { Core } from './core.js'
import { DAMAGED, type Damaged } from './db/checksum.js'
import { readData, writeData } from './db/chunk-data.js'
import type { Ledger } from './db/ledger.js'
import type { ChunkRecord, HoldRecord, LogEntry } from './db/tables.js'
import { chunkInvalid, slotTaken } from './errors.js'
import { addRival, supersede } from './forks.js'
import { checkName } from './names.js'
import { writePrivate } from './private-space.js'
import { countStored } from './tags.js'

export type { Checked }

/** Where written chunks are kept, whether they are sent, and what happens if a slot is taken. */
export interface PutOptions {
  /** The hold that keeps the chunks; `default` if none is named. With `null` they are only cached. */
  hold?: string | null
  /** Whether they enter the outbox, as held chunks do by default. Turn it off for chunks that came from elsewhere. */
  send?: boolean
  /**
   * What to do with a signed chunk whose address has another: `refuse` the whole batch (the default), keep both as a
   * `fork`, or `replace` the one that is there.
   */
  ifTaken?: 'refuse' | 'fork' | 'replace'
  /** Refuses a signed chunk whose address is taken even by an equal one. This is how writers race for an index. */
  exclusive?: boolean
  /** The uid of an upload tag that counts these chunks. */
  tag?: number
  /** Values to set in the private space, atomically with the chunks. */
  private?: Readonly<Record<string, Uint8Array>>
}

/** What a write found. */
export interface PutResult {
  /** For each chunk, whether it is new here. */
  added: boolean[]
  /** The chunks that were here first, wherever a given one has been kept as a fork. */
  rivals: Chunk[]
}

/** Where a repaired chunk goes if the record of its holds was lost with it. */
export const RECOVERED = 'recovered'

/** @throws {@link SkepError} `CHUNK_INVALID` for the first chunk that no validator accepts. */
export async function checkChunks(core: Core, chunks: readonly Chunk[]): Promise<Checked[]> {
  if (!Array.isArray(chunks)) throw invalidArgument('chunks', 'an array', chunks)
  const normal = chunks.map((chunk: Chunk) => {
    if (!(chunk?.data instanceof Uint8Array)) throw invalidArgument('A chunk', '{ address, data }', chunk)
    const address = parseAddress(chunk.address)
    return address === chunk.address ? chunk : { address, data: chunk.data }
  })
  const validators = await classifyChunksInParallel(normal, core.validators)
  return normal.map((chunk, i) => {
    const validator = validators[i]
    if (validator === undefined) throw chunkInvalid(chunk.address)
    return { chunk, validator }
  })
}

export async function writeChunks(ledger: Ledger, chunks: readonly Checked[], options: PutOptions): Promise<PutResult> {
  const { hold: name = 'default', send = true } = options
  const hold = name === null || chunks.length === 0 ? undefined : await ledger.ensureHold(checkName('hold', name))
  const stored = await readStored(ledger, chunks)
  const result: PutResult = { added: [], rivals: [] }
  const fresh = new Map<LogEntry, number>()

  for (const checked of chunks) {
    const { address, data } = checked.chunk
    const known = ledger.records.peek(address)
    const record = known ?? ledger.add(checked.chunk, checked.validator.identity !== undefined)
    const outcome = known && (await meet(ledger, checked, known, stored.get(address) ?? DAMAGED, options))
    if (typeof outcome === 'object') result.rivals.push(outcome)
    else if (outcome !== 'kept') stored.set(address, data)
    result.added.push(known === undefined)

    if (known === undefined && ledger.records.damaged.has(address)) {
      if (options.exclusive && record.signed) throw slotTaken(address)
      ledger.claim(address, record, await ledger.ensureHold(RECOVERED), false)
    }
    if (hold === undefined) {
      if (known?.used !== undefined) ledger.touch(address, known)
    } else if (record.claims.length > 0) {
      await keep(ledger, address, record, hold, { send, again: outcome === 'replaced' })
    } else {
      const entry = ledger.claim(address, record, hold, send)
      if (known === undefined) fresh.set(entry, (fresh.get(entry) ?? 0) + 1)
    }
  }

  if (options.tag !== undefined) await countStored(ledger, options.tag, result.added, fresh)
  for (const [key, value] of Object.entries(options.private ?? {}))
    writePrivate(ledger.tables, ledger.batch, key, value)
  return result
}

/** Makes sure that `hold` has the chunk, and that it is in the outbox if it is to be sent (`again`, if so asked). */
export async function keep(
  ledger: Ledger,
  address: string,
  record: ChunkRecord,
  hold: HoldRecord,
  { send = false, again = false }: { send?: boolean; again?: boolean } = {},
): Promise<void> {
  const claim = record.claims.find(([id]) => id === hold.id)
  if (claim !== undefined) {
    if (!send || (claim[2] === 1 && !again)) return
    await ledger.unclaim(address, record, claim)
  }
  ledger.claim(address, record, hold, send)
}

async function readStored(ledger: Ledger, chunks: readonly Checked[]): Promise<Map<string, Uint8Array | Damaged>> {
  const addresses = chunks.map(({ chunk }) => chunk.address)
  await ledger.records.load(addresses)
  const present = addresses.flatMap((address) => {
    const record = ledger.records.peek(address)
    return record ? [{ address, record }] : []
  })
  const datas = present.length > 0 ? await readData(ledger.tables, present) : []
  return new Map(present.map(({ address }, i) => [address, datas[i] ?? DAMAGED]))
}

/** Settles what happens when a chunk meets the one stored at its address. Resolves to that one if they are rivals. */
async function meet(
  ledger: Ledger,
  { chunk, validator }: Checked,
  record: ChunkRecord,
  stored: Uint8Array | Damaged,
  { exclusive, ifTaken = 'refuse' }: PutOptions,
): Promise<'kept' | 'repaired' | 'replaced' | Chunk> {
  const { address } = chunk
  if (exclusive && record.signed) throw slotTaken(address)
  if (stored === DAMAGED) {
    writeData(ledger.tables, record.position, chunk, ledger.batch)
    // A repair that has lost the chunk's record too knows neither its size nor its kind.
    if (record.size === 0) {
      if (validator.identity) record.signed = true
      await ledger.resize(address, record, chunk.data.length)
    }
    return 'repaired'
  }
  const first = { address, data: stored }
  if (validator.identity?.(chunk) === validator.identity?.(first)) return 'kept'
  if (ifTaken === 'refuse') throw slotTaken(address)
  if (ifTaken === 'replace') {
    await supersede(ledger, chunk, record)
    return 'replaced'
  }
  await addRival(ledger, { chunk, validator }, record)
  return first
}
