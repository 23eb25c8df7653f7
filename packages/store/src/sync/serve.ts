import type { Chunk } from '@skep/chunk'
import type { Core } from '../core.js'
import type { Reads } from '../reads.js'
import { checkChunks, keep, type PutOptions, type PutResult, writeChunks } from '../write.js'
import { checkpoint, keeps } from './checkpoints.js'
import { tellForks } from './fork-news.js'
import { type Messages, SUBSCRIPTION_HOPS } from './messages.js'
import type { Remote } from './remote.js'
import { rivalsOf } from './rivals.js'

/** A store as others see it. */
export type StoreRemote = Required<
  Pick<Remote, 'identify' | 'getMany' | 'putMany' | 'watch' | 'keeps' | 'forks' | 'publish' | 'subscribe'>
>

/** What another store has sent or offered. */
export interface Consignment {
  chunks: readonly Chunk[]
  /** Chunks that are here already, and are to be kept for the sender too. */
  present?: readonly string[]
  /** Whether the sender is a mirror, which does not need to be told that these are here. */
  isCopy?: boolean
}

interface Served {
  id: string
  internals: { core: Core; reads: Reads }
  messages: Messages
  putMany(chunks: readonly Chunk[], options: PutOptions): Promise<PutResult>
  watch(address: string, options: { signal?: AbortSignal; local: boolean }): Promise<Chunk>
  flush(): Promise<void>
}

export function serve(store: Served, hold: string | null): StoreRemote {
  const { core, reads } = store.internals
  return {
    identify: async () => store.id,
    getMany: (addresses, { signal, onRivals } = {}) =>
      reads.getMany(addresses, { local: true, signal, onRivals }, true),
    putMany: async (chunks, { onCheckpoint } = {}) => {
      if (hold === null) {
        const { rivals } = await store.putMany(chunks, { hold, ifTaken: 'fork' })
        await store.flush()
        return rivals
      }
      const { rivals, checkpoint } = await receive(core, hold, { chunks })
      await store.flush()
      if (checkpoint !== undefined) onCheckpoint?.(checkpoint)
      return rivals
    },
    watch: async (address, { signal, onRivals } = {}) => {
      const chunk = await store.watch(address, { local: true, signal })
      onRivals?.(await rivalsOf(core, [address]))
      await store.flush()
      return chunk
    },
    keeps: (checkpoints, options) => keeps(core, checkpoints, options),
    forks: (cursor, { signal } = {}) => tellForks(core, cursor, signal),
    publish: (message) => store.messages.pass(message),
    subscribe: (topic, hops) => store.messages.listen(topic, Math.min(hops, SUBSCRIPTION_HOPS)),
  }
}

/**
 * Keeps a consignment in `name`, without flushing.
 * @returns The rivals that were here first, those of `present` that have gone meanwhile, and a checkpoint for the rest.
 */
export function receive(
  core: Core,
  name: string,
  { chunks, present = [], isCopy }: Consignment,
): Promise<{ rivals: Chunk[]; gone: string[]; checkpoint?: string }> {
  // Checking begins now, and is awaited inside the transaction, so that writes keep the order of their calls.
  const checking = checkChunks(core, chunks)
  checking.catch(() => {})
  return core.transact(async (ledger) => {
    const checked = await checking
    if (checked.length + present.length === 0) return { rivals: [], gone: [] }
    const hold = await ledger.ensureHold(name)
    ledger.isCopying = isCopy === true
    await ledger.records.load(present)
    const gone: string[] = []
    for (const address of present) {
      const record = ledger.records.peek(address)
      if (record === undefined) gone.push(address)
      else await keep(ledger, address, record, hold)
    }
    const { rivals } = await writeChunks(ledger, checked, { hold: name, send: false, ifTaken: 'fork' })
    return { rivals, gone, checkpoint: checkpoint(core, ledger, hold) }
  })
}
