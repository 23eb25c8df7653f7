import { isSkepError, SkepError } from '@skep/errors'
import { isUnavailable, type ReadOptions, type Store } from '@skep/store'
import { isBadRecord } from '@skep/store/internal'
import type { Recorded } from '@skep/structure'
import type { Seal } from '../crdt/authorship.js'
import type { Replica } from '../crdt/replica.js'
import type { Bundle } from '../crdt/vet.js'
import type { Change } from '../encoding/change.js'
import { fetchBlob, LARGEST_SNAPSHOT, ParcelWalk, unlessUnusable } from './blobs.js'
import { type DocRecord, decodeSnapshot, type SnapshotNote } from './format.js'

export type Entry = Recorded<DocRecord>

/** A record that was not taken. */
export interface Setback {
  index: number
  error: SkepError
  /** It builds on changes that are not here, so it may be taken later. */
  isWaiting: boolean
}

/** A snapshot is loaded at once if it has this many more changes than the document. Otherwise records are tried first. */
const WORTH_LOADING = 64
/** How many links to remember. Each leads to older ones. */
const MOST_OFFERED = 1024

/** Takes the records of all a document's feeds into its replica, with the parcels and the snapshots that they need. */
export class Intake {
  /** The parcels that the records read lately link to, oldest first. A writer can link to them too. */
  readonly offeredParcels: Set<string> = new Set()
  /** The largest snapshot that those records name. */
  offeredSnapshot: SnapshotNote | undefined
  readonly #store: Store
  readonly #replica: Replica<unknown>
  readonly #skipped: () => void
  readonly #loaded = new Map<string, string[]>()

  /** @param skipped - Called when a snapshot has stood in for records, so that the store alone cannot give the document. */
  constructor(store: Store, replica: Replica<unknown>, skipped: () => void) {
    this.#store = store
    this.#replica = replica
    this.#skipped = skipped
  }

