import { splitBlob } from '@skep/blobs'
import type { Chunk } from '@skep/chunk'
import { checkInteger, checkLimit } from '@skep/errors/internal'
import { isUnavailable, type ReadOptions } from '@skep/store'
import type { AppendOptions, Divergence, Draft, Merged } from '@skep/structure'
import { readOptions } from '@skep/structure/internal'
import { BehaviorSubject } from 'rxjs'
import { createSeal, type Seal } from '../crdt/authorship.js'
import type { Snapshot } from '../crdt/vet.js'
import type { Change } from '../encoding/change.js'
import { MOST_OPERATIONS } from '../encoding/limits.js'
import { SavedDocument } from '../encoding/saved.js'
import type { DocWriterParams } from '../params.js'
import type { Session } from '../session.js'
import { fetchBlob, LARGEST_SNAPSHOT, releaseSnapshots, snapshotHold, unlessUnusable } from './blobs.js'
import { carry } from './carry.js'
import { type DocRecord, decodeSnapshot, encodeRecord, encodeSnapshot, type SnapshotNote } from './format.js'
import type { Entry } from './intake.js'

/** Changes beyond either of these go out as a snapshot alone, which is many times smaller. */
const MOST_RECORD_CHANGES = 2048
const MOST_RECORD_BYTES = 4 << 20
/** Snapshots are spaced so that they add about this many bytes to each change. */
const SNAPSHOT_BYTES_PER_CHANGE = 72

/** What a push must write even if nothing is unsaved. */
export type Demand = 'record' | 'snapshot'

type SnapshotParams = Pick<DocWriterParams, 'snapshotFrequency' | 'keepSnapshots'>

/** What a push writes, and what is saved once it has. */
interface Built {
  drafts: Draft[]
  hashes: string[]
  seals: Seal[]
  heads: string[]
  isBase?: boolean
}

/** What the next record builds on. */
interface Footing {
  /** The newest record whose changes are all here. */
  last: Entry | undefined
  /** The first of the records that it needs. */
  base: (Pick<Entry, 'index'> & Partial<Entry>) | undefined
  /** Set if some records are out of reach, which must not keep an edit from being saved. */
  gap?: Error
}

interface Stored {
  note: SnapshotNote
  chunks: Chunk[]
}

/** Writes a replica's changes to its own feed, and links to those of others that they build on. */
export class Publisher<T> {
  /** Why the last push failed, until one succeeds. */
  readonly failure: BehaviorSubject<Error | undefined> = new BehaviorSubject<Error | undefined>(undefined)
  readonly #session: Session<T>
  readonly #frequency: number
  readonly #keep: number
  /** Seals of a push that has not ended well, so that a wallet is not asked for them again. */
  readonly #seals = new Map<string, Seal>()
  readonly #pushes = new Set<Promise<unknown>>()

  constructor(session: Session<T>, { snapshotFrequency, keepSnapshots = 1 }: SnapshotParams) {
    this.#session = session
    this.#frequency = checkCount('snapshotFrequency', snapshotFrequency ?? Infinity)
    this.#keep = checkCount('keepSnapshots', keepSnapshots)
  }

  /** Resolves to the address of the new update, or to `null` if there was nothing to write. */
  push(options: AppendOptions, demand?: Demand): Promise<string | null> {
    const pushing = this.#push(options, demand).finally(() => this.#pushes.delete(pushing))
    this.#pushes.add(pushing)
    return pushing
  }

