import { type Chunk, parseAddress } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { equalBytes, fromHex, toHex } from '@skep/hex'
import type { Observable } from 'rxjs'
import { crc32 } from '#crc32'
import type { Checked } from './checked.js'
import type { Core } from './core.js'
import { DAMAGED } from './db/checksum.js'
import { findChunks } from './db/chunk-data.js'
import type { Ledger } from './db/ledger.js'
import type { ChunkRecord } from './db/tables.js'
import { chunkCorrupt } from './errors.js'

/** One key signed different chunks for one address. */
export interface Fork {
  address: string
  /** The one that reads return: the first that this store had. */
  current: Chunk
  rivals: Chunk[]
}

/** An owner can sign any number, so later ones are not kept. */
const MOST_RIVALS = 16
const MOST_REMEMBERED = 4096

/** For each open store, the checksums of the cached rivals that it has told of. */
const announced = /* @__PURE__ */ new WeakMap<object, Set<number>>()

/** The addresses at which the store has more than one signed chunk, because one key has signed each of them. */
export class Forks {
  /** Emits the address of each new fork. */
  readonly detected: Observable<string>
  readonly #core: Core

  /** @internal */
  constructor(core: Core) {
    this.#core = core
    this.detected = core.observe('forked')
  }

  /** The fork at this address, or `undefined` if there is none. */
  async get(address: string): Promise<Fork | undefined> {
    const row = await this.#core.tables.forks.get(parseAddress(address))
    return row && this.#load(row)
  }

  /** Every fork that has not been resolved, in no particular order. */
  async *list(): AsyncGenerator<Fork> {
    for await (const [, row] of this.#core.tables.forks.entries()) {
      const fork = await this.#load(row)
      if (fork !== undefined) yield fork
    }
  }

  /** Ends a fork: `winner`, which is one of its chunks, stays, and the others are deleted and not taken back. */
  async resolve(winner: Chunk): Promise<void> {
    const address = parseAddress(winner.address)
    await this.#core.transact(async (ledger) => {
      const [fork, record] = [await this.get(address), await ledger.records.get(address)]
      const chosen = fork && [fork.current, ...fork.rivals].find(({ data }) => equalBytes(data, winner.data))
      if (fork === undefined || chosen === undefined || record === undefined) {
        throw new SkepError('NOT_FOUND', `The chunk given is not part of a fork at ${address}.`)
      }
      const losers = [fork.current, ...fork.rivals].filter((chunk) => chunk !== chosen)
      record.beaten = [...(record.beaten ?? []), ...losers.map(checksumOf)].slice(-MOST_RIVALS)
      await supersede(ledger, chosen, record)
    })
  }

  async #load({ address, rivals }: { address: string; rivals: string[] }): Promise<Fork | undefined> {
    const [found] = await findChunks(this.#core.tables, [address])
    if (found === DAMAGED) throw chunkCorrupt(address)
    if (found === undefined) return undefined
    return {
      address,
      current: { address, data: found.data },
      rivals: rivals.map((hex) => ({ address, data: fromHex(hex) })),
    }
  }
}

/** Keeps a second chunk for a taken address. It counts towards the size of the first, and goes when that does. */
export async function addRival(ledger: Ledger, { chunk, validator }: Checked, record: ChunkRecord): Promise<void> {
  const { address } = chunk
  const { forks } = ledger.tables
  const rivals = (record.rivals && (await forks.get(address, ledger.batch))?.rivals) || []
  const identity = validator.identity?.(chunk)
  const isKnown = rivals.some((hex) => validator.identity?.({ address, data: fromHex(hex) }) === identity)
  if (isKnown || rivals.length >= MOST_RIVALS || record.beaten?.includes(checksumOf(chunk))) return
  const serial = ++ledger.totals.serial
  ledger.totals.lastFork = serial
  forks.put(address, { address, rivals: [...rivals, toHex(chunk.data)], serial }, ledger.batch)
  record.rivals = rivals.length + 1
  await ledger.resize(address, record, record.size + chunk.data.length)
  if (record.claims.length > 0 || isNews(ledger, chunk)) ledger.changes.forked.push(address)
}

/** A cached fork may be evicted and fetched again. Whoever reads again when told of it would then never come to rest. */
function isNews({ tables }: Ledger, rival: Chunk): boolean {
  const told = announced.get(tables) ?? new Set<number>()
  announced.set(tables, told)
  if (told.size >= MOST_REMEMBERED) told.clear()
  return told.size < told.add(checksumOf(rival)).size
}

/** Makes `chunk` the only one at its address. */
export async function supersede(ledger: Ledger, chunk: Chunk, record: ChunkRecord): Promise<void> {
  if (record.rivals) ledger.tables.forks.delete(chunk.address, ledger.batch)
  record.rivals = undefined
  await ledger.replace(chunk, record)
  await ledger.resize(chunk.address, record, chunk.data.length)
}

function checksumOf({ data }: Chunk): number {
  return crc32(data)
}
