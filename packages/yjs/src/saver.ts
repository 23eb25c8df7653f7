/** Takes the edits made on this device from the document to its log, so that none is lost on the way. */
import { isSkepError, SkepError, type WaitOptions } from '@skep/errors'
import { randomBytes } from '@skep/hex'
import { backoff, onAbort, TaskQueue, yieldToPage } from '@skep/internal/async'
import { viewOf } from '@skep/internal/bytes'
import { isUnavailable } from '@skep/store'
import type { Stash, Stashed } from '@skep/structure'
import * as Y from 'yjs'
import { advance, Changes, type Clocks } from './changes.js'
import type { Preview } from './format.js'
import type { Replica } from './replica.js'
import { throttle } from './throttle.js'
import type { LogWriter } from './writer.js'

export interface SaverConfig {
  replica: Replica
  writer: LogWriter
  stash: Stash
  interval: number
  /** Ends the saving that happens by itself. */
  signal: AbortSignal
  /** Returns false if the edits could not be shown to the others, so that they should not wait for the interval. */
  show(preview: Preview): boolean
  /** Is called whenever `isSaved` or `error` may have changed. */
  onChange(): void
}

/**
 * The edits of one task are a batch. Before the next task, a batch is stashed and shown. The first batch after a pause is
 * written at once, and those that follow it share one record in each interval.
 */
export class Saver {
  /** Why the last write failed, until one succeeds. */
  error: Error | undefined
  readonly #config: SaverConfig
  readonly #queue = new TaskQueue()
  readonly #saveSoon: () => void
  readonly #mark = { session: viewOf(randomBytes(4)).getUint32(0), serial: 0 }
  #batch = new Changes()
  #unsaved = new Changes()
  #writing: Changes | undefined
  /** Forgets what the stash has of `#unsaved`. */
  #stashed: (() => void)[] = []
  readonly #waiting = new Set<{ changes: Changes; ends: [client: number, clock: number][]; forget(): void }>()
  /** How far the batches so far go. */
  #batched: Clocks = new Map()
  #watching: Changes | undefined
  #isWritable: boolean | undefined
  /** After a failure that waiting will not mend, such as a wallet's prompt that was declined. */
  #isHalted = false
  #isQueued = false
  #failures = 0
  #retry: ReturnType<typeof setTimeout> | undefined

