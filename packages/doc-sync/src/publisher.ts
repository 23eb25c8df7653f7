import { splitBlob } from '@skep/blobs'
import { checkInteger, checkLimit } from '@skep/errors/internal'
import type { AppendOptions, Draft, FeedWriter } from '@skep/feeds'
import { TaskQueue } from '@skep/internal/async'
import type { Signer } from '@skep/secp256k1'
import { BehaviorSubject } from 'rxjs'
import { createSeal, type Seal } from './authorship.js'
import { type DocRecord, encodeRecord, encodeSnapshot, type Snapshot } from './format.js'
import { LARGEST_SNAPSHOT } from './log.js'
import { longestTail } from './replica.js'
import type { DocReaderParams, Session } from './session.js'

export interface DocWriterParams extends DocReaderParams {
  /** Must have the key of `feed.user`. */
  signer: Signer
  /** Writes a snapshot at least every so many pushes. By default the number of changes alone decides. */
  snapshotFrequency?: number
  /** How many snapshots stay held: 1 by default, or up to `Infinity`. History does not depend on them. */
  keepSnapshots?: number
}

/** Changes beyond either of these go out as a snapshot alone, which is many times smaller. */
const MOST_RECORD_CHANGES = 2048
const MOST_RECORD_BYTES = 4 << 20

/** Writes a replica's changes to its own feed, with those of others that they build on, so that the feed stands alone. */
export class Publisher<T> {
  readonly feed: FeedWriter
  /** Why the last push failed, until one succeeds. */
  readonly failure: BehaviorSubject<Error | undefined> = new BehaviorSubject<Error | undefined>(undefined)
  readonly #session: Session<T>
  readonly #signer: Signer
  readonly #frequency: number
  readonly #keep: number
  readonly #queue = new TaskQueue()
  #last: (DocRecord & { index: number }) | undefined

  constructor(session: Session<T>, { signer, snapshotFrequency, keepSnapshots = 1 }: DocWriterParams) {
    this.#session = session
    this.feed = session.log.feed as FeedWriter
    this.#signer = signer
    this.#frequency = checkCount('snapshotFrequency', snapshotFrequency ?? Infinity)
    this.#keep = checkCount('keepSnapshots', keepSnapshots)
  }

  /** Resolves to the address of the new update, or to `null` if there was nothing to write. */
  push(options: AppendOptions, { snapshot = false }: { snapshot?: boolean } = {}): Promise<string | null> {
    return this.#queue.run(async () => {
      try {
        await this.#session.restore()
        const address = snapshot || this.#session.replica.unsaved.size > 0 ? await this.#write(options, snapshot) : null
        if (this.failure.value) this.failure.next(undefined)
        return address
      } catch (error) {
        if (!options.signal?.aborted) this.failure.next(error as Error)
        throw error
      }
    })
  }

  async releaseSnapshots(keep: number = this.#keep): Promise<number> {
    const { store, hold, log } = this.#session
    checkCount('keep', keep)
    const latest = (await log.latest(log.position, { local: true }))?.snapshot?.index ?? -1
    // A hold beyond the latest belongs to a push that is under way, or that failed.
    const indexes = (await store.holds.list(`${hold}/snapshots`))
      .map(({ name }) => Number(name.slice(name.lastIndexOf('/') + 1)))
      .filter((index) => index <= latest)
    const old = indexes.sort((a, b) => b - a).slice(keep)
    for (const index of old) await store.holds.drop(`${hold}/snapshots/${index}`)
    return old.length
  }

  async #write(options: AppendOptions, forceSnapshot: boolean): Promise<string | null> {
    const { replica, log, checkpoint } = this.#session
    const read = { signal: options.signal, timeout: options.timeout, local: options.local }
    let saved: { hashes: string[]; seals: Seal[]; record?: DocRecord } = { hashes: [], seals: [] }

    const [update] = await this.feed.appendWith(async (index): Promise<Draft[]> => {
      // Other tabs write to this feed too.
      await log.read(read, index)
      const last = this.#last?.index === index - 1 ? this.#last : await log.latest(index, read)

      // All is taken from the replica at one moment, since edits go on while the signer is waited for.
      const { changes, seals } = replica.since(last && replica.has(last.heads) ? last.heads : [])
      const [hashes, heads, tail] = [[...replica.unsaved], replica.heads, (last?.tail ?? 0) + changes.length]
      const size = changes.reduce((sum, change) => sum + change.length, 0)
      const standsAlone = forceSnapshot || changes.length > MOST_RECORD_CHANGES || size > MOST_RECORD_BYTES
      const isDue = tail >= longestTail(replica.size) || index - (last?.snapshot?.index ?? -1) >= this.#frequency
      const whole = standsAlone || isDue ? replica.snapshot() : undefined
      const pending = replica.unsealed()

      const made: Seal[] = []
      for (const hash of pending) made.push(await createSeal(hash, this.#signer))
      saved = { hashes, seals: made }
      if (changes.length === 0 && !forceSnapshot) return []
      saved.record = {
        heads,
        changes: standsAlone ? [] : changes,
        seals: standsAlone ? [] : [...seals, ...made],
        tail: whole ? 0 : tail,
        snapshot: whole
          ? await this.#store({ doc: whole.doc, seals: [...whole.seals, ...made] }, index, options)
          : last?.snapshot,
      }
      return [{ payload: encodeRecord(saved.record) }]
    }, options)

    if (update && saved.record) {
      this.#last = { ...saved.record, index: update.index }
      log.advance(update.index + 1)
    }
    replica.markSaved(saved.hashes, saved.seals)
    if (update === undefined) return null
    if (saved.record?.snapshot?.index === update.index) await this.releaseSnapshots()
    await checkpoint.save()
    return this.feed.address(update.index)
  }

  /** Each snapshot has a hold of its own, so that it can be released. */
  async #store(snapshot: Snapshot, index: number, { tag }: AppendOptions): Promise<DocRecord['snapshot']> {
    const { store, secret, hold } = this.#session
    const bytes = encodeSnapshot(snapshot)
    checkLimit('size of a document snapshot', bytes.length, LARGEST_SNAPSHOT)
    const { reference, chunks } = splitBlob(bytes, { secret })
    await store.putMany(chunks, { hold: `${hold}/snapshots/${index}`, tag })
    return { index, reference }
  }
}

function checkCount(name: string, count: number): number {
  return count === Infinity ? count : checkInteger(name, count, { min: 1 })
}