  /** Applies every record that is whole and sound, and gives the others. */
  async take(entries: readonly Entry[], options: ReadOptions): Promise<Setback[]> {
    const pool = new Pool(this.#replica)
    for (const { value } of entries) pool.add(value)
    const parcels = new ParcelWalk(this.#store, options)
    const failures = new Map<string, Error>()
    let waiting = pool.arrange(entries).waiting
    const loadSnapshots = async (isWorthIt: (note: SnapshotNote) => boolean): Promise<void> => {
      for (const entry of waiting.toReversed()) {
        const note = entry.value.snapshot
        if (!note || failures.has(note.reference) || !isWorthIt(note) || this.#replica.has(entry.value.heads)) continue
        await this.load(note, options).catch((error) => failures.set(note.reference, unlessUnusable(error)))
        waiting = pool.arrange(waiting).waiting
        if (waiting.length === 0) return
      }
    }

    await loadSnapshots(({ changes }) => changes > this.#replica.size + WORTH_LOADING)
    for (let links = waiting.flatMap(({ value }) => value.links); waiting.length > 0 && links.length > 0; ) {
      const found = await parcels.fetch(links)
      for (const { content } of found) pool.add(content)
      links = found.flatMap(({ content }) => content.links)
      waiting = pool.arrange(waiting).waiting
    }
    await loadSnapshots(() => true)

    options.signal?.throwIfAborted()
    for (const { value } of entries) this.offer(value)
    return this.#apply(pool, entries).map((setback) => {
      const { snapshot, links } = (entries.find(({ index }) => index === setback.index) as Entry).value
      const causes = [failures.get(snapshot?.reference ?? ''), ...(links.length > 0 ? parcels.failures : [])]
      const cause = causes.find(isOutage) ?? causes.find(isUnavailable) ?? causes.find(Boolean)
      return setback.isWaiting && cause ? { ...setback, error: cause as SkepError } : setback
    })
  }

  /** Adds what a snapshot has to the replica, once its authors are checked, and gives its heads. */
  async load(note: SnapshotNote, options: ReadOptions): Promise<string[]> {
    const { reference } = note
    if (!this.#loaded.has(reference)) {
      const { content } = await fetchBlob(this.#store, reference, LARGEST_SNAPSHOT, { ...options, hold: undefined })
      options.signal?.throwIfAborted()
      const size = this.#replica.size
      if (!this.#loaded.has(reference))
        this.#loaded.set(reference, this.#replica.applySnapshot(decodeSnapshot(content)))
      if (this.#replica.size > size) this.#skipped()
    }
    return this.#loaded.get(reference) as string[]
  }

  /** Loads a snapshot if that is quicker than applying the changes that it has and the replica lacks. */
  async leap(note: SnapshotNote, options: ReadOptions): Promise<void> {
    if (note.changes > this.#replica.size + WORTH_LOADING || this.#replica.size === 0) await this.load(note, options)
  }

  /** For when the replica has been built anew, and may lack what was loaded or offered. */
  forget(): void {
    this.#loaded.clear()
    this.offeredSnapshot = undefined
  }

  offer({ links, snapshot }: DocRecord): void {
    for (const link of links.toReversed()) this.offeredParcels.add(link)
    for (const link of this.offeredParcels)
      if (this.offeredParcels.size <= MOST_OFFERED || !this.offeredParcels.delete(link)) break
    // A snapshot that claims more changes than there are would shut out all the others.
    const isLarger = snapshot && snapshot.changes > (this.offeredSnapshot?.changes ?? 0)
    if (isLarger && snapshot.changes <= this.#replica.size + MOST_OFFERED) this.offeredSnapshot = snapshot
  }

  /** All at once if they are sound, which is far quicker, and otherwise by halves until the bad ones stand alone. */
  #apply(pool: Pool, entries: readonly Entry[]): Setback[] {
    const { changes, waiting } = pool.arrange(entries)
    try {
      this.#replica.apply({ changes, seals: pool.seals })
    } catch (error) {
      if (!isBadRecord(error)) throw error
      if (entries.length === 1)
        return [{ index: (entries[0] as Entry).index, error: error as SkepError, isWaiting: false }]
      const half = entries.length >> 1
      return [...this.#apply(pool, entries.slice(0, half)), ...this.#apply(pool, entries.slice(half))]
    }
    const error = (): SkepError =>
      new SkepError('MALFORMED', 'It builds on changes that it does not lead to.', {
        fix: 'If its key has written on two devices, it is taken once one of them has resolved the fork.',
        details: { isWaiting: true },
      })
    return waiting.map(({ index }) => ({ index, error: error(), isWaiting: true }))
  }
}

/** Whether a read failed because a remote could not say, not because it has said that it lacks the data. */
export function isOutage(error: unknown): boolean {
  return isUnavailable(error) && !isSkepError(error, 'CHUNK_MISSING')
}

/** Changes that have been read and not applied. Only those that a record's heads lead to ever count. */
class Pool {
  readonly seals: Seal[] = []
  readonly #replica: Replica<unknown>
  readonly #changes = new Map<string, Change>()

  constructor(replica: Replica<unknown>) {
    this.#replica = replica
  }

  add({ changes, seals }: Bundle): void {
    for (const change of changes) this.#changes.set(change.hash, change)
    for (const seal of seals) this.seals.push(seal)
  }

  /** The changes behind the records that are whole, each after its parents, and the records that are not. */
  arrange(entries: readonly Entry[]): { changes: Change[]; waiting: Entry[] } {
    const [placed, blocked] = [new Map<string, Change | undefined>(), new Set<string>()]
    const place = (heads: readonly string[]): boolean => {
      const added: string[] = []
      const path = [{ hash: '', next: [...heads].reverse() }]
      for (let step = path.at(-1); step !== undefined; step = path.at(-1)) {
        const hash = step.next.pop()
        if (hash === undefined) {
          path.pop()
          if (step.hash !== '') placed.set(added[added.push(step.hash) - 1] as string, this.#changes.get(step.hash))
        } else if (!placed.has(hash)) {
          const change = blocked.has(hash) ? undefined : this.#changes.get(hash)
          if (change !== undefined) path.push({ hash, next: [...change.parents] })
          else if (this.#replica.has([hash])) placed.set(hash, undefined)
          else {
            for (const each of path) blocked.add(each.hash)
            for (const each of added) placed.delete(each)
            return false
          }
        }
      }
      return true
    }
    const waiting = entries.filter(({ value }) => !place(value.heads))
    return { changes: [...placed.values()].filter((change) => change !== undefined), waiting }
  }
}
