/** Moves holds between a store and an archive. */
import type { Chunk } from '@skep/chunk'
import { SkepError } from '@skep/errors'
import type { ByteSource } from '@skep/hex'
import { decodeArchive, encodeArchive, type Frame } from './archive.js'
import { GROUP_SIZE } from './db/tables.js'
import { checkName } from './names.js'
import type { Store } from './store.js'

export interface ExportOptions {
  /** Exports this hold and those below it. By default every hold is exported, and the cache. */
  hold?: string
  /** Adds the private space. An archive is never encrypted, so leave it out of one that others will get. */
  private?: boolean
  signal?: AbortSignal
}

export interface ImportResult {
  /** The chunks in the archive, and how many of them were new here. */
  chunks: number
  added: number
  holds: string[]
}

/** The bytes of an archive of one hold, or of the whole store. */
export function exportArchive(store: Store, options: ExportOptions = {}): AsyncIterable<Uint8Array> {
  return encodeArchive(exportFrames(store, options))
}

async function* exportFrames(store: Store, options: ExportOptions): AsyncGenerator<Frame> {
  const { core, reads } = store.internals
  const { hold: parent, signal } = options
  const pins = new Map((await store.holds.list(parent)).map(({ name, pins }) => [name, pins]))
  if (parent !== undefined && pins.size === 0) throw new SkepError('NOT_FOUND', `There is no hold "${parent}".`)
  const forks = new Map<string, Chunk[]>()
  for await (const { address, rivals } of store.forks.list()) forks.set(address, rivals)

  async function* chunkFrames(addresses: string[], local: boolean): AsyncGenerator<Frame> {
    for (const chunk of await reads.getMany(addresses, { signal, local }, true)) {
      for (const each of chunk ? [chunk, ...(forks.get(chunk.address) ?? [])] : []) yield { type: 'chunk', chunk: each }
    }
  }

  let current: { hold: string; send: boolean } | undefined
  for await (const entry of store.holds.entries(parent)) {
    const { hold, send, addresses } = entry
    if (addresses.length === 0) continue
    if (hold !== current?.hold || send !== current.send)
      yield { type: 'hold', name: hold, send, pins: pins.get(hold) ?? 0 }
    current = entry
    yield* chunkFrames(addresses, false)
  }
  if (parent === undefined) {
    yield { type: 'cache' }
    // Listed first, because reading moves them to the end of the cache.
    const cached = (await core.tables.cache.list()).map(([, address]) => address)
    while (cached.length > 0) yield* chunkFrames(cached.splice(0, GROUP_SIZE), true)
  }
  if (options.private) for await (const [key, value] of store.private.entries()) yield { type: 'private', key, value }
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
  await store.flush()
  return { ...counts, holds: [...staged.keys()] }
}
