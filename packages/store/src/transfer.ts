/** Moves holds between a store and an archive. */
import type { Chunk } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import { type ByteSource, fromHex } from '@skep/hex'
import { decodeArchive, encodeArchive, type Frame } from './archive.js'
import { isCatalogue } from './catalogues.js'
import { GROUP_SIZE } from './db/tables.js'
import { checkName, covers } from './names.js'
import { isUnavailable } from './patience.js'
import type { Store } from './store.js'
import { UNSURE } from './unsure.js'

/** What goes into an archive. */
export interface ExportOptions {
  /** Exports this hold and those below it. By default the archive has every hold, the cache and the catalogues. */
  hold?: string
  /**
   * Adds all of the private space, which has keys and the values of apps. An archive is never encrypted, so leave this
   * out of one that others will get.
   */
  private?: boolean
  /** Goes on past held chunks that are damaged and that no remote has, and tells of each. Without it, the first one ends the export. */
  onDamage?(address: string, hold: string): void
  signal?: AbortSignal
}

/** What an archive has brought. */
export interface ImportResult {
  /** The chunks in the archive, and how many of them were new here. */
  chunks: number
  added: number
  /** The names of its holds. */
  holds: string[]
}

/**
 * The bytes of an archive of one hold, or of the whole store. That includes its catalogues, such as the lists of pins
 * and channels, but no secrets.
 * @throws {@link SkepError} `NOT_FOUND`; `CHUNK_CORRUPT`, unless there is an `onDamage`.
 */
export function exportArchive(store: Store, options: ExportOptions = {}): AsyncIterable<Uint8Array> {
  return encodeArchive(exportFrames(store, options))
}

async function* exportFrames(store: Store, options: ExportOptions): AsyncGenerator<Frame> {
  const { core, reads } = store.internals
  const { hold: parent, signal } = options
  const pins = new Map((await store.holds.list(parent)).map(({ name, pins }) => [name, pins]))
  if (parent !== undefined && pins.size === 0) throw new SkepError('NOT_FOUND', `There is no hold "${parent}".`)

  /** One damaged chunk fails a whole read, so each half is then read by itself. */
  async function read(addresses: string[], hold?: string): Promise<Chunk[]> {
    try {
      const chunks = await reads.getMany(addresses, { signal, local: hold === undefined }, true)
      return chunks.filter((chunk) => chunk !== undefined)
    } catch (error) {
      if (!isUnavailable(error) || (hold !== undefined && options.onDamage === undefined)) throw error
      const half = addresses.length >> 1
      if (half > 0)
        return [...(await read(addresses.slice(0, half), hold)), ...(await read(addresses.slice(half), hold))]
      if (hold !== undefined) options.onDamage?.(addresses[0] as string, hold)
      return []
    }
  }

  async function* chunkFrames(addresses: string[], hold?: string): AsyncGenerator<Frame> {
    const chunks = await read(addresses, hold)
    const forks = await core.tables.forks.getMany(chunks.map(({ address }) => address))
    for (const [i, chunk] of chunks.entries()) {
      yield { type: 'chunk', chunk }
      for (const hex of forks[i]?.rivals ?? []) yield { type: 'chunk', chunk: { ...chunk, data: fromHex(hex) } }
    }
  }

  let current: { hold: string; send: boolean } | undefined
  for await (const entry of store.holds.entries(parent)) {
    const { hold, send, addresses } = entry
    if (addresses.length === 0) continue
    if (hold !== current?.hold || send !== current.send)
      yield { type: 'hold', name: hold, send, pins: pins.get(hold) ?? 0 }
    current = entry
    yield* chunkFrames(addresses, hold)
  }
  if (parent === undefined) {
    yield { type: 'cache' }
    // Listed first, because reading moves them to the end of the cache.
    const cached = (await core.tables.cache.list()).map(([, address]) => address)
    while (cached.length > 0) yield* chunkFrames(cached.splice(0, GROUP_SIZE))
  }
  if (parent !== undefined && !options.private) return
  for await (const [key, value] of store.private.entries(options.private ? undefined : 'skep')) {
    if (options.private || isCatalogue(key, value)) yield { type: 'private', key, value }
  }
}

/** Adds an archive's chunks, each one checked, to holds of the same names. If it is unsound, no hold changes. */
export async function importArchive(
  store: Store,
  archive: ByteSource,
  options: { signal?: AbortSignal } = {},
): Promise<ImportResult> {
  // Temporary holds, which take their names only once the whole archive has proved sound.
  const staged = new Map<string, { id: number; name: string; pins: number }>()
  const values = new Map<string, Uint8Array>()
  const counts = { chunks: 0, added: 0 }
  const pending: Chunk[] = []
  let target: { hold: string | null; send?: boolean } = { hold: null }
  const write = async (): Promise<void> => {
    if (pending.length === 0) return
    const { added } = await store.putMany(pending.splice(0), { ...target, ifTaken: 'fork' })
    counts.chunks += added.length
    counts.added += added.filter(Boolean).length
  }

  try {
    for await (const frame of decodeArchive(archive)) {
      options.signal?.throwIfAborted()
      if (frame.type !== 'chunk' || pending.push(frame.chunk) >= GROUP_SIZE) await write()
      if (frame.type === 'private') values.set(checkName('A private key in the archive', frame.key), frame.value)
      if (frame.type === 'cache') target = { hold: null }
      if (frame.type === 'hold') {
        const name = checkName('A hold in the archive', frame.name)
        const staging = staged.get(name) ?? { ...(await store.holds.begin(name)), pins: frame.pins }
        staged.set(name, staging)
        target = { hold: staging.name, send: frame.send }
      }
    }
    await write()
  } catch (error) {
    for (const { id } of staged.values()) await store.holds.abort(id)
    throw error
  }

  for (const [name, { id }] of staged) await store.holds.commit(id, name)
  await store.internals.core.transact(async (ledger) => {
    for (const [name, { pins }] of staged) {
      const hold = pins > 0 ? await ledger.findHold(name) : undefined
      if (hold !== undefined) ledger.holds.set(hold.id, { ...hold, pins: Math.max(hold.pins, pins) })
    }
  })
  // What this device has noted is at least as new as a backup of it.
  await store.private.transaction(async (space) => {
    for (const [key, value] of values) if ((await space.get(key)) === undefined) space.put(key, value)
  })
  store.internals.core.isUnsure ||= [...values.keys()].some((key) => covers(UNSURE, key))
  await store.flush()
  return { ...counts, holds: [...staged.keys()] }
}
