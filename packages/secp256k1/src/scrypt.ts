import { scryptAsync } from '@noble/hashes/scrypt.js'
import { checkInteger, checkLimit, invalidArgument } from '@skep/errors/internal'
import { invalidSecret } from './secrets.js'

/** What scrypt costs: `128 · n · r` bytes of memory, and time in proportion to `n · r · p`. */
export interface ScryptCost {
  /** A power of two. */
  n: number
  r: number
  p: number
}

/** Four times what geth and Swarm 0.5 use by default. */
const MAX_MEMORY = 2 ** 30
/** Eight times their default. */
const MAX_WORK = 2 ** 24
/** This many blocks are hashed without yielding, however small `n` is. */
const MAX_BLOCKS = 1024

/**
 * The 32-byte scrypt key of a password. `cost` may come from an untrusted file: it is checked before any work is done.
 * @throws {@link SkepError} `INVALID_ARGUMENT` or `LIMIT_EXCEEDED`; `signal.reason` when aborted.
 */
export async function deriveScryptKey(
  password: string | Uint8Array,
  salt: Uint8Array,
  cost: ScryptCost,
  options: { signal?: AbortSignal } = {},
): Promise<Uint8Array> {
  if (typeof password !== 'string' && !(password instanceof Uint8Array))
    throw invalidSecret('The password', 'text or bytes', password)
  if (!(salt instanceof Uint8Array)) throw invalidArgument('The salt', 'bytes', salt)
  const { n, r, p } = checkScryptCost(cost ?? {})
  checkLimit('scrypt memory in bytes', 128 * n * r, MAX_MEMORY)
  checkLimit('scrypt work (n × r × p)', n * r * p, MAX_WORK)
  checkLimit('scrypt block count (r × p)', r * p, MAX_BLOCKS)
  const stopIfAborted = (): void => options.signal?.throwIfAborted()
  stopIfAborted()
  return scryptAsync(password, salt, {
    N: n,
    r,
    p,
    dkLen: 32,
    maxmem: 128 * r * (n + p + 1),
    onProgress: stopIfAborted,
  })
}

/** Checks that scrypt is defined for `cost`, whatever it would take to run. */
export function checkScryptCost(cost: { n?: unknown; r?: unknown; p?: unknown }): ScryptCost {
  const n = checkInteger('The scrypt parameter n', cost.n, { min: 2 })
  if (2 ** Math.round(Math.log2(n)) !== n) throw invalidArgument('The scrypt parameter n', 'a power of two', n)
  return {
    n,
    r: checkInteger('The scrypt parameter r', cost.r, { min: 1 }),
    p: checkInteger('The scrypt parameter p', cost.p, { min: 1 }),
  }
}
