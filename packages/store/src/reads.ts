import { type Chunk, parseAddress } from '@skep/chunk'
import type { WaitOptions } from '@skep/errors'
import { type Cache, ignoreIfUnwritable } from './cache.js'
import type { Core } from './core.js'
import { DAMAGED } from './db/checksum.js'
import { findChunks } from './db/chunk-data.js'
import { findNeighbours } from './db/neighbours.js'
import { chunkCorrupt, unreachable } from './errors.js'
import { checkName } from './names.js'
import type { Connection } from './sync/connection.js'
import { fetchChunks } from './sync/fetch.js'
import type { RemoteCallOptions } from './sync/remote.js'
import { rivalsOf } from './sync/rivals.js'
import { type Checked, checkChunks, keep, writeChunks } from './write.js'

/** Whom a read asks, how long it waits, and whether it keeps what it gets. */
export interface ReadOptions extends WaitOptions {
  /** Answers from this store alone, without asking remotes. */
  local?: boolean
  /** Keeps what is read in this hold, for use offline. It does not enter the outbox. */
  hold?: string
  /**
   * Tells "not known" from "absent": if something is not here and no remote can be asked for it, the read rejects with
   * `UNREACHABLE`. By default it answers from this store, as offline.
   */
  sure?: boolean
  /** Takes a remote that has been silent for a few seconds as out of reach. For reads that a local write waits for. */
  impatient?: boolean
}

/** Reads chunks from the database, and from remotes what is missing or damaged there. */
export class Reads {
  readonly #core: Core
  readonly #cache: Cache
  readonly #connections: ReadonlySet<Connection>

  constructor(core: Core, cache: Cache, connections: ReadonlySet<Connection>) {
    this.#core = core
    this.#cache = cache
    this.#connections = connections
  }

  /** With `outgoing`, signed chunks are flushed first: once others have seen one, it must not be lost here. */
  async getMany(
    input: readonly string[],
    options: ReadOptions & Pick<RemoteCallOptions, 'onRivals'>,
    outgoing = false,
  ): Promise<(Chunk | undefined)[]> {
    options.signal?.throwIfAborted()
    const addresses = input.map(parseAddress)
    const { tables } = this.#core
    // Only a chunk's own record tells of its rivals.
    const near = addresses.length > 1 && !options.onRivals ? await findNeighbours(tables, addresses) : []
    const others = addresses.filter((_, i) => near[i] === undefined)
    const found = (await findChunks(tables, others)).values()
    const [lacking, cached, forked]: [string[], string[], string[]] = [[], [], []]
    const corrupt = new Set<string>()
    let mayBeSigned = others.length < addresses.length
    let chunks = addresses.map((address, i): Chunk | undefined => {
      const data = near[i]
      if (data !== undefined) return { address, data }
      const local = found.next().value
      if (local === DAMAGED) corrupt.add(address)
      if (local === undefined || local === DAMAGED) return void lacking.push(address)
      if (local.record.used !== undefined) cached.push(address)
      if (local.record.rivals) forked.push(address)
      mayBeSigned ||= local.record.signed === true
      return { address, data: local.data }
    })
    if (cached.length > 0) await this.#cache.noteUse(cached)
    if (forked.length > 0) options.onRivals?.(await rivalsOf(this.#core, forked))
    if (outgoing && mayBeSigned) await tables.shed.flush()

    let isAnswered = lacking.length === 0
    if (!isAnswered && !options.local && this.#connections.size > 0) {
      const fetched = await fetchChunks(this.#core, [...this.#connections], lacking, options)
      const accepted = await this.accept(fetched.chunks, options.hold)
      chunks = addresses.map((address, i) => chunks[i] ?? accepted.get(address))
      isAnswered = fetched.isAnswered
    }
    const damaged = corrupt.size > 0 ? addresses.find((address, i) => corrupt.has(address) && !chunks[i]) : undefined
    if (damaged !== undefined) throw chunkCorrupt(damaged)
    if (options.sure && !isAnswered) throw unreachable()
    if (options.hold !== undefined)
      await this.#hold(
        options.hold,
        chunks.filter((chunk) => chunk !== undefined),
      )
    return chunks
  }

  async readLocal(address: string): Promise<Chunk | undefined> {
    const [found] = await findChunks(this.#core.tables, [address])
    return found === undefined || found === DAMAGED ? undefined : { address, data: found.data }
  }

  /** Stores chunks from a remote, and resolves to what reads now give at their addresses. */
  async accept(chunks: readonly Checked[], hold?: string): Promise<Map<string, Chunk>> {
    if (chunks.length === 0) return new Map()
    const result = await this.#core
      .transact((ledger) => writeChunks(ledger, chunks, { hold: hold ?? null, send: false, ifTaken: 'fork' }))
      .catch(ignoreIfUnwritable)
    await this.#cache.trim()
    // Of several at one address the first is stored, unless another was here before.
    const stored = [...chunks.map(({ chunk }) => chunk).reverse(), ...(result?.rivals ?? [])]
    return new Map(stored.map((chunk) => [chunk.address, chunk]))
  }

  async #hold(name: string, chunks: readonly Chunk[]): Promise<void> {
    if (chunks.length === 0) return
    await this.#core.transact(async (ledger) => {
      const hold = await ledger.ensureHold(checkName('hold', name))
      await ledger.records.load(chunks.map(({ address }) => address))
      for (const chunk of chunks) {
        const record = ledger.records.peek(chunk.address)
        if (record !== undefined) await keep(ledger, chunk.address, record, hold)
        // Evicted since it was read.
        else await writeChunks(ledger, await checkChunks(this.#core, [chunk]), { hold: name, send: false })
      }
    })
  }
}
