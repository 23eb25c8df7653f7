import { sha256 } from '@noble/hashes/sha2.js'
import { toHex } from '@skep/hex'
import type { Envelope } from './envelope.js'
import { CLOCK_SKEW, LONGEST_TTL, SEEN } from './limits.js'

export type Verdict = 'new' | 'duplicate' | 'expired' | 'overflow'

/** What one peer has brought. Entries share this object, and so do not each keep a string alive. */
interface Account {
  source: string
  count: number
}

/**
 * The messages that have passed and not yet expired. Forgetting one early would let it be delivered again, so when
 * memory runs short it is new messages that are refused, and first those of the peers that filled it.
 */
export class Seen {
  /** By the second in which they expire. */
  readonly #buckets = new Map<number, Map<string, Account>>()
  readonly #accounts = new Map<string, Account>()
  #size = 0
  #swept = 0

  admit({ expires, bytes }: Envelope, source: string): Verdict {
    const now = Date.now()
    this.#sweep(secondOf(now))
    if (expires <= now || expires > now + LONGEST_TTL + CLOCK_SKEW) return 'expired'
    const id = toHex(sha256(bytes).subarray(0, 16))
    const bucket = this.#buckets.get(secondOf(expires)) ?? new Map<string, Account>()
    if (bucket.has(id)) return 'duplicate'
    const account = this.#accounts.get(source) ?? { source, count: 0 }
    if (this.#size >= (account.count < SEEN.share ? SEEN.hard : SEEN.soft)) return 'overflow'
    this.#buckets.set(secondOf(expires), bucket.set(id, account))
    this.#accounts.set(source, account)
    account.count++
    this.#size++
    return 'new'
  }

  #sweep(now: number): void {
    if (now === this.#swept) return
    this.#swept = now
    for (const [second, bucket] of this.#buckets) {
      if (second >= now) continue
      for (const account of bucket.values()) if (--account.count === 0) this.#accounts.delete(account.source)
      this.#size -= bucket.size
      this.#buckets.delete(second)
    }
  }
}

function secondOf(time: number): number {
  return Math.floor(time / 1000)
}