  /** Resolves once the pushes that are under way have ended, however they do. */
  async idle(): Promise<void> {
    await Promise.allSettled(this.#pushes)
  }

  async releaseSnapshots(keep: number = this.#keep): Promise<number> {
    const { store, own } = this.#session
    checkCount('keep', keep)
    const last = await own.latest(own.position, { local: true })
    return releaseSnapshots(
      store,
      own.log.hold,
      last ? last.index - (last.value.version === 1 ? 0 : last.value.needs) : -1,
      keep,
    )
  }

  /** Joins the sides of a fork: takes in the changes of all of them, and writes a snapshot. */
  async merge({ from, to, tips, steps }: Divergence<DocRecord>, options: ReadOptions): Promise<Merged<DocRecord>> {
    const { own, intake, replica, checkpoint } = this.#session
    await own.read(options, from)
    const entries: Entry[] = []
    for await (const { index, values } of steps()) entries.push(...values.map((value) => ({ index, value })))
    for (const { index, error } of await intake.take(entries, options)) {
      // To go on without data that may yet come would lose it for good.
      if (error.code !== 'MALFORMED') await this.#session.scope.excuse(error, { user: own.log.user, index }, options)
    }
    checkpoint.markDue()
    const written = entries.flatMap(({ value }) => (replica.has(value.heads) ? value.heads : []))
    const hasAll = ({ needs, heads }: DocRecord): boolean =>
      needs === 0 && replica.has(heads) && replica.notIn(heads, written).length === 0
    if (tips.length > 0 && tips.every(hasAll)) return { drafts: [] }
    const { heads, ...saved } = replica.savedSnapshot()
    const snapshot = await this.#hold(this.#split(saved, replica.size - replica.unsaved.size), to, {})
    return {
      drafts: [{ payload: encodeRecord({ needs: 0, snapshot, heads, changes: [], seals: [], links: [] }, own.author) }],
    }
  }

  async #push(options: AppendOptions, demand: Demand | undefined): Promise<string | null> {
    try {
      await this.#session.restore()
      const address = demand || this.#session.replica.unsaved.size > 0 ? await this.#write(options, demand) : null
      if (this.failure.value) this.failure.next(undefined)
      return address
    } catch (error) {
      if (!options.signal?.aborted) this.failure.next(error as Error)
      throw error
    }
  }

