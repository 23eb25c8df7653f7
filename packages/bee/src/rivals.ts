/**
 * Swarm keeps one signed chunk at an address, and a later one replaces it. When one key writes through two Bee nodes,
 * neither sees the other's chunk in time, and only the store whose chunk was replaced still has both sides of the fork
 * within reach. So a store records the signed chunks that it has sent, and looks at them again.
 */
import type { Chunk } from '@skep/chunk'
import { unsupportedVersion } from '@skep/errors'
import { concatBytes, fromHex, toHex } from '@skep/hex'
import { backoff, onAbort } from '@skep/internal/async'
import type { ChunkIdentity } from '@skep/postage'
import { identifyChunks } from '@skep/postage/internal'
import type { RemoteHost } from '@skep/store'

export type FetchChunks = (addresses: readonly string[]) => Promise<(Chunk | undefined)[]>

/** Below this, by the address's first byte and the address, is a version byte and the identity last known on Swarm. */
const SENT = 'skep/bee/signed'
const VERSION = 1
const SHARDS = 256
/** A round looks at this many of the newest chunks, and at about as many of all the others in turn. */
export const CHUNKS_PER_ROUND = 32

/** Records what Swarm has at some signed addresses. */
export async function recordSigned(store: RemoteHost, chunks: readonly ChunkIdentity[]): Promise<void> {
  if (chunks.length === 0) return
  await store.private.transaction((space) => {
    for (const { address, identity } of chunks)
      space.put(keyOf(address), concatBytes([Uint8Array.of(VERSION), fromHex(identity)]))
  })
}

/**
 * Gives the store, as sides of a fork, those of `found` that differ from its own, and resolves to their addresses.
 * Each rival is handed over once, so that a fork which has been resolved is not opened again.
 */
export async function keepRivals(store: RemoteHost, found: readonly Chunk[]): Promise<string[]> {
  const rows = await store.private.getMany(found.map(({ address }) => keyOf(address)))
  const identities = identifyChunks(found)
  const news = found.filter((_, i) => identityIn(rows[i]) !== identities[i]?.identity)
  if (news.length === 0) return []
  const { rivals } = await store.putMany(news, { hold: null, ifTaken: 'fork' })
  await recordSigned(store, identifyChunks(news))
  return rivals.map(({ address }) => address)
}

/** Looks again at what one connected store has sent, in rounds that grow rarer while it writes nothing. */
export class RivalWatch {
  readonly #store: RemoteHost
  readonly #fetch: FetchChunks
  readonly #pauses: { first: number; longest: number }
  readonly #signal: AbortSignal
  #newest: string[] = []
  /** A store that is opened for a moment at a time must not always begin with the same chunks. */
  #shard = Math.floor(Math.random() * SHARDS)
  #quietRounds = 0
  #timer: ReturnType<typeof setTimeout> | undefined
  #isLooking = false

  constructor(store: RemoteHost, fetch: FetchChunks, pauses: { first: number; longest: number }, signal: AbortSignal) {
    this.#store = store
    this.#fetch = fetch
    this.#pauses = pauses
    this.#signal = signal
    this.#schedule()
    onAbort(signal, () => clearTimeout(this.#timer))
  }

  /** Takes note of those of the chunks that are this store's. */
  async sent(chunks: readonly ChunkIdentity[]): Promise<void> {
    const isHere = await this.#store.hasMany(chunks.map(({ address }) => address))
    const own = chunks.filter((_, i) => isHere[i])
    await recordSigned(this.#store, own)
    this.#newest = [...this.#newest, ...own.map(({ address }) => address)].slice(-CHUNKS_PER_ROUND)
    if (this.#quietRounds === 0) return
    this.#quietRounds = 0
    if (!this.#isLooking) this.#schedule()
  }

  #schedule(): void {
    clearTimeout(this.#timer)
    if (this.#signal.aborted) return
    this.#timer = setTimeout(() => void this.#round(), backoff(this.#quietRounds + 1, this.#pauses))
    // In Node, a program that has sent all it had must be able to end.
    ;(this.#timer as { unref?(): void }).unref?.()
  }

  async #round(): Promise<void> {
    this.#quietRounds++
    this.#isLooking = true
    // The link reports a node that fails, and a later round comes to the same chunks.
    await this.#look().catch(() => {})
    this.#isLooking = false
    this.#schedule()
  }

  async #look(): Promise<void> {
    const addresses = [...new Set([...this.#newest, ...(await this.#nextInTurn())])]
    const isHere = await this.#store.hasMany(addresses)
    const gone = addresses.filter((_, i) => !isHere[i])
    if (gone.length > 0) {
      await this.#store.private.transaction((space) => {
        for (const address of gone) space.delete(keyOf(address))
      })
    }
    const found = await this.#fetch(addresses.filter((_, i) => isHere[i]))
    await keepRivals(
      this.#store,
      found.filter((chunk) => chunk !== undefined),
    )
  }

  async #nextInTurn(): Promise<string[]> {
    const few = await this.#list(SENT, CHUNKS_PER_ROUND + 1)
    if (few.length <= CHUNKS_PER_ROUND) return few
    const addresses: string[] = []
    for (let shards = 0; shards < SHARDS && addresses.length < CHUNKS_PER_ROUND; shards++) {
      this.#shard = (this.#shard + 1) % SHARDS
      addresses.push(...(await this.#list(`${SENT}/${toHex(Uint8Array.of(this.#shard))}`)))
    }
    return addresses
  }

  async #list(parent: string, limit = Number.POSITIVE_INFINITY): Promise<string[]> {
    const addresses: string[] = []
    for await (const [key] of this.#store.private.entries(parent)) if (addresses.push(key.slice(-64)) >= limit) break
    return addresses
  }
}

function keyOf(address: string): string {
  return `${SENT}/${address.slice(0, 2)}/${address}`
}

function identityIn(row: Uint8Array | undefined): string | undefined {
  if (row && row[0] !== VERSION) throw unsupportedVersion('record of a signed chunk', row[0], VERSION)
  return row && toHex(row.subarray(1))
}