  constructor(config: SaverConfig) {
    this.#config = config
    this.#saveSoon = throttle(config.interval, config.signal, () => this.saveNow())
    onAbort(config.signal, () => {
      this.#endBatch()
      clearTimeout(this.#retry)
    })
  }

  get isSaved(): boolean {
    return this.#batch.isEmpty && this.#unsaved.isEmpty && this.#writing === undefined
  }

  /** Whether trying again could help without the app's doing something first. */
  get canSave(): boolean {
    return !this.#isHalted && this.#isWritable !== false
  }

  setWritable(isWritable: boolean): void {
    this.#isWritable = isWritable
    if (isWritable && isSkepError(this.error, 'NOT_AUTHORIZED')) this.#isHalted = false
    if (isWritable) this.saveNow()
    else if (!this.isSaved) this.#refuse()
  }

  add(changes: Changes): void {
    if (changes.isEmpty) return
    if (this.#batch.isEmpty) queueMicrotask(() => this.#endBatch())
    this.#batch.add(changes)
    this.#watching?.add(changes)
  }

  /** Applies and saves what earlier pages left in the stash. An entry that builds on what is not here yet waits for that. */
  recover(entries: readonly Stashed[], user: string): void {
    const { replica } = this.#config
    const pieces = entries.map(({ bytes, forget }) => ({ update: bytes, about: { user }, forget }))
    for (const { update, forget } of replica.apply(pieces)) {
      const changes = new Changes().addUpdate(update)
      this.add(changes)
      this.#waiting.add({ changes, ends: [...Y.parseUpdateMeta(update).to], forget })
    }
    this.takeWaiting()
  }

  /** Saves the recovered entries that Yjs has been able to place by now. Call it when the others' edits have come. */
  takeWaiting(): void {
    const { store } = this.#config.replica.doc
    for (const entry of this.#waiting) {
      if (entry.ends.some(([client, clock]) => clock > Y.getState(store, client))) continue
      this.#waiting.delete(entry)
      this.add(entry.changes)
      this.#stashed.push(entry.forget)
    }
  }

  /** Gives what is not saved now, and adds to that each edit until the next call of {@link restart}. */
  watch(): Changes {
    this.#watching = new Changes().add(this.#batch).add(this.#unsaved)
    return this.#watching.add(this.#writing ?? new Changes())
  }

  /** Call it when the replica has been rebuilt. Edits that may not be written were left out of that. */
  restart(): void {
    this.#watching = undefined
    this.#batched = new Map()
    this.#config.writer.forget()
    if (this.#isWritable !== false) return
    ;[this.#batch, this.#unsaved] = [new Changes(), new Changes()]
    for (const forget of this.#stashed.splice(0)) forget()
    this.#config.onChange()
  }

  /** Writes without waiting for the interval. A failure shows in `error`. */
  saveNow(): void {
    if (this.#isQueued || !this.canSave || this.isSaved || this.#config.signal.aborted) return
    this.#isQueued = true
    const saving = this.#queue.run(async () => {
      // The keystroke is drawn before it is signed.
      await yieldToPage()
      this.#isQueued = false
      return this.canSave ? this.#save({}) : undefined
    })
    saving.catch(() => {})
  }

  /** Resolves once the log has every edit made so far. */
  flush(options: WaitOptions): Promise<void> {
    this.#endBatch()
    const failure = this.error
    return this.#queue.run(() => {
      // A prompt that was declined while this call waited is the answer to this call too.
      if (this.#isHalted && this.error !== failure) throw this.error
      return this.#save(options)
    }, options)
  }

  #endBatch(): void {
    const { replica, stash, show } = this.#config
    const batch = this.#batch
    if (batch.isEmpty) return
    this.#batch = new Changes()
    this.#unsaved.add(batch)
    if (this.#isWritable === false) {
      this.#refuse()
      return
    }
    const piece = batch.encode(replica.doc, advance(this.#batched, replica.logged))
    advance(this.#batched, piece.clocks)
    this.#mark.serial++
    this.#stashed.push(stash.add(piece.update))
    if (show({ ...piece, mark: { ...this.#mark } })) this.#saveSoon()
    else this.saveNow()
    // Not earlier: an edit is made in the middle of the editor's own update, when that cannot be told anything.
    this.#config.onChange()
  }

  async #save(options: WaitOptions): Promise<void> {
    if (this.#unsaved.isEmpty) return
    const [changes, stashed] = [this.#unsaved, this.#stashed]
    ;[this.#writing, this.#unsaved, this.#stashed] = [changes, new Changes(), []]
    try {
      await this.#config.writer.write(changes, { ...this.#mark }, options)
      for (const forget of stashed) forget()
      ;[this.error, this.#isHalted, this.#failures] = [undefined, false, 0]
    } catch (error) {
      this.#unsaved.add(changes)
      this.#stashed = stashed.concat(this.#stashed)
      this.#fail(error, options.signal?.aborted === true)
      throw error
    } finally {
      this.#writing = undefined
      this.#config.onChange()
    }
  }

  #fail(error: unknown, wasAborted: boolean): void {
    if (!wasAborted) this.error = error instanceof Error ? error : new Error('The signer refused.', { cause: error })
    this.#isHalted = !wasAborted && !mayPass(error)
    clearTimeout(this.#retry)
    if (this.#isHalted || this.#config.signal.aborted) return
    this.#retry = setTimeout(() => this.saveNow(), backoff(++this.#failures, { longest: 5000 }))
  }

  #refuse(): void {
    if (!isSkepError(this.error, 'NOT_AUTHORIZED')) {
      this.error = new SkepError(
        'NOT_AUTHORIZED',
        'This device may not write the document, so its edits are not saved.',
        {
          fix: 'Make the editor read-only while status says that it is not writable.',
        },
      )
    }
    this.#config.onChange()
  }
}

/** Whether a failure may end by itself. */
export function mayPass(error: unknown): boolean {
  return isUnavailable(error) || isSkepError(error, 'STORAGE_FULL', 'STORAGE_FAILED', 'KEY_MISSING', 'UNREACHABLE')
}