  async #write(options: AppendOptions, demand: Demand | undefined): Promise<string | null> {
    const { replica, own, checkpoint } = this.#session
    let saved: Built = { drafts: [], hashes: [], seals: [], heads: [] }
    const [update] = await own.log.append(async (index, isFirst) => {
      const built = await this.#build(index, isFirst, demand, options)
      saved = built
      return built.drafts
    }, options)
    if (update) own.wrote(update.index, saved.heads)
    replica.markSaved(saved.hashes, saved.seals)
    this.#seals.clear()
    if (update === undefined) return null
    if (saved.isBase) await this.releaseSnapshots()
    await checkpoint.save()
    return own.log.address(update.index)
  }

  async #build(index: number, isFirst: boolean, demand: Demand | undefined, options: AppendOptions): Promise<Built> {
    const session = this.#session
    const { replica, own, intake } = session
    const { last, base, gap } = await this.#footing(index, isFirst, readOptions(options))
    const isWritten = last !== undefined && replica.heads.every((hash) => last.value.heads.includes(hash))
    const former = base?.value?.snapshot
    const tail = Math.min(Math.max((former?.bytes ?? 0) / SNAPSHOT_BYTES_PER_CHANGE, 64), 4096)
    const offered =
      gap || isWritten || demand === 'snapshot' ? undefined : await this.#adopt((former?.changes ?? 0) + tail / 2)

    // All is taken from the replica at one moment, since edits go on while the signer is waited for.
    const adopted = offered && replica.has(offered.heads) ? offered : undefined
    const [hashes, heads, size, unsealed] = [
      [...replica.unsaved.keys()],
      replica.heads,
      replica.size,
      replica.unsealed(),
    ]
    const isRedundant = last !== undefined && heads.every((hash) => last.value.heads.includes(hash))
    if (isRedundant && demand !== 'snapshot')
      return { drafts: [], hashes, heads, seals: await this.#seal(unsealed, options) }
    const since = adopted?.heads ?? (base && last?.value.heads) ?? []
    const isLong = (since.length === 0 ? size : hashes.length) > MOST_RECORD_CHANGES
    const changes = demand === 'snapshot' || isLong ? undefined : replica.since(since)
    const inline = changes?.filter(({ hash }) => replica.unsaved.has(hash)) ?? []
    const foreign = changes?.filter(({ hash }) => !replica.unsaved.has(hash)) ?? []
    const [inlineSeals, foreignSeals] = [replica.sealsOf(inline), replica.sealsOf(foreign)]
    const standsAlone = changes === undefined || isBulky(changes)
    const isDue =
      size - ((adopted?.note ?? former)?.changes ?? 0) >= tail ||
      index - (former && base ? base.index : -1) >= this.#frequency
    // A record that needs no others would make readers pass over those that could not be read here.
    if (gap && standsAlone) throw gap
    const whole = standsAlone || (isDue && !gap) ? replica.snapshot() : undefined

    const seals = await this.#seal(unsealed, options)
    const { links, chunks, copied } = await carry(
      { changes: standsAlone ? [] : foreign, seals: foreignSeals },
      intake.offeredParcels,
      { store: session.store, secret: session.blobSecret },
    )
    const content =
      standsAlone || (whole && copied.length >= tail)
        ? { changes: [], seals: [], links: [], chunks: [] }
        : { changes: inline, seals: [...inlineSeals, ...seals], links, chunks }
    const stored = whole ? this.#split({ ...whole, seals: [...whole.seals, ...seals] }, size) : adopted
    const snapshot = stored && (await this.#hold(stored, index, options))
    const record = { ...content, heads, snapshot, needs: snapshot || !base ? 0 : index - base.index }
    intake.offer({ ...record, version: 2 })
    return {
      drafts: [{ payload: encodeRecord(record, own.author), chunks: content.chunks }],
      hashes,
      seals,
      heads,
      isBase: record.needs === 0,
    }
  }

  /** Reads what else is in this key's feed, since other tabs and other devices write to it too. */
  async #footing(index: number, isFirst: boolean, options: ReadOptions): Promise<Footing> {
    const { own, replica } = this.#session
    const isKnown = ({ heads }: DocRecord): boolean => replica.has(heads)
    try {
      await own.read(options, index)
      const last = isFirst ? undefined : await own.latest(index, options, isKnown)
      return { last, base: last?.value.version === 2 ? await own.baseOf(last, options) : undefined }
    } catch (gap) {
      const last = isUnavailable(gap) && !isFirst ? await own.latestHere(index, isKnown) : undefined
      if (last === undefined) throw gap
      return { last, base: { index: last.index - last.value.needs }, gap: gap as Error }
    }
  }

  async #seal(hashes: readonly string[], options: AppendOptions): Promise<Seal[]> {
    const signer = this.#session.own.log.signer(options)
    const seals: Seal[] = []
    for (const hash of hashes) {
      const seal = this.#seals.get(hash) ?? (await createSeal(hash, signer))
      this.#seals.set(hash, seal)
      seals.push(seal)
    }
    return seals
  }

  /** Another writer's snapshot, if there is a sound one here with so many changes, so that writers need not each make one. */
  async #adopt(changes: number): Promise<(Stored & { heads: string[] }) | undefined> {
    const { store, intake } = this.#session
    const note = intake.offeredSnapshot
    if (note === undefined || note.changes < changes) return undefined
    try {
      const { content, chunks } = await fetchBlob(store, note.reference, LARGEST_SNAPSHOT, { local: true })
      const saved = new SavedDocument(decodeSnapshot(content).doc)
      // It must add nothing that this device has not chosen to read.
      if (!this.#session.replica.has(saved.heads)) return undefined
      const checked = { ...note, bytes: content.length, changes: saved.changes }
      return { note: checked, chunks, heads: await intake.load(note, { local: true }) }
    } catch (error) {
      unlessUnusable(error)
      return undefined
    } finally {
      intake.offeredSnapshot = undefined
    }
  }

  /** Refuses a snapshot that readers would refuse. */
  #split(snapshot: Snapshot, changes: number): Stored {
    const bytes = encodeSnapshot(snapshot)
    checkLimit('size of a document snapshot', bytes.length, LARGEST_SNAPSHOT)
    new SavedDocument(snapshot.doc)
    const { reference, chunks } = splitBlob(bytes, { secret: this.#session.blobSecret })
    return { note: { reference, changes, bytes: bytes.length }, chunks }
  }

  async #hold({ note, chunks }: Stored, index: number, options: AppendOptions): Promise<SnapshotNote> {
    const { store, own, place } = this.#session
    await store.putMany(chunks, { hold: snapshotHold(own.log.hold, index), tag: options.tag })
    await place.space?.include(
      chunks.map(({ address }) => address),
      readOptions(options),
    )
    return note
  }
}

function isBulky(changes: readonly Change[]): boolean {
  const sum = (measure: (change: Change) => number): number =>
    changes.reduce((total, change) => total + measure(change), 0)
  return (
    changes.length > 4 * MOST_RECORD_CHANGES ||
    sum(({ expandedBytes }) => expandedBytes) > MOST_RECORD_BYTES ||
    sum(({ size }) => size) > MOST_OPERATIONS
  )
}

function checkCount(name: string, count: number): number {
  return count === Infinity ? count : checkInteger(name, count, { min: 1 })
}
