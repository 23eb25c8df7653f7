import { splitBlob } from '@skep/blobs'
import type { Chunk } from '@skep/chunk'
import { checkInteger, checkLimit } from '@skep/errors/internal'
import { isUnavailable, type ReadOptions } from '@skep/store'
import type { AppendOptions, Divergence, Draft, Merged } from '@skep/structure'
import { readOptions } from '@skep/structure/internal'
import { BehaviorSubject } from 'rxjs'
import { createSeal, type Seal } from '../crdt/authorship.js'
import type { Snapshot } from '../crdt/vet.js'
import { SavedDocument } from '../encoding/saved.js'
import type { DocWriterParams } from '../params.js'
import type { Session } from '../session.js'
import { fetchBlob, LARGEST_SNAPSHOT, releaseSnapshots, snapshotHold, unlessUnusable } from './blobs.js'
import { carry } from './carry.js'
import { type DocRecord, decodeSnapshot, encodeRecord, encodeSnapshot, type SnapshotNote } from './format.js'
import type { Entry } from './intake.js'
import { type Footing, planRecord, snapshotSpacing } from './plan.js'
import { packRecap } from './recap.js'

/** What a push must write even if nothing is unsaved. */
export type Demand = 'record' | 'snapshot'

type SnapshotParams = Pick<DocWriterParams, 'snapshotFrequency' | 'keepSnapshots'>

/** What a push writes, and what is saved once it has. */
interface Built {
  drafts: Draft[]
  hashes: string[]
  seals: Seal[]
  heads: string[]
  hasSnapshot?: boolean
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
    if (saved.hasSnapshot) await this.releaseSnapshots()
    await checkpoint.save()
    return own.log.address(update.index)
  }

  async #build(index: number, isFirst: boolean, demand: Demand | undefined, options: AppendOptions): Promise<Built> {
    const { replica } = this.#session
    const footing = await this.#footing(index, isFirst, readOptions(options))
    const { last, base, gap } = footing
    const isWritten = (): boolean =>
      replica.heads.every((hash) => last?.value.heads.includes(hash)) && last !== undefined
    const former = base?.value?.snapshot
    const mayAdopt = !gap && !isWritten() && demand !== 'snapshot'
    const offered = mayAdopt ? await this.#adopt((former?.changes ?? 0) + snapshotSpacing(former) / 2) : undefined

    // All is taken from the replica at one moment, since edits go on while the signer is waited for.
    const [hashes, heads, unsealed] = [[...replica.unsaved.keys()], replica.heads, replica.unsealed()]
    const adopted = offered && replica.has(offered.heads) ? offered : undefined
    const terms = { index, adopted, wantsSnapshot: demand === 'snapshot', frequency: this.#frequency }
    const plan = isWritten() && demand !== 'snapshot' ? undefined : planRecord(replica, footing, terms)
    const seals = await this.#seal(unsealed, options)
    if (plan === undefined) return { drafts: [], hashes, heads, seals }

    const { own, intake, store, blobSecret: secret } = this.#session
    const { inline, foreign, whole, size, recap } = plan
    const { links, chunks, copied } = recap
      ? packRecap(recap, secret)
      : await carry(foreign, intake.offeredParcels, { store, secret })
    const content =
      plan.standsAlone || (whole && copied.length >= snapshotSpacing(former))
        ? { changes: [], seals: [], links: [], chunks: [] }
        : { changes: inline.changes, seals: [...inline.seals, ...seals], links, chunks }
    const stored = whole ? this.#split({ ...whole, seals: [...whole.seals, ...seals] }, size) : adopted
    const snapshot = stored ? await this.#hold(stored, index, options) : recap && former
    const record = { ...content, heads, snapshot, needs: stored || recap || !base ? 0 : index - base.index }
    intake.offer({ ...record, version: 2 })
    const drafts = [{ payload: encodeRecord(record, own.author), chunks: content.chunks }]
    return { drafts, hashes, seals, heads, hasSnapshot: stored !== undefined }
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

function checkCount(name: string, count: number): number {
  return count === Infinity ? count : checkInteger(name, count, { min: 1 })
}
