import type { Chunk } from '@skep/chunk'
import { type PushSelection, selects } from '../names.js'
import { pack, type Source } from './parcels.js'
import type { Progress } from './progress.js'

/** A larger write is bulk itself, and waits its turn. */
const MOST_CHUNKS = 32

/**
 * Sends small writes ahead of the background holds that the outbox is busy with, in their own order. It moves no cursor:
 * they go once more when their turn comes, and only then count as sent.
 */
export class Express {
  readonly #source: Source
  readonly #progress: Progress
  readonly #background: PushSelection
  readonly #deliver: (chunks: Chunk[]) => Promise<unknown>
  /** How far it has looked, the last background entry that it passed, and the rewinding for which those hold. */
  #reached: { cursor: number; passed: number; rewinds?: number } = { cursor: 0, passed: 0 }
  #state: 'idle' | 'busy' | 'stale' = 'idle'

  constructor(
    source: Source,
    progress: Progress,
    background: PushSelection,
    deliver: (chunks: Chunk[]) => Promise<unknown>,
  ) {
    this.#source = source
    this.#progress = progress
    this.#background = background
    this.#deliver = deliver
  }

  /** Call when the outbox has changed. It never rejects, since the outbox meets and reports any failure too. */
  async wake(): Promise<void> {
    const wasIdle = this.#state === 'idle'
    this.#state = 'stale'
    if (!wasIdle) return
    while (this.#state === 'stale') {
      this.#state = 'busy'
      await this.#overtake().catch(() => {})
    }
    this.#state = 'idle'
  }

  async #overtake(): Promise<void> {
    const { cursor: sent, push, rewinds } = this.#progress.current
    let { cursor: since, passed } = this.#reached.rewinds === rewinds ? this.#reached : { cursor: 0, passed: 0 }
    since = Math.max(since, sent)
    const { chunks, cursor } = await pack(this.#source, push, since, (key, hold) => {
      if (!selects(this.#background, hold)) return false
      passed = key
      return true
    })
    if (passed <= sent || chunks.length > MOST_CHUNKS) return
    await this.#deliver(chunks)
    this.#reached = { cursor, passed, rewinds }
  }
}
